import type { Context } from "../../../core/context.ts";
import type { Coverage, ReportFile } from "./coverage.ts";
import { mergeFile, totalsOf } from "./merge.ts";
import { indexFiles, type Repository } from "./paths/files.ts";
import { matchPaths } from "./paths/match.ts";
import { folderOf, tidy } from "./paths/spelling.ts";
import { readReport } from "./report.ts";
import { groupBySource, type Placed } from "./sources.ts";
import { type Dated, staleFiles } from "./stale.ts";

const mostCandidates = 20;

/** Reads reports of any formats, maps their paths to the repository's files, and merges them by file. */
export async function readReports(
  context: Context,
  repository: Repository,
  reports: ReportFile[],
  mayBeStale: (path: string) => boolean = () => true,
): Promise<Coverage> {
  const index = indexFiles(repository);
  const names = new Map<string, number>();
  const read: Coverage["reports"] = [];
  const placed: Placed[] = [];
  const dated: Dated[] = [];
  for (const file of reports) {
    const inside = index.fromRoot(tidy(file.path));
    const path = inside ?? file.path;
    context.progress(`Reading ${path}`);
    const { format, records, saved, measured } = await readReport(file.path, path, names);
    read.push({ path, format, hasLineData: records.length > 0 });

    const hasBranches = records.some(({ branches }) => branches);
    const report = { format, hasBranches, hasStatements: records.some(({ statements }) => statements) };
    const base = file.base && tidy(file.base).replace(/\/$/, "");
    const matches = matchPaths(index, { base, folder: inside && folderOf(inside) }, records);
    records.forEach((record, at) => {
      placed.push({ record, report, candidates: matches[at] ?? [], base: base ?? "" });
    });
    const files = new Set(
      matches
        .filter(({ length }) => length === 1)
        .map(([match]) => match as string)
        .filter(mayBeStale),
    );
    dated.push({ listed: inside && index.find(inside, false), saved, measured, files });
  }
  const sources = groupBySource(placed);
  const files = sources.map(({ path, candidates, parts }) => mergeFile(path, candidates.length === 1, parts));
  return {
    reports: read,
    totals: totalsOf(files),
    files,
    unmatched: sources.filter(({ candidates }) => candidates.length === 0).map(({ path }) => path),
    ambiguous: sources
      .filter(({ candidates }) => candidates.length > 1)
      .map(({ path, candidates }) => ({ path, candidates: candidates.slice(0, mostCandidates) })),
    stale: await staleFiles(context, repository.root, dated),
  };
}
