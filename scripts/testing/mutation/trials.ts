import type { Mutant } from "../languages/language.ts";
import { canary, isFailure, type RoundResult, type Status } from "../runners/protocol.ts";
import type { Lab } from "./lab.ts";
import { digest } from "./notebook.ts";
import { nameOf, passes, type Suite, whyNotRun } from "./suite.ts";

/** What one test file made of one mutant. */
export interface Trial {
  /** The tests that failed, by key. */
  failed: Record<string, Status>;
  /** Tests that reach the mutant but got no result, because another hung or ended the process. */
  unrun: string[];
  /** The file failed outside its tests: as it loaded, or in a hook. */
  broke: boolean;
}

/** The tests fail with no mutant switched on, so nothing that they do under one is evidence. */
export class Unsound extends Error {}

/** Results are kept once a clean run after them has passed. This bounds what a failed one throws away. */
const batch = { mutants: 40, ms: 8000 };

export function reachedBy({ reach, shared }: Suite, { probe }: Mutant): string[] {
  return [...reach].filter(([, probes]) => shared.has(probe) || probes.has(probe)).map(([key]) => key);
}

function runOnly(lab: Lab, suite: Suite, only: string[], mutant?: number): Promise<RoundResult> {
  return lab.run(suite.file, { only, mutant, limits: suite.limits, fresh: suite.needsFreshProcess }, suite.patienceMs);
}

/** Runs tests under the mutants' limits with no mutant on. Gives what went wrong, or undefined. */
async function control(lab: Lab, suite: Suite, only = [...suite.reach.keys()]): Promise<string | undefined> {
  const run = await runOnly(lab, suite, only);
  const failed = run.tests.find(({ key }) => only.includes(key) && !passes(run, key));
  const isShort = only.some((key) => !passes(run, key));
  return (
    whyNotRun(run) ??
    (failed ? `"${nameOf(failed)}" fails` : (run.error ?? (isShort ? "some tests did not run" : undefined)))
  );
}

function trialOf(run: RoundResult, only: string[]): Trial {
  const failed = only.flatMap((key) => (isFailure(run.outcomes[key]) ? [[key, run.outcomes[key]?.status]] : []));
  return {
    failed: Object.fromEntries(failed),
    unrun: run.state === "broken" ? [] : only.filter((key) => !run.outcomes[key]),
    broke: run.state !== "finished" || run.error !== undefined,
  };
}

export const wasCaught = ({ failed, broke }: Trial): boolean => broke || Object.keys(failed).length > 0;

/** Whether the tests fail when the target throws on every line. If not, they are not running the mutated file. */
export function canaryFails(lab: Lab, suite: Suite): Promise<boolean> {
  const only = [...suite.reach.keys()];
  return lab.step(lab.pageOf(suite.file).lasting, `canary ${digest(...only)}`, async () =>
    wasCaught(trialOf(await runOnly(lab, suite, only, canary), only)),
  );
}

/** A mutant, and the tests to run against it. */
export type Pairing = [mutant: Mutant, tests: string[]];

/** Tries each mutant on its tests, and calls `record` for each result, saved ones too. */
export async function tryMutants(
  lab: Lab,
  suite: Suite,
  pairings: Pairing[],
  record: (mutant: Mutant, trial: Trial) => void,
): Promise<void> {
  const { lasting } = lab.pageOf(suite.file);
  const all = [...suite.reach.keys()];
  const labelOf = ([{ probe }, tests]: Pairing): string => `mutant ${probe} ${digest(...tests)}`;
  const standsAlone = new Map([[all.join(), true]]);

  const attempt = async ([{ probe }, tests]: Pairing): Promise<Trial> => {
    const trial = trialOf(await runOnly(lab, suite, tests, probe), tests);
    if (!wasCaught(trial)) return trial;
    // These tests may have failed only for want of the ones that were left out.
    if (!standsAlone.has(tests.join())) standsAlone.set(tests.join(), (await control(lab, suite, tests)) === undefined);
    return standsAlone.get(tests.join()) ? trial : trialOf(await runOnly(lab, suite, all, probe), all);
  };
  const startClean = async (): Promise<void> => {
    await lab.reset();
    standsAlone.clear();
    standsAlone.set(all.join(), true);
    const failure = await control(lab, suite);
    if (failure) throw new Unsound(`${suite.file.path} does not pass every time without a mutant: ${failure}`);
  };

  let waiting = pairings.filter((pairing) => pairing[1].length > 0);
  for (const pairing of waiting)
    if (labelOf(pairing) in lasting) record(pairing[0], lasting[labelOf(pairing)] as Trial);
  waiting = waiting.filter((pairing) => !(labelOf(pairing) in lasting));
  let oneByOne = false;
  while (waiting.length > 0) {
    lab.beginStep();
    const endAt = performance.now() + batch.ms;
    const done: [Pairing, Trial][] = [];
    for (const pairing of waiting.slice(0, oneByOne ? 1 : batch.mutants)) {
      lab.progress(`${suite.file.path}: ${waiting.length - done.length} faults to try`);
      done.push([pairing, await attempt(pairing)]);
      if (performance.now() > endAt || lab.isLate()) break;
    }
    // A mutant can leave state behind that fails the tests under the next ones.
    if ((await control(lab, suite)) !== undefined) {
      const mustRedo = !oneByOne;
      oneByOne = true;
      suite.needsFreshProcess = true;
      await startClean();
      if (mustRedo) continue;
    }
    for (const [pairing, trial] of done) {
      lasting[labelOf(pairing)] = trial;
      record(pairing[0], trial);
    }
    waiting = waiting.slice(done.length);
  }
}
