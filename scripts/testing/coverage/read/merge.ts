import type { Figures, FileCoverage, Ratio } from "./coverage.ts";
import { byLine, lineNumbers, type Tally, union } from "./marks.ts";
import type { FileRecord } from "./recorder.ts";

/** A record, with what its report says about all of its files. */
export interface Contribution {
  record: FileRecord;
  report: { format: string; hasBranches: boolean; hasStatements: boolean };
}

export function sum(ratios: (Ratio | null)[]): Ratio | null {
  let all: Ratio | null = null;
  for (const ratio of ratios) {
    if (!ratio) continue;
    all ??= { covered: 0, total: 0 };
    all.covered += ratio.covered;
    all.total += ratio.total;
  }
  return all;
}

/** One tally for each format, because ids mean nothing across formats. */
function byFormat(parts: Contribution[], kind: "branches" | "statements"): Tally[] {
  const only = parts.length === 1 ? parts[0]?.record[kind] : undefined;
  if (only !== undefined) return only ? [only] : [];
  const formats = new Map<string, Tally[]>();
  for (const { record, report } of parts) {
    const tally = record[kind];
    if (tally && !formats.get(report.format)?.push(tally)) formats.set(report.format, [tally]);
  }
  return [...formats.values()].flatMap((tallies) => union(tallies) ?? []);
}

const ratioOf = (tallies: Tally[]) => sum(tallies.length > 1 ? byLine(tallies) : tallies) ?? { covered: 0, total: 0 };

export function mergeFile(path: string, matched: boolean, parts: Contribution[]): FileCoverage {
  const lines = union(parts.map(({ record }) => record.lines).filter((tally) => tally !== null));
  const branches = byFormat(parts, "branches");
  return {
    path,
    matched,
    lines: { covered: lines?.covered ?? 0, total: lines?.total ?? 0 },
    branches: parts.some(({ report }) => report.hasBranches) ? ratioOf(branches) : null,
    statements: parts.some(({ report }) => report.hasStatements) ? ratioOf(byFormat(parts, "statements")) : null,
    detail() {
      return { ...lineNumbers(lines), branches: byLine(branches) };
    },
  };
}

export function totalsOf(files: Figures[]): Figures {
  const total = (kind: keyof Figures) => sum(files.map((file) => file[kind]));
  return { lines: total("lines"), branches: total("branches"), statements: total("statements") };
}
