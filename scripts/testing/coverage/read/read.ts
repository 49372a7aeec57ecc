import type { Context } from "../../../core/context.ts";
import type { Coverage, ReportFile } from "./coverage.ts";
import { type Contribution, mergeFile, totalsOf } from "./merge.ts";
import { type FileIndex, indexFiles, type Repository } from "./paths/files.ts";
import { matchPaths } from "./paths/match.ts";
import { folderOf, isWithin, tidy, under } from "./paths/spelling.ts";
import type { SourceName } from "./recorder.ts";
import { readReport } from "./report.ts";
import { type Dated, staleFiles } from "./stale.ts";

interface Source {
  path: string;
  candidates: string[];
  parts: Contribution[];
}

function fromRoot(index: FileIndex, report: string): string | undefined {
  const path = tidy(report);
  const root = index.roots.find((root) => isWithin(root, path));
  return root === undefined ? undefined : path.slice(root.length + 1);
}

/** What makes two records the same file, when the repository does not have it. */
function identity({ path, roots, module = "" }: SourceName, base = ""): string {
  const start = roots?.length === 1 ? under(base, tidy(roots[0] as string)) : base;
  return `${module}\0${under(start, tidy(path))}`;
}

const inOrder = (one: { path: string }, other: { path: string }) => +(one.path > other.path) - +(one.path < other.path);

/** Reads reports of any formats, maps their paths to the repository's files, and merges them by file. */
export async function readReports(context: Context, repository: Repository, reports: ReportFile[]): Promise<Coverage> {
  const index = indexFiles(repository);
  const names = new Map<string, number>();
  const sources = new Map<string, Source>();
  const read: Coverage["reports"] = [];
  const dated: Dated[] = [];
  for (const file of reports) {
    const inside = fromRoot(index, file.path);
    const path = inside ?? file.path;
    context.progress(`Reading ${path}`);
    const { format, records, saved, measured } = await readReport(file.path, path, names);
    read.push({ path, format, hasLineData: records.length > 0 });
    const hasBranches = records.some(({ branches }) => branches);
    const report = { format, hasBranches, hasStatements: records.some(({ statements }) => statements) };
    const base = file.base === undefined ? undefined : tidy(file.base).replace(/\/$/, "");
    const matches = matchPaths(index, { base, folder: inside && folderOf(inside) }, records);
    const files = new Set<string>();
    dated.push({ listed: inside && index.find(inside, false), saved, measured, files });
    for (const [at, record] of records.entries()) {
      const candidates = matches[at] ?? [];
      const match = candidates.length === 1 ? candidates[0] : undefined;
      if (match) files.add(match);
      const key = match ?? identity(record, base);
      const source = sources.get(key) ?? { path: match ?? record.path, candidates, parts: [] };
      source.parts.push({ record, report });
      sources.set(key, source);
    }
  }
  const all = [...sources.values()].sort(inOrder);
  const files = all.map(({ path, candidates, parts }) => mergeFile(path, candidates.length === 1, parts));
  return {
    reports: read,
    totals: totalsOf(files),
    files,
    unmatched: [...new Set(all.filter(({ candidates }) => candidates.length === 0).map(({ path }) => path))],
    ambiguous: all
      .filter(({ candidates }) => candidates.length > 1)
      .map(({ path, candidates }) => ({ path, candidates })),
    stale: await staleFiles(context, repository.root, dated),
  };
}
