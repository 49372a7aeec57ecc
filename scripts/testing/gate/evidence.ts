import type { Mutant } from "../languages/language.ts";
import type { ExistingTests } from "../mutation/existing.ts";
import type { Lab } from "../mutation/lab.ts";
import {
  addSuites,
  addTrial,
  counted,
  type Fault,
  newTally,
  scored,
  survivorsOf,
  type Tally,
} from "../mutation/score.ts";
import { canaryFails, type Pairing, reachedBy, tryMutants, Unsound } from "../mutation/trials.ts";
import type { Candidate } from "./candidates.ts";
import type { Examined } from "./examine.ts";
import { excusesFor } from "./excuses.ts";
import { observe, type Trials } from "./observations.ts";
import { type Traces, traceTests } from "./traces.ts";
import { untracedFor } from "./untraced.ts";
import { type Judgement, judge, type Observed } from "./verdicts.ts";

export interface Findings {
  /** One for each new test, in file order. */
  judgements: Judgement[];
  /** Caught by the existing tests, and by those with the new ones that are kept. */
  faults: { total: number; before: number; after: number };
  survivors: Fault[];
  warnings: string[];
}

const keysOf = (tests: Candidate[]): string[] => tests.map(({ key }) => key);

/** Runs the mutants, and gathers more evidence for each test that is about to be dropped. */
export async function weigh(
  lab: Lab,
  candidates: Candidate[],
  { suite, settled }: Examined,
  others: ExistingTests,
): Promise<Findings> {
  if (!(await canaryFails(lab, suite))) {
    const cause = `${suite.file.path} passes even when ${lab.target.path} throws on every line`;
    throw new Unsound(`${cause}, so it does not load that file. It may be mocked, or loaded from a build`);
  }
  const fresh = candidates.filter(({ isNew }) => isNew);
  const old = candidates.filter(({ isNew, key }) => !isNew && suite.reach.has(key));
  const excuses = await excusesFor(lab, suite.file);
  const untraced = await untracedFor(lab, suite.file);
  const trials: Trials = [];
  const existing = newTally();
  const warnings = new Set<string>();
  let traces: Traces | undefined;

  const run = (pairings: Pairing[]): Promise<void> =>
    tryMutants(lab, suite, pairings, (mutant, trial) => {
      trials.push([mutant, trial]);
      addTrial(existing, mutant, trial, keysOf(old));
    });
  const seen = (test: Candidate): Observed => ({
    ...observe(test, suite, trials, traces?.own.get(test.key) ?? {}, excuses),
    untraced: untraced(test.declaration, suite.reach.get(test.key) ?? new Set()),
    settled: settled.get(test.key),
  });
  /** Runs mutants on every test that reaches them, here and, while that can change a figure or a verdict, elsewhere. */
  const runOnAll = async (mutants: Mutant[]): Promise<void> => {
    await run(mutants.map((mutant) => [mutant, reachedBy(suite, mutant)]));
    const caught = new Set(fresh.flatMap((test) => seen(test).catches));
    const crashed = new Set(fresh.flatMap((test) => seen(test).crashes));
    const isOpen = (mutant: Mutant): boolean =>
      caught.has(mutant)
        ? !existing.asserted.has(mutant.probe)
        : !existing.caught.has(mutant.probe) && (mutant.tier === "scored" || crashed.has(mutant));
    for (const warning of await addSuites(lab, others.suites, mutants, existing, isOpen)) warnings.add(warning);
  };
  const judgeAll = (): Judgement[] => {
    const otherProbes = others.suites.flatMap(({ reach, shared }) => [shared, ...reach.values()]);
    const known = {
      catches: existing.asserted,
      notices: existing.caught,
      probes: new Set(
        [suite.shared, ...old.map((test) => seen(test).probes), ...otherProbes].flatMap((each) => [...each]),
      ),
      errorsAfter: new Set(old.flatMap((test) => seen(test).errorAfter ?? [])),
      code: new Set(old.flatMap((test) => seen(test).code ?? [])),
      traces: [...others.traces, traces?.rest ?? {}],
    };
    return judge(fresh.map(seen), known, { path: lab.target.path, probeLines: lab.probeLines });
  };
  const reached = (tier: Mutant["tier"], keys: string[]): Mutant[] =>
    lab.mutants.filter((mutant) => mutant.tier === tier && reachedBy(suite, mutant).some((key) => keys.includes(key)));
  const ruled = (verdicts: RegExp): string[] => {
    const judgements = judgeAll();
    return keysOf(fresh.filter((_, at) => verdicts.test(judgements[at]?.verdict ?? "")));
  };

  await runOnAll(scored(lab));
  // Sparing one test can make a later one redundant, so this goes on until each doomed test has had its hearing.
  const heard: string[] = [];
  for (;;) {
    const doomed = ruled(/hollow|redundant/).filter((key) => !heard.includes(key));
    if (doomed.length === 0) break;
    heard.push(...doomed);
    traces ??= await traceTests(lab, suite, keysOf(fresh));
    await runOnAll(reached("reserve", doomed).filter((mutant) => !trials.some(([tried]) => tried === mutant)));
    const hollow = ruled(/hollow/);
    for (const key of ruled(/hollow|redundant/).filter((each) => doomed.includes(each))) {
      const isHollow = hollow.includes(key);
      const missed = trials.filter(
        ([{ probe }, { unrun }]) => unrun.includes(key) && (isHollow || !existing.asserted.has(probe)),
      );
      const mutants = [...missed.map(([mutant]) => mutant), ...(isHollow ? reached("last resort", [key]) : [])];
      await run(mutants.map((mutant) => [mutant, [key]]));
    }
  }

  const caughtIn = ({ caught }: Tally): number => scored(lab).filter(({ probe }) => caught.has(probe)).length;
  const after = structuredClone(existing);
  const staying = ruled(/keep|unproven/).filter((key) => suite.reach.has(key));
  for (const [mutant, trial] of trials) addTrial(after, mutant, trial, staying);
  for (const { probe } of reached("scored", [...staying, ...keysOf(old)])) after.reached.add(probe);
  const total = counted(lab, scored(lab), after);
  return {
    judgements: judgeAll(),
    faults: { total: total.length, before: caughtIn(existing), after: caughtIn(after) },
    survivors: survivorsOf(total, after),
    warnings: [...warnings],
  };
}
