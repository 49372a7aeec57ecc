import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import type { SourceFile } from "../languages/language.ts";
import type { Ledger } from "../mutation/identity.ts";
import type { Lab } from "../mutation/lab.ts";
import { confirmFailures, nameOf, passes, redBaseline, type Suite, suiteFrom } from "../mutation/suite.ts";
import type { RoundResult } from "../runners/protocol.ts";
import type { Candidate } from "./candidates.ts";
import { checkStability, type Steadiness } from "./stability.ts";
import type { Judgement } from "./verdicts.ts";

/** What running the file without mutants showed. */
export interface Examined {
  suite: Suite;
  /** The new tests that need no mutant to be judged, by key. */
  settled: Map<string, Judgement>;
  warnings: string[];
}

function settle(steadiness: Steadiness | undefined, failure: string | undefined): Judgement | undefined {
  switch (steadiness?.kind) {
    case "passes":
      return undefined;
    case "varies":
      return { verdict: "flaky", evidence: steadiness.how };
    case "unclear":
      return { verdict: "unproven", evidence: "its result changed once, but never in a process of its own" };
    case "fails":
      if (failure === undefined)
        return {
          verdict: "unproven",
          evidence: "it passes in the repository, but not in the copy that holds the faults",
        };
      return { verdict: "failing", evidence: clip(failure, 300) };
    default:
      return { verdict: "unproven", evidence: "it is skipped" };
  }
}

/** Existing tests that do not pass every time are left out. One that always fails, with no new test to blame, stops the gate. */
async function checkExisting(
  lab: Lab,
  file: SourceFile,
  existing: Candidate[],
  steadiness: Map<string, Steadiness>,
  red: Map<string, string>,
  allowRed: boolean,
): Promise<string[]> {
  const unsteady = existing.filter(({ key }) => /^(fails|varies)$/.test(steadiness.get(key)?.kind ?? ""));
  const only = existing.map(({ key }) => key);
  const without = unsteady.some(({ key }) => red.has(key))
    ? await lab.step(lab.pageOf(file).interim, "existing only", () => lab.run(file, { only, fresh: true }))
    : undefined;
  return unsteady.map((test) => {
    const leftOut = (why: string): string =>
      `The existing test "${nameOf(test)}" at ${file.path}:${test.line} was left out: ${why}.`;
    if (steadiness.get(test.key)?.kind === "varies") return leftOut("it is flaky");
    if (!red.has(test.key)) return leftOut("it fails in a copy of the repository");
    if (without && passes(without, test.key)) {
      throw new Problem(
        `The existing test "${nameOf(test)}" at ${file.path}:${test.line} passes by itself, but fails after the new tests.`,
        "A new test leaves state behind. Make it clean up, then run the command again. Nothing was changed.",
      );
    }
    if (allowRed) return leftOut("it fails");
    throw redBaseline(file, test, red.get(test.key) ?? "", unsteady.filter(({ key }) => red.has(key)).length - 1);
  });
}

export async function examine(
  lab: Lab,
  file: SourceFile,
  ledger: Ledger,
  first: RoundResult,
  candidates: Candidate[],
  allowRed: boolean,
): Promise<Examined> {
  const newKeys = candidates.filter(({ isNew }) => isNew).map(({ key }) => key);
  // Snapshots are saved by name and count, so namesakes would swap theirs in another order, through no fault of their own.
  const snapshotting = candidates.filter(({ declaration }) => declaration?.uses.savedSnapshot);
  const numbered = snapshotting
    .filter((test) => snapshotting.some((other) => other !== test && nameOf(other) === nameOf(test)))
    .map(({ key }) => key);
  const { steadiness, runs, needsFreshProcess } = await checkStability(
    lab,
    file,
    ledger,
    first,
    newKeys.filter((key) => !numbered.includes(key)),
  );
  const keysThat = (kind: Steadiness["kind"]): string[] =>
    [...steadiness].filter(([, each]) => each.kind === kind).map(([key]) => key);
  const red = await confirmFailures(lab, file, keysThat("fails"));
  const warnings = await checkExisting(
    lab,
    file,
    candidates.filter(({ isNew }) => !isNew),
    steadiness,
    red,
    allowRed,
  );
  const settled = newKeys.flatMap((key) => {
    const judgement = settle(steadiness.get(key), red.get(key));
    return judgement ? [[key, judgement] as const] : [];
  });
  return {
    suite: suiteFrom(file, ledger, runs, keysThat("passes"), needsFreshProcess),
    settled: new Map(settled),
    warnings,
  };
}
