import type { Mutant } from "../languages/language.ts";
import type { Trial } from "../mutation/recall.ts";
import type { Suite } from "../mutation/suite.ts";
import type { Status, Trace } from "../runners/protocol.ts";
import type { Candidate } from "./candidates.ts";
import type { Excuses } from "./excuses.ts";
import type { Observed } from "./verdicts.ts";

export type Trials = [Mutant, Trial][];

/** All that is known of one test, from its clean runs and its trials. */
export function observe(
  { key, path, declaration }: Candidate,
  suite: Suite,
  trials: Trials,
  trace: Trace,
  excuses: Excuses,
): Observed {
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
    code: declaration?.generated === false ? declaration.fingerprint : undefined,
    catches,
    crashes: endedIn("crash"),
    hangs,
    probes,
    errorAfter: uses?.expectsError && !throwsItself ? [...probes].at(-1) : undefined,
    trace,
    excuse: excuses(uses, { probes, hangs: hangs.length > 0, trace }),
  };
}
