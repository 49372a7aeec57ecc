import type { Candidate } from "../gate/candidates.ts";
import { excusesFor } from "../gate/excuses.ts";
import { observe, type Trials } from "../gate/observations.ts";
import type { Observed } from "../gate/verdicts.ts";
import type { Mutant, SourceFile } from "../languages/language.ts";
import { type ExistingTests, runExistingTests, runTestFiles } from "../mutation/existing.ts";
import { byTelling } from "../mutation/faults.ts";
import type { Lab } from "../mutation/lab.ts";
import { addSuites, newTally } from "../mutation/score.ts";
import type { Suite } from "../mutation/suite.ts";
import { canaryFails, type Pairing, reachedBy, tryMutants, Unsound } from "../mutation/trials.ts";
import type { Trace } from "../runners/protocol.ts";
import { limitsOn, valuesBeside } from "./protected.ts";

/** What one test does for one source file. */
export interface Merits {
  /** What it catches and covers that no other test file does. Each is a name, and the words for it. Most telling first. */
  own: [name: string, words: string][];
  catches: boolean;
  /** A comparison whose boundary it pins. */
  boundary?: string;
  /** Why catching nothing here would not show that it is hollow. */
  excuse?: string;
  /** Why nothing could be learned of it. */
  doubt?: string;
}

export interface SourceMerits {
  complete: true;
  /** By key. It is empty when the tests do not load the source. */
  tests: Record<string, Merits>;
  /** What the other test files run, of any file. */
  traces: Trace[];
  warnings: string[];
}

/** Leaving other files out can only make a test look more needed. */
const mostOtherFiles = 10;

/** Tries the faults that the open tests reach, on every test of the file that reaches them. */
async function tryFaults(lab: Lab, suite: Suite, open: string[]): Promise<Trials> {
  if (!(await canaryFails(lab, suite)))
    throw new Unsound(`${suite.file.path} passes even when ${lab.target.path} throws on every line`);
  const trials: Trials = [];
  const run = (pairings: Pairing[]): Promise<void> =>
    tryMutants(lab, suite, pairings, (...trial) => trials.push(trial));
  const pairings = lab.mutants.map((mutant): Pairing => [mutant, reachedBy(suite, mutant)]);
  await run(pairings.filter(([{ tier }, keys]) => tier !== "last resort" && keys.some((key) => open.includes(key))));
  for (const key of open) {
    // Another test's hang kept it from these.
    await run(trials.filter(([, { unrun }]) => unrun.includes(key)).map(([mutant]) => [mutant, [key]]));
    if (trials.some(([, { failed }]) => failed[key] === "assertion")) continue;
    await run(
      pairings
        .filter(([{ tier }, keys]) => tier === "last resort" && keys.includes(key))
        .map(([mutant]) => [mutant, [key]]),
    );
  }
  return trials;
}

/** Tells what the other test files catch and cover already. */
async function elsewhere(
  lab: Lab,
  others: ExistingTests,
  seen: Observed[],
): Promise<(kind: string, probe: number) => boolean> {
  const tally = newTally();
  const asserted = new Set(seen.flatMap(({ catches }) => catches));
  const noticed = new Set(seen.flatMap(({ catches, crashes, hangs }) => [...catches, ...crashes, ...hangs]));
  const isOpen = (mutant: Mutant): boolean => !(asserted.has(mutant) ? tally.asserted : tally.caught).has(mutant.probe);
  others.warnings.push(...(await addSuites(lab, others.suites, [...noticed], tally, isOpen)));
  const run = new Set(
    others.suites.flatMap(({ shared, reach }) => [shared, ...reach.values()]).flatMap((probes) => [...probes]),
  );
  const known: Record<string, Set<number>> = { catches: tally.asserted, notices: tally.caught, runs: run };
  return (kind, probe) => known[kind]?.has(probe) ?? false;
}

