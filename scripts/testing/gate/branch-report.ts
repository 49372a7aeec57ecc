import { clip, count, firstOf } from "../../core/words.ts";
import { outOfTime } from "../mutation/faults.ts";
import type { BranchRuling } from "./branch.ts";
import { tallyOf } from "./report.ts";
import { verdictNames } from "./verdicts.ts";

export function renderBranch({ base, complete, tests, unjudged, warnings }: BranchRuling): string {
  if (!complete) return outOfTime;
  const files = new Set(tests.map(({ testFile }) => testFile));
  const headline =
    tests.length === 0
      ? `Found no new test since ${base}. Nothing was judged.`
      : `${count(tests.length, "new test")} in ${count(files.size, "file")} since ${base}: ${tallyOf(tests)}`;
  const listed = verdictNames
    .filter((verdict) => verdict !== "keep")
    .flatMap((verdict) => {
      const entries = tests
        .filter((test) => test.verdict === verdict)
        .map(
          ({ testFile, line, name, evidence }) =>
            `${verdict.padEnd(9)}  ${testFile}:${line} ${clip(name, 80)}\n${" ".repeat(11)}${clip(evidence, 160)}`,
        );
      return firstOf(entries, verdict === "hollow" ? 12 : 5, `${verdict}; --json lists all`);
    });
  const problems = unjudged.map(({ testFile, problem }) => `Not judged: ${testFile}. ${clip(problem, 400)}`);
  return [headline, ...firstOf(problems, 4), ...listed, ...firstOf(warnings, 3)].join("\n");
}
