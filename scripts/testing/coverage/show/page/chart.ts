import type { Ratio } from "../../read/coverage.ts";
import { share } from "../percent.ts";

export interface Point {
  label: string;
  lines: Ratio | null;
  branches: Ratio | null;
}

const plot = { left: 48, right: 630, top: 12, bottom: 162 };

/** Oldest first and evenly spaced. The two series differ by dash and by marker, so neither needs its colour. */
export function trendChart(points: Point[]): string {
  const shares = points.flatMap(({ lines, branches }) => [share(lines), share(branches)]).filter((at) => at !== null);
  const high = Math.min(100, Math.floor(Math.max(...shares) / 10) * 10 + 10);
  const low = Math.min(high - 10, Math.floor(Math.min(...shares) / 10) * 10);
  const x = (at: number): number =>
    Math.round(plot.left + 10 + (at * (plot.right - plot.left - 20)) / (points.length - 1));
  const y = (value: number): number =>
    Math.round(plot.bottom - ((value - low) * (plot.bottom - plot.top)) / (high - low));
  const marker = (name: string, left: number, top: number): string =>
    name === "lines"
      ? `<circle cx="${left}" cy="${top}" r="4"/>`
      : `<rect x="${left - 3.5}" y="${top - 3.5}" width="7" height="7"/>`;

  const grid = [low, (low + high) / 2, high].map(
    (value) =>
      `<path class="grid" d="M${plot.left} ${y(value)}H${plot.right}"/>` +
      `<text x="${plot.left - 8}" y="${y(value) + 4}" text-anchor="end">${value}%</text>`,
  );
  const series = (["lines", "branches"] as const).map((name, order) => {
    const places = points.flatMap((point, at) => {
      const value = share(point[name]);
      return value === null ? [] : [[x(at), y(value)] as const];
    });
    if (places.length === 0) return "";
    const markers = places.slice(places.length > 40 ? -1 : 0).map(([left, top]) => marker(name, left, top));
    const keyTop = plot.top + 10 + order * 22;
    return (
      `<g class="${name}"><polyline points="${places.join(" ")}"/>${markers.join("")}` +
      `<polyline points="650,${keyTop} 686,${keyTop}"/>${marker(name, 668, keyTop)}` +
      `<text x="694" y="${keyTop + 4}">${name}</text></g>`
    );
  });
  return `<svg viewBox="0 0 760 190" role="img" aria-label="Coverage by report. The table below has the figures.">
${grid.join("")}${series.join("")}
<text x="${plot.left}" y="184">${points[0]?.label}</text>
<text x="${plot.right}" y="184" text-anchor="end">${points.at(-1)?.label}</text></svg>`;
}
