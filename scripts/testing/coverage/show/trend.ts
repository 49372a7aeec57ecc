import type { Ratio } from "../read/coverage.ts";
import type { CoverageResult, Trend } from "../result.ts";
import { share } from "./percent.ts";
import { isWhole, type Measurement, measurementOf, type Snapshot, savedReports } from "./saved.ts";

/** With `--diff` only the changed packages run, and their figures are not those of the whole. */
function samePackages(one: Measurement, other: Measurement): boolean {
  if (one.packages.length > 0 && other.packages.length > 0)
    return one.packages.join("\n") === other.packages.join("\n");
  const [{ packages }, { files }] = one.packages.length > 0 ? [one, other] : [other, one];
  if (packages.length === 0) return true;
  const holds = (folder: string, path: string): boolean => folder === "." || path.startsWith(`${folder}/`);
  return (
    files.every(([path]) => packages.some((folder) => holds(folder, path))) &&
    packages.every((folder) => files.some(([path]) => holds(folder, path)))
  );
}

function isAlike(saved: Measurement, now: Measurement): boolean {
  if (!saved.whole || !saved.lines?.total || !samePackages(saved, now)) return false;
  const paths = new Set(now.files.map(([path]) => path));
  return saved.files.some(([path]) => paths.has(path));
}

/** The saved reports that measured what this run did, newest first. */
export function* comparableReports(root: string, result: CoverageResult): Generator<Snapshot & { path: string }> {
  let now: Measurement | undefined;
  for (const saved of savedReports(root, result.scope.path)) {
    now ??= measurementOf(result);
    if (isAlike(saved, now)) yield saved;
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
