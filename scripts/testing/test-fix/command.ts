import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { type Codebase, openCodebase } from "../codebase.ts";
import { type Cause, causeOf, causes, type Frame, frameOf } from "./causes.ts";
import type { fixSyntax } from "./commands.ts";
import { readNote, saveNote, takeNote } from "./note.ts";
import { adviceFor } from "./recipes/advice.ts";
import { investigate } from "./reruns.ts";
import { hasFailed, labelOf, type Named, type TestResult, type Totals, totalsOf } from "./run/results.ts";
import { type Bench, runSuites, type SuiteRun, warningsOf, withBench } from "./run/run.ts";
import { listSuites, noSuite } from "./run/suites.ts";

export { render } from "./report.ts";

export interface Failure {
  test: string;
  cause: Cause;
  message: string;
  frame: Frame | null;
  /** Whether further runs bore the cause out. */
  rerun: boolean;
  /** For an order-dependent test, the tests after which it fails, or the files whose loading is enough. */
  polluters: string[];
}

export interface Diagnosis {
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  /** When the tests were noted, and whether an earlier call did that. */
  note: { takenAt: string; kept: boolean };
  totals: Totals | null;
  failures: Failure[];
  advice: Awaited<ReturnType<typeof adviceFor>>;
  warnings: string[];
}

/** Once this many tests with one message, or rows of one table, fail steadily at one place, the rest count as alike. */
const enoughAlike = 2;

function describe(codebase: Codebase, { suite }: SuiteRun, test: TestResult): Failure {
  const frame = frameOf(codebase, suite.folder, test);
  return { test: labelOf(test), cause: causeOf(test), message: test.message, frame, rerun: false, polluters: [] };
}

/** Runs the failures again, and corrects each as it learns more, so that a call that runs out of time has some to show. */
async function refine(bench: Bench, run: SuiteRun, failures: Map<TestResult, Failure>): Promise<void> {
  const steady = new Map<string, number>();
  const known: Named[][] = [];
  for (const test of run.tests) {
    const failure = failures.get(test);
    const hangs = run.cutShort && test.kind === "timeout";
    if (!failure || test.path.length === 0 || failure.cause === "missing-fixture" || hangs) continue;
    const table = /^(\w+)\[/.exec(test.path.at(-1) ?? "")?.[1];
    const likeness = JSON.stringify([table ?? test.message.split("\n")[0], failure.frame ?? test.file]);
    const alike = steady.get(likeness) ?? 0;
    if (alike >= enoughAlike) continue;
    const { verdict, polluters } = await investigate(bench, run, test, known);
    if (verdict === "steady") steady.set(likeness, alike + 1);
    if (verdict === "flaky" || verdict === "order-dependent") failure.cause = verdict;
    if (polluters.length > 0 && !known.includes(polluters)) known.unshift(polluters);
    failure.rerun = verdict !== "unknown";
    failure.polluters = polluters.map(labelOf);
  }
}

export async function run(args: Args<typeof fixSyntax>, context: Context): Promise<Diagnosis> {
  const codebase = await openCodebase(context);
  const { suites, warnings } = await listSuites(context, codebase);
  if (suites.length === 0) throw noSuite();
  const last = args.restart ? null : readNote(codebase);
  const kept = last !== null && !last.closed;
  const note = kept ? last : await takeNote(context, codebase);
  saveNote(codebase, note);

  const runs: SuiteRun[] = [];
  const found = new Map<TestResult, Failure>();
  const complete = await withBench(context, codebase, "test-fix", args, async (bench) => {
    runs.push(...(await runSuites(bench, suites)));
    for (const each of runs)
      for (const test of each.tests.filter(hasFailed)) found.set(test, describe(codebase, each, test));
    for (const each of runs) await refine(bench, each, found);
    return true;
  });
  const failures = [...found.values()].sort((one, other) => causes.indexOf(one.cause) - causes.indexOf(other.cause));
  const tests = runs.flatMap((each) => each.tests);
  const failed = tests.filter(hasFailed);
  if (runs.length > 0) {
    const isEmpty = tests.every(({ status }) => status === "skipped");
    // With nothing to fix, no check will follow to close the note.
    note.closed = note.results === null && failed.length === 0;
    if (note.results === null)
      note.partial = runs.some(({ cutShort, suite, tests: [first] }) => cutShort || first?.file === suite.folder);
    note.results ??= tests.map(({ file, path, status }) => ({ file, path, status }));
    note.failing = failed.map(labelOf);
    const flaky = failures.filter(({ cause }) => cause === "flaky").map(({ test }) => test);
    note.flaky = [...new Set([...note.flaky, ...flaky])];
    saveNote(codebase, note);
    if (isEmpty) throw new Problem("No test ran.", "Check what the test command and the runner's config select.");
  }
  const described = failed.map(({ file, path, message, details }) => ({
    file,
    name: path.join(" > "),
    message,
    details,
  }));
  return {
    complete: complete ?? false,
    note: { takenAt: note.takenAt, kept },
    totals: runs.length > 0 ? totalsOf(tests) : null,
    failures,
    advice: runs.length > 0 ? await adviceFor(codebase, described) : [],
    warnings: [...warnings, ...runs.flatMap(warningsOf)],
  };
}
