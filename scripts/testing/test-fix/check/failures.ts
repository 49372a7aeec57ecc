// What became of the failures: mended, recorded as bugs in the source, or neither.
import { clip } from "../../../core/words.ts";
import { frameOf } from "../causes.ts";
import type { Bug, Note } from "../note.ts";
import { failsAgain } from "../reruns.ts";
import { hasFailed, labelOf } from "../run/results.ts";
import type { Bench, SuiteRun } from "../run/run.ts";
import { quoted, type Weakening } from "./weakening.ts";

export interface ReportedBug extends Bug {
  mended: boolean;
}

export async function judgeFailures(
  bench: Bench,
  runs: SuiteRun[],
  note: Note,
  changedSources: string[],
): Promise<{ weakenings: Weakening[]; bugs: ReportedBug[] }> {
  const weakenings: Weakening[] = [];
  const failing = new Set<string>();
  for (const run of runs) {
    if (run.cutShort) {
      const what = "the run ended early, so some tests have no result";
      weakenings.push({ kind: "failing", path: run.suite.folder, line: null, what });
    }
    for (const test of run.tests) {
      const label = labelOf(test);
      const isFlaky = test.status === "passed" && note.flaky.includes(label) && (await failsAgain(bench, run, test));
      if (!hasFailed(test) && !isFlaky) continue;
      failing.add(label);
      if (note.bugs.some((bug) => bug.test === label)) continue;
      const frame = frameOf(bench.codebase, run.suite.folder, test);
      const name = test.path.length > 0 ? `${quoted(test)}: ` : "";
      const what = name + (isFlaky ? "it is still flaky" : clip(test.message, 160));
      weakenings.push({ kind: "failing", path: test.file, line: frame?.path === test.file ? frame.line : null, what });
    }
  }

  const passing = new Set(runs.flatMap(({ tests }) => tests.filter(({ status }) => status === "passed").map(labelOf)));
  const bugs = note.bugs.map((bug) => {
    const path = bug.source.replace(/:\d+$/, "");
    const passes = !failing.has(bug.test) && [...passing].some((label) => `${label} > `.startsWith(`${bug.test} > `));
    const mended = passes && changedSources.includes(path);
    if (!mended && !failing.has(bug.test)) {
      const what = `${bug.test} no longer fails, though ${passes ? "this file was not mended" : "it does not pass"}`;
      weakenings.push({ kind: "bug-hidden", path, line: Number(bug.source.slice(path.length + 1)), what });
    }
    return { ...bug, mended };
  });
  return { weakenings, bugs };
}
