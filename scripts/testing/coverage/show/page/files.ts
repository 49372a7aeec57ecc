import { printable } from "../../../../core/markup.ts";
import { resolveInside } from "../../../../core/repository.ts";
import { readText } from "../../../../core/text.ts";
import type { FileCoverage, Ratio } from "../../read/coverage.ts";
import type { ChangedFile, CoverageResult, JudgedFile } from "../../result.ts";
import { worstFirst } from "../order.ts";
import { percent, share } from "../percent.ts";
import { riskLabel, spans } from "../wording.ts";

/** In characters. They keep the page quick to open and small enough to attach. */
const limits = { file: 500_000, page: 10_000_000 };

interface Cell extends Ratio {
  text: string;
  share: number | null;
}

interface Source {
  text: string;
  covered: number[];
  uncovered: number[];
  partial: (Ratio & { line: number })[];
  changed: number[];
  accepted: { line: number; lastLine: number; reason: string }[];
  stale: boolean;
}

/** A row of the file table, as the page's script reads it. */
export interface PageFile {
  path: string;
  lines: Cell | null;
  branches: Cell | null;
  changed: Cell | null;
  risk: string;
  target: number | null;
  status: string;
  source: Source | null;
  /** Why there is no source. */
  note: string | null;
}

export const beyondLimit = "source beyond the page's limit";

function cell(ratio: Ratio | null | undefined): Cell | null {
  return ratio?.total
    ? { covered: ratio.covered, total: ratio.total, text: percent(ratio), share: share(ratio) }
    : null;
}

function status(file: JudgedFile, changed: ChangedFile | undefined): string {
  if (file.risk.target === null) return "excluded";
  if (changed?.belowTarget) return "change below target";
  if (file.belowTarget) return "below target";
  if (!file.matched) return "unmatched";
  return file.lines?.total ? "meets target" : "no lines";
}

function sourceText(root: string, path: string): string | null {
  try {
    return readText(resolveInside(root, path))?.text ?? null;
  } catch {
    return null;
  }
}

function unreportedRows({ diff, unreported }: CoverageResult): { changed: PageFile[]; others: PageFile[] } {
  const empty = { lines: null, branches: null, status: "in no report", source: null };
  const changed = (diff?.files ?? []).filter(({ reported }) => !reported);
  const listed = new Set(changed.map(({ path }) => path));
  return {
    changed: changed.map((file) => ({
      ...empty,
      path: printable(file.path),
      changed: cell(file),
      risk: riskLabel(file.risk),
      target: file.risk.target,
      note: `changed lines ${spans(file.uncoveredLines).replace(/^(.{40}.*?), .*/, "$1, …") || "none"}`,
    })),
    others: unreported
      .filter((path) => !listed.has(path))
      .map((path) => ({ ...empty, path: printable(path), changed: null, risk: "", target: null, note: null })),
  };
}

/** Changed files first, then the worst. Source is included in that order, until the page is full. */
export function pageFiles(root: string, result: CoverageResult, coverage: FileCoverage[]): PageFile[] {
  const details = new Map(coverage.filter(({ matched }) => matched).map((file) => [file.path, file]));
  const changes = new Map(result.diff?.files.map((file) => [file.path, file]));
  const stale = new Set(result.stale);
  let room = limits.page;

  const sourceOf = ({ path, matched }: JudgedFile): Source | string => {
    const file = details.get(path);
    if (!matched || !file) return "not matched to a file of the repository";
    if (room <= 0) return beyondLimit;
    const text = sourceText(root, path);
    if (text === null) return "source is missing, is not text, or lies outside the repository";
    if (text.length > limits.file) return "source too large to show";
    room -= text.length;
    const { covered, uncovered, branches } = file.detail();
    return {
      text: printable(text),
      covered,
      uncovered,
      partial: branches.filter((line) => line.covered < line.total),
      changed: changes.get(path)?.changedLines ?? [],
      accepted: result.accepted.flatMap(({ path: place, line, lastLine, reason }) =>
        place === path && line !== null ? [{ line, lastLine: lastLine ?? line, reason: printable(reason) }] : [],
      ),
      stale: stale.has(path),
    };
  };
  const toRow = (file: JudgedFile): PageFile => {
    const source = sourceOf(file);
    return {
      path: printable(file.path),
      lines: cell(file.lines),
      branches: cell(file.branches),
      changed: cell(changes.get(file.path)),
      risk: riskLabel(file.risk),
      target: file.risk.target,
      status: status(file, changes.get(file.path)),
      ...(typeof source === "string" ? { source: null, note: source } : { source, note: null }),
    };
  };

  const files = worstFirst(result.files, ({ lines }) => lines);
  const unreported = unreportedRows(result);
  const isChanged = ({ path }: JudgedFile): boolean => changes.has(path);
  return [
    ...unreported.changed,
    ...files.filter(isChanged).map(toRow),
    ...files.filter((file) => !isChanged(file)).map(toRow),
    ...unreported.others,
  ];
}
