import type { Mutant } from "../languages/language.ts";
import { isTestCode } from "../languages/languages.ts";
import type { ExistingTests } from "../mutation/existing.ts";
import type { Lab } from "../mutation/lab.ts";
import { digest } from "../mutation/notebook.ts";
import { addSuites, addTrial, type Fault, newTally, scored, survivorsOf } from "../mutation/score.ts";
import { canaryFails, type Pairing, reachedBy, type Trial, tryMutants, Unsound } from "../mutation/trials.ts";
import type { Trace } from "../runners/protocol.ts";
import type { Candidate } from "./candidates.ts";
import type { Examined } from "./examine.ts";
import { excusesFor } from "./excuses.ts";
import { type Judgement, judge, type Known, type Observed } from "./verdicts.ts";

export interface Findings {
  /** One for each new test, in file order. */
  judgements: Judgement[];
  /** Caught by the existing tests, and by those with the new ones that are kept. */
  faults: { total: number; before: number; after: number };
  survivors: Fault[];
  warnings: string[];
}

const sourceOnly = (trace: Trace | undefined, testFile: string): Trace =>
  Object.fromEntries(Object.entries(trace ?? {}).filter(([path]) => path !== testFile && !isTestCode(path)));

/** Runs the mutants, and gathers more evidence for each test that is about to be dropped. */
export async function weigh(
  lab: Lab,
  candidates: Candidate[],
  { suite, settled }: Examined,
  others: ExistingTests,
): Promise<Findings> {
  const { file } = suite;
  if (!(await canaryFails(lab, suite))) {
    throw new Unsound(
      `${file.path} passes even when ${lab.target.path} throws on every line, so it does not load that file. It may be mocked, or loaded from a build`,
    );
  }
  const trials: [Mutant, Trial][] = [];
  const record = (mutant: Mutant, trial: Trial): unknown => trials.push([mutant, trial]);
  await tryMutants(
    lab,
    suite,
    scored(lab).map((mutant) => [mutant, reachedBy(suite, mutant)]),
    record,
  );

  const fresh = candidates.filter(({ isNew }) => isNew);
  const oldKeys = candidates.filter(({ isNew, key }) => !isNew && suite.reach.has(key)).map(({ key }) => key);
  const catchesOf = (key: string): Mutant[] =>
    trials.filter(([, { failed }]) => failed[key] === "assertion").map(([mutant]) => mutant);
  const tally = newTally();
  for (const [mutant, trial] of trials) addTrial(tally, mutant, trial, oldKeys);
  // A crash is enough for the score. Only an assertion can make a new test's catch redundant.
  const contested = new Set(fresh.flatMap(({ key }) => catchesOf(key)));
  const warnings = await addSuites(
    lab,
    others.suites,
    tally,
    (mutant) => !(contested.has(mutant) ? tally.asserted : tally.caught).has(mutant.probe),
  );

  const otherProbes = others.suites.flatMap(({ reach, shared }) => [shared, ...reach.values()]);
  const probes = [suite.shared, ...oldKeys.map((key) => suite.reach.get(key) ?? []), ...otherProbes].flatMap((each) => [
    ...each,
  ]);
  const known: Known = { catches: tally.asserted, probes: new Set(probes), traces: [...others.traces] };
  const traces = new Map<string, Trace>();
  const excuse = await excusesFor(lab, file);
  const observe = ({ key, path, declaration }: Candidate): Observed => {
    const own = suite.reach.get(key) ?? new Set<number>();
    const trace = traces.get(key) ?? {};
    const crashes = trials.some(([, { failed }]) => key in failed);
    return {
      name: path.at(-1) ?? "",
      settled: settled.get(key),
      catches: catchesOf(key),
      crashes,
      probes: own,
      trace,
      excuse: excuse(declaration?.uses, own.size > 0, trace),
    };
  };

  const addTraces = async (): Promise<void> => {
    const only = [...suite.reach.keys()];
    const trace = fresh.map(({ key }) => key);
    const run = await lab.step(lab.pageOf(file).lasting, `trace ${digest(...only, "", ...trace)}`, () =>
      lab.run(file, { only, trace, fresh: true }),
    );
    if (run.state !== "finished") throw new Unsound(`${file.path} does not finish every time`);
    for (const key of trace) traces.set(key, sourceOnly(run.outcomes[key]?.trace, file.path));
    known.traces.push(run.trace ?? {});
  };
  /** The mutants that the test got no result for, and for one that caught nothing, the reserve. */
  const lastChances = (key: string, isHollow: boolean): Pairing[] => {
    const missed = trials.filter(
      ([mutant, { unrun }]) => unrun.includes(key) && (isHollow || !tally.asserted.has(mutant.probe)),
    );
    const reserve = lab.mutants.filter(
      (mutant) => isHollow && mutant.reserve && reachedBy(suite, mutant).includes(key),
    );
    return [...missed.map(([mutant]) => mutant), ...reserve].map((mutant) => [mutant, [key]]);
  };

  const heard = new Set<string>();
  for (;;) {
    const judgements = judge(fresh.map(observe), known, { path: lab.target.path, probeLines: lab.probeLines });
    const verdictOf = (test: Candidate): string | undefined => judgements[fresh.indexOf(test)]?.verdict;
    const doomed = fresh.filter((test) => !heard.has(test.key) && /^(hollow|redundant)$/.test(verdictOf(test) ?? ""));
    if (doomed.length > 0) {
      if (heard.size === 0) await addTraces();
      for (const { key } of doomed) heard.add(key);
      await tryMutants(
        lab,
        suite,
        doomed.flatMap((test) => lastChances(test.key, verdictOf(test) === "hollow")),
        record,
      );
      continue;
    }

    const before = tally.caught.size;
    const staying = fresh.filter((test) => /^(keep|unproven)$/.test(verdictOf(test) ?? "")).map(({ key }) => key);
    for (const [mutant, trial] of trials.filter(([{ reserve }]) => !reserve)) {
      addTrial(
        tally,
        mutant,
        trial,
        staying.filter((key) => suite.reach.has(key)),
      );
      if (reachedBy(suite, mutant).some((key) => staying.includes(key) || oldKeys.includes(key)))
        tally.reached.add(mutant.probe);
    }
    const faults = { total: scored(lab).length, before, after: tally.caught.size };
    return { judgements, faults, survivors: survivorsOf(scored(lab), tally), warnings };
  }
}
