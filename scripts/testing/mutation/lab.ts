import { existsSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { stateFolder } from "../../core/repository.ts";
import { type Codebase, factsOf } from "../codebase.ts";
import type { CompileError, Instrumented, SourceFile } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";
import type { Round, RoundResult } from "../runners/protocol.ts";
import type { Launch, TestFileFacts } from "../runners/runner.ts";
import { findRunner, runnerFor } from "../runners/runners.ts";
import type { Session } from "../runners/session.ts";
import { findUncompilable } from "./compile.ts";
import { listContents } from "./copy.ts";
import { openLanes } from "./lanes.ts";
import { digest, openNotebook, type Page } from "./notebook.ts";
import { openSite } from "./site.ts";
import { worldFinder } from "./world.ts";

export class OutOfTime extends Error {}

export interface LabOptions {
  /** Seconds, after which no new step is begun. */
  budget?: number;
  /** Ignores saved results. */
  fresh?: boolean;
  /** Gives each fault a new process and all the tests of a file, one fault at a time. */
  isolate?: boolean;
}

export type Plan = Omit<Round, "file">;

/** Runs test files against a copy of the repository in which the target holds every mutant. */
export interface Lab extends Pick<Instrumented, "mutants" | "probeLines"> {
  codebase: Codebase;
  target: SourceFile;
  /** Why no test could catch a fault, by its id. */
  dismissed: Map<string, string>;
  isolates: boolean;
  /** Rounds in different lanes may run at the same time. */
  run(file: SourceFile, plan: Plan, options?: { patienceMs?: number; lane?: number }): Promise<RoundResult>;
  /** Runs another text in place of the file's own. */
  runAs(file: SourceFile, text: string, plan: Plan): Promise<RoundResult>;
  /** Runs the user's own files, to tell a real failure from one that the copy caused. */
  runInPlace(file: SourceFile): Promise<RoundResult>;
  /** How long a runner took to start and to finish its first round. */
  startMs(): number;
  /** Ends every lane but the first. */
  narrow(): Promise<void>;
  /** Starts again from a new copy. */
  reset(): Promise<void>;
  /** Saved results that hold while the file's text is the same. */
  pageOf(file: SourceFile): Page;
  /** Saved results that hold while `frame` is the same, whatever else changes in the file. */
  ledgerOf(file: SourceFile, frame: string): Page;
  /** Does a step of the work, unless an earlier call did. Throws `OutOfTime` rather than begin it after the budget. */
  step<Result>(notes: Record<string, unknown>, label: string, work: () => Promise<Result>): Promise<Result>;
  /** Throws `OutOfTime` after the budget, but lets the first step of a call begin, so that every call gets further. */
  beginStep(): void;
  isLate(): boolean;
  progress(message: string): void;
}

export const defaultBudget = 70;
/** A step that has begun gets this much longer. With the default budget that stays under Claude Code's two minutes. */
const graceMs = 30_000;
const usualPatienceMs = 90_000;

/**
 * Opens a lab for `work`, then ends its processes, removes its copy and saves its results, whatever happens. `first`
 * is a test file that is likely to run.
 */
export async function withLab<Result extends { complete: boolean }>(
  context: Context,
  codebase: Codebase,
  target: SourceFile,
  { budget = defaultBudget, fresh = false, isolate = false, first }: LabOptions & { first?: SourceFile },
  work: (lab: Lab) => Promise<Result>,
): Promise<Result> {
  const lateAt = context.now().getTime() + budget * 1000;
  const hardStop = AbortSignal.timeout(Math.min(Math.ceil(budget * 1000) + graceMs, 2 ** 31 - 1));
  const language = languageOf(target.path);
  // The YAML library is slow to load.
  const dismissed = existsSync(join(codebase.root, ".groundwork"))
    ? (await import("./dismissed.ts")).readDismissed(codebase.root, target.path)
    : new Map();
  const contents = await listContents(context, codebase);
  const source = { path: target.path, text: (await language.withoutTests?.(target)) ?? target.text };
  const worldOf = worldFinder(context, codebase, contents, source);
  const notebook = openNotebook(join(stateFolder(codebase), "results"), context.now(), fresh);
  const pageFor = (kind: string, path: string, own: string): Page =>
    notebook.page(
      `${kind} ${isolate} ${[...(codebase.pretended?.keys() ?? [])]} ${target.path} ${path}`,
      digest(own, worldOf(path)),
    );
  const site = openSite(context, codebase, contents, target.path);
  const lanes = openLanes(context);
  const launches = new Map<string, Launch>();
  let without = new Set<string>();
  let hasBegun = false;
  let startMs: number | undefined;
  /** The first lane's worker has loaded another text than the file's own. */
  let isStale = false;

  const sessionFor = async (root: string, file: SourceFile, lane: number): Promise<Session> => {
    const facts = (): TestFileFacts => factsOf(codebase, file);
    const launch = launches.get(file.path) ?? runnerFor(facts()).launch(facts(), site.runtime, context.env);
    launches.set(file.path, launch);
    await site.ready();
    return lanes.session(lane, launch, { ...site.place, root });
  };
  const runAt = async (
    root: string,
    file: SourceFile,
    plan: Plan,
    patienceMs = usualPatienceMs,
    lane = 0,
  ): Promise<RoundResult> => {
    const round = { ...plan, file: file.path, fresh: plan.fresh || isStale };
    isStale = false;
    const session = await sessionFor(root, file, lane);
    const begun = performance.now();
    const result = await session.run(round, patienceMs, hardStop);
    startMs ??= performance.now() - begun;
    if (hardStop.aborted) throw new OutOfTime();
    return result;
  };
  const build = async (text: string): Promise<CompileError[]> => {
    site.put(target.path, text);
    await site.ready();
    const errors = await language.compile?.({ ...site.place, context, runtime: site.runtime, signal: hardStop });
    if (!hardStop.aborted) return errors ?? [];
    throw new Problem(
      `${target.path} did not build in time.`,
      "Run the command again, or raise --budget. What was built is kept.",
    );
  };

  let isFinished = true;
  try {
    for (const [path, text] of codebase.pretended ?? []) if (text !== null) site.put(path, text);
    for (const { path, text } of language.supportFiles?.(context, codebase.root, target) ?? []) site.put(path, text);
    // The runner starts up on another core while the target is parsed. What stops it is reported by its first round.
    if (first && findRunner(factsOf(codebase, first))?.rereads)
      await sessionFor(site.place.root, first, 0).catch(() => {});
    if (language.compile) {
      const { lasting } = pageFor("compiles", target.path, "");
      lasting.without ??= await findUncompilable(target, build);
      without = new Set(lasting.without as string[]);
    }
    const { text: mutated, mutants, probeLines } = await language.instrument(target, without);
    site.put(target.path, mutated);

    const lab: Lab = {
      mutants,
      probeLines,
      codebase,
      target,
      dismissed,
      isolates: isolate,
      progress: context.progress,
      run: (file, plan, { patienceMs, lane } = {}) => runAt(site.place.root, file, plan, patienceMs, lane),
      runInPlace: (file) => runAt(codebase.root, file, {}),
      async runAs(file, text, plan) {
        const isTarget = file.path === target.path;
        const staysWarm = runnerFor(factsOf(codebase, file)).rereads === true;
        await lanes.close(staysWarm ? 1 : 0);
        site.put(file.path, isTarget ? (await language.instrument({ ...file, text }, without)).text : text);
        const result = await lab.run(file, { ...plan, fresh: true });
        isStale = true;
        await lanes.close(staysWarm ? 1 : 0);
        site.put(file.path, isTarget ? mutated : file.text);
        return result;
      },
      startMs: () => startMs ?? 0,
      narrow: () => lanes.close(1),
      async reset() {
        await lanes.close();
        site.reset();
      },
      pageOf: (file) => pageFor("file", file.path, file.text),
      ledgerOf: (file, frame) => pageFor("tests", file.path, frame),
      isLate: () => context.now().getTime() > lateAt,
      beginStep() {
        if (hasBegun && lab.isLate()) throw new OutOfTime();
        hasBegun = true;
      },
      async step<Step>(notes: Record<string, unknown>, label: string, doStep: () => Promise<Step>) {
        if (!(label in notes)) {
          lab.beginStep();
          notes[label] = await doStep();
        }
        return notes[label] as Step;
      },
    };
    const result = await work(lab);
    isFinished = result.complete;
    return result;
  } finally {
    await lanes.close();
    site.remove();
    notebook.save(isFinished);
  }
}
