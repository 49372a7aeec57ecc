// Tells a steady failure from a flaky one and from one that another test causes, by running it again.
import { digest } from "../mutation/notebook.ts";
import { runFile } from "./run/by-file.ts";
import { runPytest } from "./run/pytest.ts";
import { hasFailed, labelOf, type Named, type TestResult } from "./run/results.ts";
import { type Bench, patienceOf, runSuite, runsWhole, type SuiteRun } from "./run/run.ts";

export interface Finding {
  /** `unknown` is a test that could not be run by itself. */
  verdict: "steady" | "flaky" | "order-dependent" | "unknown";
  /** The fewest tests after which it fails. One with an empty path is a file that pollutes as it loads. */
  polluters: Named[];
}

interface Rerunner {
  /** Whether the test fails after these. Undefined when it did not run. `attempt` tells equal runs apart. */
  failsAfter(others: TestResult[], attempt?: number): Promise<boolean | undefined>;
  /** What ran before it, as far as this runner can repeat that. */
  before: TestResult[];
}

const runsAlone = 3;

async function rerunnerOf(bench: Bench, { suite, tests, ms }: SuiteRun, test: TestResult): Promise<Rerunner | null> {
  const { context, codebase, step } = bench;
  const patienceMs = Math.max(patienceOf(bench), 1.5 * ms);
  const isPytest = suite.runner === "pytest";
  if (!isPytest && !codebase.texts.has(test.file)) return null;
  const isSame = (other: TestResult): boolean => labelOf(other) === labelOf(test);
  const listed =
    isPytest || !runsWhole(suite)
      ? tests.filter(({ file }) => isPytest || file === test.file)
      : await step(`list ${test.file}`, () => runFile(context, codebase, test.file, patienceMs));
  const own = listed.filter(isSame)[tests.filter(isSame).indexOf(test)];
  if (!own?.id) return null;

  const earlier = listed
    .slice(0, listed.indexOf(own))
    .filter(({ status, path }) => status !== "skipped" && path.length);
  // pytest loads every file before it runs the first test.
  const loaded = [...new Set(isPytest ? tests.map(({ file }) => file) : [])]
    .filter((file) => file !== test.file && codebase.texts.has(file))
    .map((file): TestResult => ({ file, path: [], status: "passed", message: "", details: "" }));
  return {
    before: [...loaded, ...earlier],
    async failsAfter(others, attempt = 0) {
      const ids = [...others, own].flatMap(({ id }) => id ?? []);
      const files = [...new Set([...others, own].map(({ file }) => file))];
      const { status } = await step(`${labelOf(test)} ${digest(JSON.stringify([ids, files]))} ${attempt}`, async () => {
        const results = isPytest
          ? (await runPytest(context, codebase, suite, patienceMs, { files, tests: ids }))?.tests
          : await runFile(context, codebase, test.file, patienceMs, ids);
        return { status: results?.find(({ id }) => id === own.id)?.status };
      });
      return status === "failed" || (status === "passed" ? false : undefined);
    },
  };
}

/** The fewest of `suspects` that, with those already `known`, still bring the failure about. */
async function bisect<Item>(
  suspects: Item[],
  known: Item[],
  fails: (chosen: Item[]) => Promise<boolean>,
): Promise<Item[]> {
  if (suspects.length <= 1) return suspects;
  const first = suspects.slice(0, suspects.length >> 1);
  const second = suspects.slice(first.length);
  for (const half of [second, first]) if (await fails([...known, ...half])) return bisect(half, known, fails);
  const needed = await bisect(first, [...known, ...second], fails);
  return [...needed, ...(await bisect(second, [...known, ...needed], fails))];
}

async function outcomesAlone({ failsAfter }: Rerunner): Promise<Set<boolean | undefined>> {
  const seen = new Set<boolean | undefined>();
  for (let attempt = 0; attempt < runsAlone && seen.size < 2; attempt++) seen.add(await failsAfter([], attempt));
  return seen;
}

export async function failsAgain(bench: Bench, run: SuiteRun, test: TestResult): Promise<boolean> {
  const rerunner = await rerunnerOf(bench, run, test);
  return rerunner !== null && (await outcomesAlone(rerunner)).has(true);
}

/** `known` has the polluters of other failures. One often has many victims, so they are tried first. */
export async function investigate(bench: Bench, run: SuiteRun, test: TestResult, known: Named[][]): Promise<Finding> {
  const found = (verdict: Finding["verdict"], polluters: Named[] = []): Finding => ({ verdict, polluters });
  bench.context.progress(`Running ${labelOf(test)} again`);
  const rerunner = await rerunnerOf(bench, run, test);
  if (!rerunner) return found("unknown");
  const { before, failsAfter } = rerunner;
  const fails = async (chosen: TestResult[], attempt?: number): Promise<boolean> => {
    const set = new Set(chosen);
    const inOrder = before.filter((each) => set.has(each));
    return (await failsAfter(inOrder, attempt)) === true;
  };
  for (const polluters of (await failsAfter([])) === false ? known : []) {
    const same = before.filter((each) => polluters.map(labelOf).includes(labelOf(each)));
    if (same.length >= polluters.length && (await fails(same)) && (await fails(same, 1)))
      return found("order-dependent", polluters);
  }

  const alone = await outcomesAlone(rerunner);
  if (alone.has(undefined)) return found("unknown");
  if (alone.has(true)) return found(alone.has(false) ? "flaky" : "steady");
  if (before.length === 0 || !(await fails(before))) {
    if (run.suite.runner === "pytest" || !runsWhole(run.suite)) return found("flaky");
    const { tests } = await runSuite(bench, run.suite, ", again");
    return found(
      tests.some((each) => hasFailed(each) && labelOf(each) === labelOf(test)) ? "order-dependent" : "flaky",
    );
  }
  // A test that fails by chance would lead the search anywhere, so the failure must repeat before it and after it.
  if (!(await fails(before, 1))) return found("flaky");
  const polluters = await bisect(before, [], fails);
  if (!(await fails(polluters, 2)) || (await failsAfter([], runsAlone))) return found("flaky");
  const files = before.filter(({ file, path }) => !path.length && polluters.some((each) => each.file === file));
  const culprits = files.length > 0 && (await fails(files)) ? files : polluters;
  return found(
    "order-dependent",
    culprits.map(({ file, path }) => ({ file, path })),
  );
}
