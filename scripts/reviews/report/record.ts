// A report carries its own findings, so that the summary and the marks of `list` hold on a teammate's fresh clone.
import { existsSync, readdirSync } from "node:fs";
import { z } from "zod";
import { findBlock } from "../../core/changes/block.ts";
import { readOriginal } from "../../core/changes/plan.ts";
import { inertJson } from "../../core/markup.ts";
import { Problem } from "../../core/problem.ts";
import { resolveInside } from "../../core/repository.ts";
import type { Desk } from "../desk.ts";

const findingSchema = z.object({
  thread: z.string(),
  category: z.string(),
  summary: z.string(),
  reviewer: z.string(),
  file: z.string().nullable(),
  line: z.int().nullable(),
  url: z.string(),
});

const recordSchema = z.object({
  version: z.literal(1),
  repository: z.string(),
  /** Null in the summary, which has no findings of its own. */
  number: z.int().nullable(),
  title: z.string(),
  url: z.string(),
  /** When the threads that it was made from were first seen as they are, and their digest. */
  fetchedAt: z.string(),
  digest: z.string(),
  threads: z.int(),
  patches: z.object({ proposed: z.int(), taken: z.int(), unknown: z.int() }),
  findings: z.array(findingSchema),
});

export type Finding = z.infer<typeof findingSchema>;
export type ReportRecord = z.infer<typeof recordSchema>;

export const blockName = "review";
export const fileNameOf = (number: number | null): string => (number === null ? "summary.md" : `pr-${number}.md`);
export const recordLine = (record: ReportRecord): string => `<!-- groundwork:findings ${inertJson(record)} -->`;

/** The record in a report's text, and the number of its line from zero. Null for a file that is no report. */
export function recordIn(
  path: string,
  text: string,
): { record: ReportRecord; at: number; begin: number; end: number } | null {
  const block = findBlock(path, text, blockName);
  if (!block) return null;
  // The last one, since a quoted patch above it may hold anything.
  const lines = text.split("\n");
  const at = lines.findLastIndex(
    (line, place) => place > block.begin && place < block.end && line.startsWith("<!-- groundwork:findings "),
  );
  try {
    const record = recordSchema.parse(JSON.parse(/\{.*\}/.exec(lines[at] ?? "")?.[0] ?? ""));
    return { record, at, begin: block.begin, end: block.end };
  } catch {
    throw new Problem(
      `${path}:${(at < 0 ? block.end : at) + 1}: the comment with this report's findings is damaged, gone or from a newer Groundwork.`,
      "Restore it from git, update Groundwork, or move the file away.",
    );
  }
}

export function readReport({ repository, reports, name }: Desk, number: number): ReportRecord | null {
  const { path, text } = readOriginal(repository.root, `${reports}/${fileNameOf(number)}`);
  const record = text === null ? null : (recordIn(path, text)?.record ?? null);
  if (!record || record.repository.toLowerCase() === name.toLowerCase()) return record;
  throw new Problem(
    `${path} is about ${record.repository}, not ${name}.`,
    "Set another `reviews.folder` in the config.",
  );
}

export function readReports(desk: Desk): ReportRecord[] {
  const folder = resolveInside(desk.repository.root, desk.reports);
  const numbers = (existsSync(folder) ? readdirSync(folder) : []).flatMap(
    (name) => /^pr-([1-9]\d*)\.md$/.exec(name)?.[1] ?? [],
  );
  return numbers.flatMap((number) => readReport(desk, Number(number)) ?? []);
}
