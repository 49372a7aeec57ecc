import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { openCodebase } from "../codebase.ts";
import { type Cause, causeOf, causes, type Frame, frameOf } from "./causes.ts";
import type { fixSyntax } from "./commands.ts";
import { readNote, saveNote, takeNote } from "./note.ts";
import { adviceFor } from "./recipes/advice.ts";
import { type Finding, investigate } from "./reruns.ts";
import { hasFailed, labelOf, type Totals, totalsOf } from "./run/results.ts";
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

/** Once this many tests have failed steadily with one message at one place, the rest are taken to be like them. */
const enoughAlike = 2;

async function diagnose(bench: Bench, run: SuiteRun): Promise<Failure[]> {
  const failures: Failure[] = [];
  const steady = new Map<string, number>();
  for (const test of run.tests.filter(hasFailed)) {
    const cause = causeOf(test);
    const frame = frameOf(bench.codebase, run.suite.folder, test);
    const likeness = JSON.stringify([test.message.split("\n")[0], frame]);
    const alike = steady.get(likeness) ?? 0;
    const hangs = run.cutShort && test.kind === "timeout";
    const isPlain = test.path.length === 0 || cause === "missing-fixture" || hangs || alike >= enoughAlike;
    const { verdict, polluters }: Finding = isPlain
      ? { verdict: "unknown", polluters: [] }
      : await investigate(bench, run, test);
    if (verdict === "steady") steady.set(likeness, alike + 1);
    failures.push({
      test: labelOf(test),
      cause: verdict === "flaky" || verdict === "order-dependent" ? verdict : cause,
      message: test.message,
      frame,
      rerun: verdict !== "unknown",
      polluters: polluters.map(labelOf),
    });
  }
  return failures;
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
  const failures = await withBench(context, codebase, "test-fix", args, async (bench) => {
    runs.push(...(await runSuites(bench, suites)));
    const found: Failure[] = [];
    for (const each of runs) found.push(...(await diagnose(bench, each)));
    return found.sort((one, other) => causes.indexOf(one.cause) - causes.indexOf(other.cause));
  });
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
    const flaky = (failures ?? []).filter(({ cause }) => cause === "flaky").map(({ test }) => test);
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
    complete: failures !== null,
    note: { takenAt: note.takenAt, kept },
    totals: runs.length > 0 ? totalsOf(tests) : null,
    failures: failures ?? [],
    advice: failures ? await adviceFor(codebase, described) : [],
    warnings: [...warnings, ...runs.flatMap(warningsOf)],
  };
}
