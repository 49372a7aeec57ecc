import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import { factsOf } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";
import { isFailure, type Limits, loadProbe, type RoundResult, type TestCase } from "../runners/protocol.ts";
import { runnerFor } from "../runners/runners.ts";
import type { Ledger } from "./identity.ts";
import type { Lab } from "./lab.ts";

/** A test file whose behaviour without mutants is known. */
export interface Suite {
  file: SourceFile;
  /** The probes that each dependable test passes, by key. Only these tests meet mutants. */
  reach: Map<string, Set<number>>;
  /** Probes passed outside any test, as the file loads or in a hook. Every test may depend on those. */
  shared: Set<number>;
  /** Probes whose effect one test may pass on to another, as through a cache. Every test meets those too. */
  carried: Set<number>;
  /** Its tests share nothing outside their process, so several mutants can be tried at once. */
  contained: boolean;
  ledger: Ledger;
  /** State outlives a round in this file, so each round needs its own process. */
  needsFreshProcess: boolean;
  limits: Limits;
  patienceMs: number;
}

export const nameOf = ({ path }: TestCase): string => path.join(" > ");
export const passes = (run: RoundResult, key: string): boolean => run.outcomes[key]?.status === "passed";
export const reusesProcess = ({ codebase }: Lab, file: SourceFile): boolean =>
  runnerFor(factsOf(codebase, file)).reusesProcess;

export function loadsTarget(run: RoundResult): boolean {
  return [run, ...Object.values(run.outcomes)].some(({ probes }) => probes?.includes(loadProbe));
}

/** A probe that a test passes in one order and not in another shows state. A test that fails in one may read any state. */
function carriedProbes(runs: RoundResult[], reach: Suite["reach"]): Set<number> {
  const isBound = runs.some((run) => [...reach.keys()].some((key) => isFailure(run.outcomes[key])));
  const carried = [...reach].flatMap(([key, probes]) => {
    const seen = runs.filter((run) => passes(run, key)).map((run) => new Set(run.outcomes[key]?.probes));
    return [...probes].filter((probe) => isBound || seen.some((each) => !each.has(probe)));
  });
  return new Set(carried);
}

/** Limits far above what the clean runs needed, so that only a mutant's hang meets them. */
export function suiteFrom(
  file: SourceFile,
  ledger: Ledger,
  runs: RoundResult[],
  keys: string[],
  needsFreshProcess: boolean,
): Suite {
  const clean = runs.filter((run, at) => at === 0 || !keys.some((key) => isFailure(run.outcomes[key])));
  const outcomes = clean.flatMap((run) => keys.flatMap((key) => run.outcomes[key] ?? []));
  const most = (values: (number | undefined)[]): number =>
    values.reduce((high: number, value) => Math.max(high, value ?? 0), 0);
  const slowestRun = most(clean.map(({ ms }) => ms));
  const outsideTests = most(
    clean.map((run) => run.ms - Object.values(run.outcomes).reduce((sum, { ms = 0 }) => sum + ms, 0)),
  );
  const testMs = 1000 + 10 * most(outcomes.map(({ ms }) => ms)) + 2 * outsideTests;
  const reach = new Map(keys.map((key) => [key, new Set(runs.flatMap((run) => run.outcomes[key]?.probes ?? []))]));
  return {
    file,
    ledger,
    needsFreshProcess,
    reach,
    carried: carriedProbes(runs, reach),
    contained: runs.every(({ contained }) => contained === true),
    shared: new Set(runs.flatMap(({ probes }) => probes ?? [])),
    limits: {
      testMs,
      steps: 100_000 + 50 * most([...outcomes, ...runs].map(({ steps }) => steps)),
      writable: [...new Set(runs.flatMap(({ wrote }) => wrote ?? []))],
    },
    patienceMs: testMs + 2000 + 2 * slowestRun,
  };
}

/** The failure that keeps a file's tests from being judged at all, or undefined. */
export function whyNotRun(run: RoundResult): string | undefined {
  if (run.state === "finished") return undefined;
  const stuck = run.tests.find(({ key }) => run.state === "hung" && run.outcomes[key]?.status === "timeout");
  return stuck ? `"${nameOf(stuck)}" never ends` : clip(run.error ?? "it never ends", 400);
}

async function whereToLook(files: SourceFile[]): Promise<string> {
  for (const file of files) {
    const { syntaxErrorLine } = await languageOf(file.path).readTests(file);
    if (syntaxErrorLine !== null) return `Look at ${file.path}:${syntaxErrorLine}. `;
  }
  return "";
}

/** The runner leaves the file out by its own settings. */
export class NotForRunner extends Problem {}

/** Explains a file that did not run in the copy, after trying it in the repository itself. */
export async function refuseFile(lab: Lab, file: SourceFile, run: RoundResult): Promise<never> {
  if (run.state === "excluded")
    throw new NotForRunner(
      `${file.path} cannot be run: ${run.error}.`,
      "Use a file that the runner takes as a plain test.",
    );
  const inPlace = run.state === "hung" ? run : await lab.runInPlace(file);
  if (inPlace.state !== "finished") {
    throw new Problem(
      `${file.path} does not compile or run: ${whyNotRun(inPlace)}`,
      `${await whereToLook([file, lab.target])}Mend that, then run the command again. Nothing was changed.`,
    );
  }
  throw new Problem(
    `${file.path} runs in the repository, but not in Groundwork's copy of it: ${whyNotRun(run)}`,
    "Check whether it depends on the repository's own location. If not, please report this.",
  );
}

/** Of the tests that fail in the copy, those that also fail in the repository, each with its message there. */
export async function confirmFailures(lab: Lab, file: SourceFile, keys: string[]): Promise<Map<string, string>> {
  if (keys.length === 0 || lab.codebase.pretended) return new Map();
  const { outcomes } = await lab.step(lab.pageOf(file).interim, "in place", () => lab.runInPlace(file));
  return new Map(keys.filter((key) => isFailure(outcomes[key])).map((key) => [key, outcomes[key]?.message ?? ""]));
}

export function redBaseline(file: SourceFile, test: TestCase, message: string, others: number): Problem {
  const more = others > 0 ? `, as do ${others} more` : "";
  return new Problem(
    `The existing test "${nameOf(test)}" fails at ${file.path}:${test.line}${more}: ${clip(message, 300)}`,
    "Get the existing tests to pass first, or go on without the failing ones with --allow-red. Nothing was changed.",
  );
}
