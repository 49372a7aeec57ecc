import { clip } from "../../../core/words.ts";
import { boost } from "../../churn.ts";
import type { LineDetail } from "../read/coverage.ts";
import type { Bug, Gap, Risk } from "../result.ts";
import { weights } from "./risk.ts";
import { functionAt, type Sources } from "./sources.ts";

/** One file that has something uncovered in the scope. */
export interface Wanting {
  path: string;
  risk: Risk;
  isReported: boolean;
  /** About how much is missing, to choose the files that are looked into. */
  missing: number;
  /** Only what counts: within the change, and not accepted. `covered` is all of them, as they part two gaps. */
  detail(): LineDetail;
}

/** Naming a gap's function takes a parse of its file. */
const mostFiles = 300;

const urgency = (risk: Risk, churn: number, lines: number): number => weights[risk.class] * boost(churn) * boost(lines);

/** Runs of uncovered lines, each within one function. */
async function gapsIn(file: Wanting, sources: Sources): Promise<Omit<Gap, "churn" | "bugs">[]> {
  const { path, risk } = file;
  const { covered, uncovered, branches } = file.detail();
  const partial = branches.filter((each) => each.covered < each.total && !uncovered.includes(each.line));
  if (uncovered.length + partial.length === 0) return [];
  const spans = await sources.functions(path);
  const open = (line: number, kind: Gap["kind"]): Omit<Gap, "churn" | "bugs"> => {
    const code = clip(sources.lines(path)[line - 1] ?? "", 100);
    return { path, line, lastLine: line, kind, function: functionAt(spans, line)?.name ?? null, lines: 1, code, risk };
  };

  const gaps: Omit<Gap, "churn" | "bugs">[] = [];
  let passed = 0;
  for (const line of uncovered) {
    const last = gaps.at(-1);
    while ((covered[passed] ?? line) < (last?.lastLine ?? line)) passed++;
    const isParted = (covered[passed] ?? line) < line || (functionAt(spans, line)?.name ?? null) !== last?.function;
    if (last && !isParted) Object.assign(last, { lastLine: line, lines: last.lines + 1 });
    else gaps.push(open(line, file.isReported ? "lines" : "unreported"));
  }
  // A branch that leads into a gap just below it is that same gap.
  const starts = new Set(gaps.map(({ line }) => line));
  return [...gaps, ...partial.filter(({ line }) => !starts.has(line + 1)).map(({ line }) => open(line, "branch"))];
}

/** Known bugs first, then by risk, churn and size. */
export async function rankGaps(
  files: Wanting[],
  sources: Sources,
  churns: Map<string, number>,
  bugs: Bug[],
): Promise<{ gaps: Gap[]; gapFilesLeftOut: number }> {
  const churnOf = (path: string): number => churns.get(path) ?? 0;
  const buggy = new Set(bugs.map(({ path }) => path));
  const ranked = files
    .map((file) => ({
      file,
      score: urgency(file.risk, churnOf(file.path), file.missing) + (buggy.has(file.path) ? 1e6 : 0),
    }))
    .sort((one, other) => other.score - one.score);
  const gaps: Gap[] = [];
  for (const { file } of ranked.slice(0, mostFiles)) {
    for (const gap of await gapsIn(file, sources)) {
      const own = bugs.filter(({ path, line }) => path === gap.path && gap.line <= line && line <= gap.lastLine);
      gaps.push({ ...gap, churn: churnOf(gap.path), bugs: own.map(({ text }) => text) });
    }
  }
  const score = ({ risk, churn, lines, kind }: Gap): number => urgency(risk, churn, kind === "branch" ? 0 : lines);
  gaps.sort(
    (one, other) =>
      other.bugs.length - one.bugs.length ||
      score(other) - score(one) ||
      (one.path === other.path ? one.line - other.line : one.path < other.path ? -1 : 1),
  );
  return { gaps, gapFilesLeftOut: Math.max(0, files.length - mostFiles) };
}
