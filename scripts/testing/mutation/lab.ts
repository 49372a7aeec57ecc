import { cpSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { isInside, resolveInside, stateFolder } from "../../core/repository.ts";
import { encode, plainFormat, readText } from "../../core/text.ts";
import { type Codebase, factsOf } from "../codebase.ts";
import type { Instrumented, SourceFile } from "../languages/language.ts";
import { findLanguage, languageOf } from "../languages/languages.ts";
import type { Round, RoundResult } from "../runners/protocol.ts";
import { runnerFor } from "../runners/runners.ts";
import { type Session, startSession } from "../runners/session.ts";
import { findUncompilable } from "./compile.ts";
import { listContents, makeCopy } from "./copy.ts";
import { digest, openNotebook, type Page } from "./notebook.ts";
import { makeScratch, removeScratch } from "./scratch.ts";

export class OutOfTime extends Error {}

export interface LabOptions {
  /** Seconds, after which no new step is begun. */
  budget?: number;
  /** Ignores saved results. */
  fresh?: boolean;
}

type Plan = Omit<Round, "file">;

/** Runs test files against a copy of the repository in which the target holds every mutant. */
export interface Lab extends Pick<Instrumented, "mutants" | "probeLines"> {
  codebase: Codebase;
  target: SourceFile;
  run(file: SourceFile, plan: Plan, patienceMs?: number): Promise<RoundResult>;
  /** Runs another text in place of the file's own. */
  runAs(file: SourceFile, text: string, plan: Plan): Promise<RoundResult>;
  /** Runs the user's own files, to tell a real failure from one that the copy caused. */
  runInPlace(file: SourceFile): Promise<RoundResult>;
  /** Starts again from a new copy. */
  reset(): Promise<void>;
  pageOf(file: SourceFile): Page;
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

function writeInCopy(copy: string, path: string, text: string): void {
  // In a folder that is linked rather than copied, this would write to the user's own file.
  try {
    resolveInside(copy, path);
  } catch {
    throw new Problem(`${path} is in an ignored folder that is too large to copy.`, "Name a file that git tracks.");
  }
  const mode = statSync(join(copy, path), { throwIfNoEntry: false })?.mode;
  const format = readText(join(copy, path))?.format ?? plainFormat;
  rmSync(join(copy, path), { force: true });
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(join(copy, path), encode(text, format, path), { mode });
}

/** Opens a lab for `work`, then ends its processes, removes its copy and saves its results, whatever happens. */
export async function withLab<Result extends { complete: boolean }>(
  context: Context,
  codebase: Codebase,
  target: SourceFile,
  { budget = defaultBudget, fresh = false }: LabOptions,
  work: (lab: Lab) => Promise<Result>,
): Promise<Result> {
  const lateAt = context.now().getTime() + budget * 1000;
  const hardStop = AbortSignal.timeout(Math.min(Math.ceil(budget * 1000) + graceMs, 2 ** 31 - 1));
  const language = languageOf(target.path);
  let instrumented = await language.instrument(target);
  let without = new Set<string>();
  const contents = await listContents(context, codebase);
  const notebook = openNotebook(join(stateFolder(codebase), "results"), context.now(), fresh);
  const scratch = makeScratch(context);
  const copy = join(scratch, "copy", basename(codebase.root));
  // Below `node_modules`, runners load these files as they are, without the repository's transforms.
  const runtime = join(scratch, "node_modules", "groundwork-runtime");
  const place = {
    root: copy,
    origin: codebase.root,
    scratch,
    cache: join(stateFolder(codebase), "builds"),
    target: target.path,
  };
  let hasCopy = false;
  let hasBegun = false;
  let current: { identity: string; session: Session } | undefined;

  const endSession = async (): Promise<void> => {
    await current?.session.close();
    current = undefined;
  };
  const ensureCopy = async (): Promise<void> => {
    if (hasCopy) return;
    await makeCopy(context, codebase, contents, copy);
    for (const { path, text } of language.supportFiles?.(context, codebase.root, target) ?? [])
      writeInCopy(copy, path, text);
    writeInCopy(copy, target.path, instrumented.text);
    hasCopy = true;
  };
  const launches = new Map<string, ReturnType<ReturnType<typeof runnerFor>["launch"]>>();
  const runAt = async (
    root: string,
    file: SourceFile,
    plan: Plan,
    patienceMs = usualPatienceMs,
  ): Promise<RoundResult> => {
    const launch =
      launches.get(file.path) ??
      runnerFor(factsOf(codebase, file)).launch(factsOf(codebase, file), runtime, context.env);
    launches.set(file.path, launch);
    if (root === copy) await ensureCopy();
    const identity = JSON.stringify([root, launch]);
    if (current?.identity !== identity || !current.session.isOpen()) {
      await endSession();
      current = { identity, session: startSession(context, launch, { ...place, root }) };
    }
    const result = await current.session.run({ ...plan, file: file.path }, patienceMs, hardStop);
    if (hardStop.aborted) throw new OutOfTime();
    return result;
  };

  const worldOf = (file: SourceFile): string[] => [
    process.version,
    readFileSync(join(context.assets, "groundwork.mjs"), "utf8"),
    ...without,
    ...contents.packages.map((folder) => String(statSync(join(codebase.root, folder)).mtimeMs)),
    ...[...contents.files].flatMap((entry) =>
      entry[0] === file.path || findLanguage(entry[0])?.isTestFile(entry[0]) ? [] : entry,
    ),
  ];
  const fingerprints = new Map<string, string>();

  const lab: Lab = {
    mutants: [],
    probeLines: [],
    codebase,
    target,
    progress: context.progress,
    run: (file, plan, patienceMs) => runAt(copy, file, plan, patienceMs),
    runInPlace: (file) => runAt(codebase.root, file, {}),
    async runAs(file, text, plan) {
      await endSession();
      await ensureCopy();
      writeInCopy(
        copy,
        file.path,
        file.path === target.path ? (await language.instrument({ ...file, text }, without)).text : text,
      );
      const result = await runAt(copy, file, plan);
      await endSession();
      writeInCopy(copy, file.path, file.path === target.path ? instrumented.text : file.text);
      return result;
    },
    async reset() {
      await endSession();
      for (const folder of [copy, join(scratch, "tmp")]) removeScratch(folder);
      mkdirSync(join(scratch, "tmp"), { recursive: true });
      hasCopy = false;
    },
    pageOf(file) {
      if (!fingerprints.has(file.path)) fingerprints.set(file.path, digest(file.text, worldOf(file).join("\0")));
      return notebook.page(`${target.path} ${file.path}`, fingerprints.get(file.path) ?? "");
    },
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

  let isFinished = true;
  try {
    if (isInside(codebase.root, scratch)) {
      throw new Problem(
        `The temporary folder ${dirname(scratch)} is inside the repository.`,
        "Point TMPDIR outside it.",
      );
    }
    cpSync(join(context.assets, "runtime"), runtime, { recursive: true });
    const { compile } = language;
    if (compile) {
      const source = (await language.withoutTests?.(target)) ?? target.text;
      const { lasting } = notebook.page(`${target.path} compiles`, digest(source, worldOf(target).join("\0")));
      lasting.without ??= await findUncompilable(target, async (text) => {
        await ensureCopy();
        writeInCopy(copy, target.path, text);
        const errors = await compile({ ...place, context, runtime, signal: hardStop });
        if (hardStop.aborted)
          throw new Problem(
            `${target.path} did not build in time.`,
            "Run the command again, or raise --budget. What was built is kept.",
          );
        return errors;
      });
      without = new Set(lasting.without as string[]);
      instrumented = await language.instrument(target, without);
    }
    Object.assign(lab, { mutants: instrumented.mutants, probeLines: instrumented.probeLines });
    const result = await work(lab);
    isFinished = result.complete;
    return result;
  } finally {
    await endSession();
    removeScratch(scratch);
    notebook.save(isFinished);
  }
}
