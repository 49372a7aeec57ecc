import type { FileCoverage, LineDetail, Ratio } from "../read/coverage.ts";
import { sum } from "../read/merge.ts";
import type { AcceptedGap, ChangedFile, JudgedFile, Risk } from "../result.ts";
import type { Wanting } from "./gaps.ts";
import { isBelow } from "./risk.ts";
import { codeLines, type Sources } from "./sources.ts";

/** A file in the scope. Without `coverage`, no report mentions it. */
export interface Subject {
  path: string;
  risk: Risk;
  coverage?: FileCoverage;
  accepted: AcceptedGap[];
}

const missing = (ratio: Ratio | null | undefined): number => (ratio ? ratio.total - ratio.covered : 0);

const isAccepted = ({ accepted }: Subject, at: number): boolean =>
  accepted.some(({ line, lastLine }) => (line ?? 0) <= at && at <= (lastLine ?? 0));

function detailOf({ path, coverage }: Subject, sources: Sources): LineDetail {
  return coverage?.detail() ?? { covered: [], uncovered: codeLines(path, sources.lines(path)), branches: [] };
}

export function judgeFile(
  subject: Subject,
  { path, matched, lines, branches, statements, detail }: FileCoverage,
): JudgedFile {
  const { risk } = subject;
  const known = subject.accepted.length > 0 ? detail() : undefined;
  const acceptedLines = known?.uncovered.filter((line) => isAccepted(subject, line)).length ?? 0;
  const acceptedBranches = missing(
    sum(known?.branches.filter(({ line }) => isAccepted(subject, line) || isAccepted(subject, line + 1)) ?? []),
  );
  const belowTarget = isBelow(risk, lines ?? statements, acceptedLines) || isBelow(risk, branches, acceptedBranches);
  return { path, matched, lines, branches, statements, risk, acceptedLines, belowTarget };
}

/** `changed` is null when the whole file is new. */
export function judgeChange(subject: Subject, changed: Set<number> | null, sources: Sources): ChangedFile {
  const detail = detailOf(subject, sources);
  const [covered = [], uncoveredLines = []] = [detail.covered, detail.uncovered].map((lines) =>
    lines.filter((line) => changed?.has(line) ?? true),
  );
  const ratio = { covered: covered.length, total: covered.length + uncoveredLines.length };
  const excused = uncoveredLines.filter((line) => isAccepted(subject, line)).length;
  const changedLines = [...covered, ...uncoveredLines].sort((one, other) => one - other);
  const { path, risk } = subject;
  return {
    path,
    reported: subject.coverage !== undefined,
    ...ratio,
    changedLines,
    uncoveredLines,
    risk,
    belowTarget: isBelow(risk, ratio, excused),
  };
}

/** The part of a file that gaps are made from, or nothing when it lacks nothing. */
export function wanting(subject: Subject, changed: Set<number> | null | undefined, sources: Sources): Wanting[] {
  const { path, risk, coverage } = subject;
  const amount = coverage ? missing(coverage.lines) + missing(coverage.branches) : 1;
  if (amount === 0 || coverage?.matched === false) return [];
  const counts = (line: number): boolean => (changed?.has(line) ?? true) && !isAccepted(subject, line);
  const detail = (): LineDetail => {
    const { covered, uncovered, branches } = detailOf(subject, sources);
    return {
      covered: [...covered, ...uncovered.filter((line) => !counts(line))].sort((one, other) => one - other),
      uncovered: uncovered.filter(counts),
      branches: branches.filter(({ line }) => counts(line) && !isAccepted(subject, line + 1)),
    };
  };
  return [{ path, risk, isReported: coverage !== undefined, missing: amount, detail }];
}
