import type { Ratio } from "../read/coverage.ts";
import type { CoverageResult, Trend } from "../result.ts";
import { share } from "./percent.ts";
import { type Snapshot, savedReports } from "./saved.ts";
import { isWhole } from "./wording.ts";

/**
 * The saved reports that measured what this run did, newest first. One with no file in common was of something else,
 * such as another package's report.
 */
export function* comparableReports(root: string, result: CoverageResult): Generator<Snapshot & { path: string }> {
  let paths: Set<string> | undefined;
  for (const saved of savedReports(root, result.scope.path)) {
    paths ??= new Set(result.files.map(({ path }) => path));
    if (saved.whole && saved.lines?.total && saved.files.some(([path]) => paths?.has(path))) yield saved;
  }
}

function points(before: Ratio | null, after: Ratio | null): number | null {
  const [from, to] = [share(before), share(after)];
  if (from === null || to === null) return null;
  // A real change never rounds to none.
  return Math.sign(to - from) * Math.max(0.01, Math.round(Math.abs(to - from) * 100) / 100);
}

/** Rounded down as `percent` does, so that both show one figure. */
function rounded({ covered, total }: Ratio): number {
  return covered === 0 ? 0 : Math.max(0.01, Math.floor((covered * 1000) / total) / 10);
}

/** The change since the last comparable saved report. */
export function readTrend(root: string, result: CoverageResult): Trend | null {
  if (!isWhole(result) || !result.scope.lines?.total) return null;
  const [last] = comparableReports(root, result);
  if (!last) return null;
  const earlier = new Map(last.files.map(([path, covered, total]) => [path, { covered, total }]));
  const files = result.files.flatMap(({ path, lines, risk }) => {
    const before = earlier.get(path);
    if (!before?.total || !lines?.total || risk.class === "excluded") return [];
    return rounded(before) === rounded(lines) ? [] : [{ path, before: rounded(before), after: rounded(lines) }];
  });
  return {
    since: { date: last.time.slice(0, 10), commit: last.commit, path: last.path },
    lines: points(last.lines, result.scope.lines),
    branches: points(last.branches, result.scope.branches),
    files: files.sort((one, other) => one.after - one.before - (other.after - other.before)),
  };
}
