import { clip, count } from "../../../core/words.ts";
import type { CoverageResult, Gap, Risk, Trend } from "../result.ts";
import { figure, movement } from "./percent.ts";

/** One entry for each failing test, or for a failed run that names none. */
export function failingTests({ runs }: CoverageResult): string[] {
  return runs
    .filter(({ result }) => result === "failed")
    .flatMap(({ failingTests, tool, folder }) =>
      failingTests.length > 0 ? failingTests : [`${tool} in ${folder || "."} failed without naming a test`],
    );
}

/** One sentence for each kind of reason not to trust the figures, naming at most `most` of its cases. */
export function doubts(result: CoverageResult, most: number): string[] {
  const about = (cause: string, cases: string[]): string[] => {
    const named = cases.slice(0, most).map((name) => clip(name, 100));
    const rest = cases.length > most ? ` and ${cases.length - most} more` : "";
    return cases.length > 0 ? [`${cause}: ${named.join(", ")}${rest}`] : [];
  };
  const broken = result.runs.filter((run) => run.result === "broken");
  return [
    ...(result.complete ? [] : ["Incomplete: time ran out before every tool had run. Run it again to go on."]),
    ...about(
      "Left out, because the tool gave no report",
      broken.map(({ tool, folder }) => `${tool} in ${folder || "."}`),
    ),
    ...about(
      "Not measured, because the coverage tool is not installed",
      result.missingTools.map(({ tool, folder }) => `${tool} in ${folder || "."}`),
    ),
    ...about(
      "Report with no line data",
      result.reports.filter(({ hasLineData }) => !hasLineData).map(({ path }) => path),
    ),
    ...about("Stale, because the source changed after the report was written", result.stale),
    ...about("Unmatched, because no file of the repository fits the path", result.unmatched),
    ...about(
      "Ambiguous, because several files fit the path",
      result.ambiguous.map(({ path }) => path),
    ),
  ];
}

export function scopeSummary({ scope, reports }: CoverageResult): string {
  if (reports.length === 0) return "Nothing was measured.";
  const lines = scope.lines?.total ? `Lines: ${figure(scope.lines)}.` : "Lines: no line data.";
  return scope.branches?.total ? `${lines} Branches: ${figure(scope.branches)}.` : lines;
}

export function diffSummary({ diff }: CoverageResult): string[] {
  if (!diff) return [];
  const base = clip(diff.base, 100);
  return [
    diff.total > 0 ? `Lines changed since ${base}: ${figure(diff)}.` : `No coverable line changed since ${base}.`,
  ];
}

export function trendSummary({ since, lines, branches }: Trend): string {
  const moves = [
    ...(lines === null ? [] : [`lines ${movement(lines)}`]),
    ...(branches === null ? [] : [`branches ${movement(branches)}`]),
  ];
  const commit = since.commit ? ` (${since.commit.slice(0, 7)})` : "";
  return `Since ${since.date}${commit}: ${moves.join(", ") || "nothing to compare"}.`;
}

export const riskLabel = (risk: Risk): string => (risk.inferred ? `${risk.class} (inferred)` : risk.class);

export function gapSummary({ kind, lines }: Gap): string {
  if (kind === "branch") return "a branch never taken";
  return kind === "unreported" ? `${count(lines, "line")} in no report` : `${count(lines, "line")} never run`;
}

export const span = (line: number, lastLine: number): string => (lastLine > line ? `${line}-${lastLine}` : `${line}`);

/** `[1, 2, 3, 7]` is "1-3, 7". */
export function spans(lines: number[]): string {
  const runs: [number, number][] = [];
  for (const line of lines) {
    const last = runs.at(-1);
    if (last?.[1] === line - 1) last[1] = line;
    else runs.push([line, line]);
  }
  return runs.map(([line, lastLine]) => span(line, lastLine)).join(", ");
}
