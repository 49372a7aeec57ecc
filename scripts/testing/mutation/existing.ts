import { count } from "../../core/words.ts";
import { factsOf, relatedTests } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";
import { isFailure, type RoundResult, type Trace } from "../runners/protocol.ts";
import { findRunner, runnerFor } from "../runners/runners.ts";
import { openShelf } from "./identity.ts";
import type { Lab } from "./lab.ts";
import { digest } from "./notebook.ts";
import {
  confirmFailures,
  loadsTarget,
  nameOf,
  passes,
  redBaseline,
  refuseFile,
  type Suite,
  suiteFrom,
  whyNotRun,
} from "./suite.ts";

export interface ExistingTests {
  /** The files that run the target. */
  suites: Suite[];
  /** All that they run, of any file. */
  traces: Trace[];
  warnings: string[];
}

/** Hundreds of test files can load a shared module. Leaving some out can only make a new test look more useful. */
const mostFiles = 150;

async function cleanRuns(lab: Lab, file: SourceFile): Promise<RoundResult[]> {
  const page = lab.pageOf(file);
  if (page.lasting.runs) return page.lasting.runs as RoundResult[];
  const first = await lab.step(page.interim, "traced", () => lab.run(file, { fresh: true, trace: [] }));
  const runs = [first];
  // A flaky test would seem to catch mutants, and make a good new one look redundant.
  if (
    loadsTarget(first) &&
    Object.values(first.outcomes).some((outcome) => outcome.probes?.length || isFailure(outcome))
  ) {
    for (const label of ["second", "third"]) runs.push(await lab.step(page.interim, label, () => lab.run(file, {})));
  }
  if (runs.every((run) => run.state === "finished" && !Object.values(run.outcomes).some(isFailure)))
    page.lasting.runs = runs;
  return runs;
}

/** Another order shows which tests pass state to each other. One that hangs there has shown it by failing. */
async function runReversed(
  lab: Lab,
  { file, reach, patienceMs, needsFreshProcess: fresh }: Suite,
): Promise<RoundResult[]> {
  if (reach.size < 2 || [...reach.values()].every(({ size }) => size === 0)) return [];
  const only = [...reach.keys()];
  const run = await lab.step(lab.pageOf(file).lasting, `reversed ${digest(...only)}`, () =>
    lab.run(file, { only, order: "reversed", fresh }, { patienceMs }),
  );
  return [run];
}

async function addFile(lab: Lab, file: SourceFile, allowRed: boolean, found: ExistingTests): Promise<void> {
  const runs = await cleanRuns(lab, file);
  const [first] = runs as [RoundResult];
  if (first.state !== "finished") {
    if (first.state !== "excluded" && !allowRed) await refuseFile(lab, file, first);
    found.warnings.push(`${file.path} was left out: ${whyNotRun(first)}`);
    return;
  }
  if (!loadsTarget(first)) return;

  const failing = first.tests.filter(
    ({ key }) => runs.every((run) => !passes(run, key)) && isFailure(first.outcomes[key]),
  );
  const red = await confirmFailures(
    lab,
    file,
    failing.map(({ key }) => key),
  );
  const firstRed = failing.find(({ key }) => red.has(key));
  if (firstRed && !allowRed) throw redBaseline(file, firstRed, red.get(firstRed.key) ?? "", red.size - 1);

  const repeats = runs.slice(1);
  const leaks =
    repeats.some((run) => !loadsTarget(run)) ||
    first.tests.some(
      ({ key }) => passes(first, key) && repeats.length > 0 && repeats.every((run) => !passes(run, key)),
    );
  const trusted = leaks ? [first] : runs;
  const steady = first.tests.filter(({ key }) => trusted.every((run) => passes(run, key)));
  for (const test of first.tests.filter(({ key }) => trusted.some((run) => isFailure(run.outcomes[key])))) {
    const why = red.has(test.key)
      ? "it fails"
      : failing.includes(test)
        ? "it fails in a copy of the repository"
        : "it is flaky";
    found.warnings.push(`"${nameOf(test)}" at ${file.path}:${test.line} was left out: ${why}.`);
  }
  const keys = steady.map(({ key }) => key);
  const ledger = openShelf(lab, file, await languageOf(file.path).readTests(file)).ledgerFor(first.tests);
  const suite = suiteFrom(file, ledger, trusted, keys, leaks);
  found.suites.push(suiteFrom(file, ledger, [...trusted, ...(await runReversed(lab, suite))], keys, leaks));
  found.traces.push(first.trace ?? {});
}

export async function runTestFiles(lab: Lab, files: SourceFile[], allowRed: boolean): Promise<ExistingTests> {
  const found: ExistingTests = { suites: [], traces: [], warnings: [] };
  for (const file of files) {
    lab.progress(`Running ${file.path}`);
    await addFile(lab, file, allowRed, found);
  }
  return found;
}

interface Selection {
  /** Has the file that the gate examines itself. */
  except?: string[];
  only?: string[];
  most?: number;
}

/** Runs the test files that load the target, without mutants. */
export async function runExistingTests(
  lab: Lab,
  allowRed: boolean,
  { except, only, most = mostFiles }: Selection = {},
): Promise<ExistingTests> {
  const related = (await relatedTests(lab.codebase, lab.target)).filter(
    ({ path }) => !except?.includes(path) && (only?.includes(path) ?? true),
  );
  const runnable = related.filter((file) => findRunner(factsOf(lab.codebase, file)));
  // "No test catches it" would be false where the tests are only in a runner that is not supported.
  if (related[0] && runnable.length === 0 && !except && !only) runnerFor(factsOf(lab.codebase, related[0]));

  const found = await runTestFiles(lab, runnable.slice(0, most), allowRed);
  if (runnable.length > most) {
    found.warnings.unshift(
      `Of ${runnable.length} test files that load ${lab.target.path}, only the ${most} closest ran. The others may catch more.`,
    );
  }
  if (runnable.length < related.length) {
    found.warnings.unshift(`${count(related.length - runnable.length, "test file")} for another runner did not run.`);
  }
  return found;
}
