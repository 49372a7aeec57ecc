import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { printed } from "../../../core/process.ts";
import { count } from "../../../core/words.ts";
import type { Codebase } from "../../codebase.ts";
import { noInstalls } from "../../coverage/run/execute.ts";
import { type Part, withJob } from "../../mutation/job.ts";
import { defaultBudget, type LabOptions, OutOfTime } from "../../mutation/lab.ts";
import { launchEnv } from "../../runners/session.ts";
import { runFile } from "./by-file.ts";
import { runJavascript } from "./javascript.ts";
import { runPytest } from "./pytest.ts";
import { failedRun, hasFailed, type SuiteResults, type TestResult } from "./results.ts";
import { nameOfSuite, type Suite } from "./suites.ts";

/** Runs of tests that share one budget. Each is saved under its label, so that the next call goes on from there. */
export interface Bench {
  context: Context;
  codebase: Codebase;
  budgetMs: number;
  part: Part;
  /** `work` gives null when `leftMs` was too short for it. Throws `OutOfTime` then, and when there is no time left. */
  step<Value>(label: string, work: (leftMs: number) => Promise<Value | null>): Promise<Value>;
}

export interface SuiteRun extends SuiteResults {
  suite: Suite;
}

/** Null when time ran out. */
export async function withBench<Value>(
  context: Context,
  codebase: Codebase,
  name: string,
  options: LabOptions,
  work: (bench: Bench) => Promise<Value>,
): Promise<Value | null> {
  const budget = options.budget ?? defaultBudget;
  const { value } = await withJob(context, codebase, name, options, async (part) => {
    let steps = 0;
    const step = async <Found>(label: string, run: (leftMs: number) => Promise<Found | null>): Promise<Found> => {
      const done = await part(label, async (left) => {
        const isFirst = steps++ === 0;
        const found = await run(Math.min((isFirst ? budget : (left.budget ?? 0)) * 1000, 2 ** 31 - 1));
        if (found !== null || !isFirst) return { complete: found !== null, found };
        throw new Problem(
          `One run of ${label} needs more than ${count(budget, "second")}, or a test never ends.`,
          "Raise --budget, and the time limit of the call with it.",
        );
      });
      if (!done || done.found === null) throw new OutOfTime();
      return done.found;
    };
    try {
      return { complete: true, value: await work({ context, codebase, budgetMs: budget * 1000, part, step }) };
    } catch (error) {
      if (error instanceof OutOfTime) return { complete: false, value: null };
      throw error;
    }
  });
  return value;
}

export const runsWhole = ({ runner }: Suite): boolean => /^(vitest|jest|pytest)$/.test(runner);

/** How long a single file or test may take, whatever is left of the budget. */
export const patienceOf = ({ budgetMs }: Bench): number => Math.max(budgetMs / 2, 30_000);

/** The test command then shows what no file shows by itself. */
async function runByFile(bench: Bench, suite: Suite, label: string): Promise<SuiteResults> {
  const { context, codebase, step } = bench;
  const tests: TestResult[] = [];
  for (const { path } of suite.files)
    tests.push(...(await step(`${label}: ${path}`, () => runFile(context, codebase, path, patienceOf(bench)))));
  if (!suite.command || tests.some(hasFailed)) return { tests, ms: 0 };
  const rest = await step(label, async (deadlineMs) => {
    const env = launchEnv(context, codebase.root, { folder: suite.folder, env: noInstalls });
    const finished = await context.exec(suite.command, [], {
      cwd: suite.package.directory,
      env,
      deadlineMs,
      shell: true,
    });
    if (finished.end === "deadline") return null;
    if (finished.code === 0) return [];
    const failure = failedRun(suite.folder, printed(finished));
    return [{ ...failure, message: `Each file passes by itself, but \`${suite.command}\` fails: ${failure.message}` }];
  });
  return { tests: [...tests, ...rest], ms: 0 };
}

/** `again` tells a second run from the first. */
export async function runSuite(bench: Bench, suite: Suite, again = ""): Promise<SuiteRun> {
  const { context, codebase, step, budgetMs } = bench;
  const label = nameOfSuite(suite) + again;
  context.progress(`Running ${label}`);
  if (!runsWhole(suite)) return { suite, ...(await runByFile(bench, suite, label)) };
  const results = await step(label, async (leftMs) => {
    const found = await (suite.runner === "pytest" ? runPytest : runJavascript)(context, codebase, suite, leftMs);
    // In the last seconds of a budget, any test looks as if it hung.
    return found?.cutShort && leftMs < budgetMs ? null : found;
  });
  return { suite, ...results };
}

export async function runSuites(bench: Bench, suites: Suite[]): Promise<SuiteRun[]> {
  const runs: SuiteRun[] = [];
  for (const suite of suites) runs.push(await runSuite(bench, suite));
  return runs;
}

export function warningsOf({ suite, cutShort }: SuiteRun): string[] {
  const name = nameOfSuite(suite);
  if (cutShort) return [`${name} ended early, so the tests after the last one have no result.`];
  return runsWhole(suite) ? [] : [`${name} ran file by file, so a polluter in another file cannot be named.`];
}