function meritsOf(
  lab: Lab,
  test: Candidate,
  seen: Observed,
  isElsewhere: (kind: string, probe: number) => boolean,
): Merits {
  const { path, text } = lab.target;
  const lines = text.split("\n");
  const at = (probe: number): string => `${path}:${lab.probeLines[probe]}`;
  const merit = (kind: string, probe: number, words: string): Merits["own"] =>
    isElsewhere(kind, probe) ? [] : [[`${path} ${kind} ${probe}`, words]];
  const catches = seen.catches.toSorted(
    (one, other) => Number(one.tier !== "scored") - Number(other.tier !== "scored") || byTelling(one, other),
  );
  const comparisons = lab.mutants.filter(({ operator, probe }) => operator === "boundary" && seen.probes.has(probe));
  const pinned = catches.find(({ operator }) => operator === "boundary");
  return {
    own: [
      ...catches.flatMap(({ probe, change }) => merit("catches", probe, `catches ${change} at ${at(probe)}`)),
      ...[...seen.probes].flatMap((probe) => (probe >= 0 ? merit("runs", probe, `runs a path at ${at(probe)}`) : [])),
      ...[...catches, ...seen.crashes, ...seen.hangs].flatMap(({ probe, change, tier }) =>
        tier === "last resort" ? [] : merit("notices", probe, `fails under ${change} at ${at(probe)}`),
      ),
      ...(seen.errorAfter === undefined || seen.errorAfter < 0
        ? []
        : merit("expects", seen.errorAfter, `expects an error through ${at(seen.errorAfter)}`)),
      ...comparisons.flatMap(({ probe, line }) =>
        valuesBeside(test, limitsOn(lines[line - 1] ?? "", text)).flatMap((value) =>
          merit(`tries ${value}`, probe, `tries ${value}, at the boundary of ${at(probe)}`),
        ),
      ),
    ],
    catches: catches.length > 0,
    boundary: pinned && at(pinned.probe),
    excuse: seen.excuse,
  };
}

/** Gathers the evidence from one source file. `open` are the tests that could still go, or that have caught nothing yet. */
export async function findMerits(
  lab: Lab,
  file: SourceFile,
  tests: Candidate[],
  open: string[],
  traces: Record<string, Trace>,
): Promise<SourceMerits> {
  const [suite] = (await runTestFiles(lab, [file], true)).suites;
  const found: SourceMerits = { complete: true, tests: {}, traces: [], warnings: [] };
  if (!suite) return found;
  const doubt = (key: string, why: string): [string, Merits] => [key, { own: [], catches: false, doubt: why }];
  try {
    const reaches = lab.mutants.some((mutant) => reachedBy(suite, mutant).some((key) => open.includes(key)));
    const trials = reaches ? await tryFaults(lab, suite, open) : [];
    const excuses = await excusesFor(lab, file);
    const seen = tests.map((test) => observe(test, suite, trials, traces[test.key] ?? {}, excuses));
    const others = await runExistingTests(lab, true, { except: [file.path], most: reaches ? mostOtherFiles : 0 });
    const isElsewhere = await elsewhere(
      lab,
      others,
      seen.filter((_, at) => open.includes(tests[at]?.key ?? "")),
    );
    const entries = tests.map((test, at) =>
      suite.reach.has(test.key)
        ? [test.key, meritsOf(lab, test, seen[at] as Observed, isElsewhere)]
        : doubt(test.key, "it does not pass every time"),
    );
    return {
      ...found,
      tests: Object.fromEntries(entries),
      traces: others.traces,
      warnings: others.warnings.filter((warning) => warning.includes("was left out")),
    };
  } catch (error) {
    if (!(error instanceof Unsound)) throw error;
    const entries = tests.map(({ key }) => doubt(key, `no fault could be tried in ${lab.target.path}`));
    return { ...found, tests: Object.fromEntries(entries), warnings: [`${error.message}.`] };
  }
}
