import type { Ratio } from "../read/coverage.ts";

/** Rounds down, so that a figure never seems to reach a target that it misses. 0 of 0 has no figure. */
export function percent(ratio: Ratio | null): string {
  if (!ratio || ratio.total === 0) return "n/a";
  if (ratio.covered === 0) return "0%";
  if (ratio.covered === ratio.total) return "100%";
  const tenths = Math.floor((ratio.covered * 1000) / ratio.total);
  return tenths === 0 ? "<0.1%" : `${(tenths / 10).toFixed(1)}%`;
}

/** In percent, to sort and subtract by. */
export function share(ratio: Ratio | null): number | null {
  return ratio && ratio.total > 0 ? (ratio.covered * 100) / ratio.total : null;
}

/** Such as "87.5% (7 of 8)". */
export function figure(ratio: Ratio | null): string {
  return ratio && ratio.total > 0 ? `${percent(ratio)} (${ratio.covered} of ${ratio.total})` : "n/a";
}

/** A change in percentage points, such as "up 1.5 points". */
export function movement(points: number): string {
  if (points === 0) return "unchanged";
  const size = Math.abs(points) < 0.05 ? "less than 0.1" : Math.abs(points).toFixed(1);
  return `${points > 0 ? "up" : "down"} ${size} points`;
}
