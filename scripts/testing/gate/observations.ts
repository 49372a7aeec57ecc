import { factsOf } from "../codebase.ts";
import type { Mutant, SourceFile } from "../languages/language.ts";
import { isTestCode } from "../languages/languages.ts";
import type { Lab } from "../mutation/lab.ts";
import { digest } from "../mutation/notebook.ts";
import type { Trial } from "../mutation/recall.ts";
import type { Suite } from "../mutation/suite.ts";
import { Unsound } from "../mutation/trials.ts";
import type { RoundResult, Status, Trace } from "../runners/protocol.ts";
import { runnerFor } from "../runners/runners.ts";
import type { Candidate } from "./candidates.ts";
import type { Excuses } from "./excuses.ts";
import type { Observed } from "./verdicts.ts";

export type Trials = [Mutant, Trial][];

export interface Traces {
  /** The source that each new test ran, by key. */
  own: Map<string, Trace>;
  /** All that ran besides. */
  rest: Trace[];
}

export async function traceTests(lab: Lab, suite: Suite, first: RoundResult, keys: string[]): Promise<Traces> {
  const { file } = suite;
  if (!runnerFor(factsOf(lab.codebase, file)).traces) return { own: new Map(), rest: [] };
  const only = [...suite.reach.keys()];
  const label = `trace ${digest(...only, "", ...keys)}`;
  const run = only.every((key) => first.outcomes[key]?.trace)
    ? first
    : await lab.step(lab.pageOf(file).lasting, label, () => lab.run(file, { only, trace: keys, fresh: true }));
  if (run.state !== "finished") throw new Unsound(`${file.path} does not finish every time`);
  const sourceOnly = (trace: Trace = {}): Trace =>
    Object.fromEntries(Object.entries(trace).filter(([path]) => path !== file.path && !isTestCode(path)));
  const rest = [run, ...only.filter((key) => !keys.includes(key)).map((key) => run.outcomes[key])].map(
    (each) => each?.trace ?? {},
  );
  return { own: new Map(keys.map((key) => [key, sourceOnly(run.outcomes[key]?.trace)])), rest };
}

/** Where a runner cannot trace, the other source that a test names stands for the other source that it runs. */
export function namesFinder({ codebase, target, mutants }: Lab, file: SourceFile): (test: Candidate) => string[] {
  if (runnerFor(factsOf(codebase, file)).traces) return () => [];
  const own = new Set(mutants.flatMap(({ within }) => within.split(".")));
  const isOtherSource = (path: string): boolean => path !== target.path && !isTestCode(path);
  return ({ declaration }) =>
    (declaration?.uses.imports ?? [])
      .filter(({ specifier, name }) => !own.has(name) && codebase.resolve(file.path, specifier).some(isOtherSource))
      .map(({ name }) => name);
}

/** All that is known of one test, from its clean runs and its trials. */
export function observe(
  { key, path, declaration }: Candidate,
  suite: Suite,
  trials: Trials,
  trace: Trace,
  excuses: Excuses,
): Omit<Observed, "names"> {
  const uses = declaration?.uses;
  const endedIn = (status: Status): Mutant[] => [
    ...new Set(trials.filter(([, { failed }]) => failed[key] === status).map(([mutant]) => mutant)),
  ];
  // Most reserve faults crash something, and "does not throw" would turn each such crash into a catch.
  const catches = endedIn("assertion").filter(({ tier }) => tier === "scored" || !uses?.onlyExpectsNoError);
  const probes = suite.reach.get(key) ?? new Set<number>();
  const hangs = endedIn("timeout");
  const throwsItself = catches.some(({ change }) => /^`(throw|raise|panic)/.test(change));
  return {
    name: path.at(-1) ?? "",
    catches,
    crashes: endedIn("crash"),
    hangs,
    probes,
    errorAfter: uses?.expectsError && !throwsItself ? [...probes].at(-1) : undefined,
    trace,
    excuse: excuses(uses, { probes, hangs: hangs.length > 0, trace }),
  };
}
