import type { CoverageResult, Gap, JudgedFile, Risk } from "../../../scripts/testing/coverage/result.ts";

export const business: Risk = { class: "business", target: 85, inferred: true, reason: "default" };

export const judged = (path: string, covered: number, total: number, rest: Partial<JudgedFile> = {}): JudgedFile => ({
  path,
  matched: true,
  lines: { covered, total },
  branches: null,
  statements: null,
  risk: business,
  acceptedLines: 0,
  belowTarget: covered * 100 < total * 85,
  ...rest,
});

export const gap = (path: string, rest: Partial<Gap> = {}): Gap => ({
  path,
  line: 3,
  lastLine: 5,
  kind: "lines",
  function: "pay",
  lines: 3,
  code: "charge()",
  risk: business,
  churn: 1,
  bugs: [],
  ...rest,
});

export const run = (result: "failed" | "broken", failingTests: string[] = []) => ({
  folder: "web",
  tool: "vitest",
  command: "vitest run",
  result,
  failingTests,
  output: null,
});

/** A result whose figures add up from these files. */
export function resultOf(
  files: JudgedFile[],
  rest: Partial<CoverageResult> = {},
  scope: string | null = null,
): CoverageResult {
  const sum = (key: "covered" | "total") => files.reduce((all, { lines }) => all + (lines?.[key] ?? 0), 0);
  const totals = { lines: { covered: sum("covered"), total: sum("total") }, branches: null, statements: null };
  return {
    reports: [{ path: "lcov.info", format: "lcov", hasLineData: true }],
    totals,
    unmatched: [],
    ambiguous: [],
    stale: [],
    complete: true,
    runs: [],
    missingTools: [],
    scope: { ...totals, path: scope },
    files,
    unreported: [],
    diff: null,
    gaps: [],
    gapFilesLeftOut: 0,
    accepted: [],
    bugs: [],
    estimate: null,
    advice: [],
    failures: [],
    warnings: [],
    commit: "0123456789abcdef0123456789abcdef01234567",
    trend: null,
    written: [],
    ...rest,
  };
}

/** A result with each of these texts in every place that a repository, a report or a user fills. */
export function resultSaying(texts: string[]): CoverageResult {
  const each = <Item>(make: (text: string) => Item) => texts.map(make);
  const [first = ""] = texts;
  const changed = { covered: 0, total: 1, changedLines: [1], uncoveredLines: [1], risk: business, belowTarget: true };
  return resultOf(
    each((text) => judged(text, 1, 2)),
    {
      reports: each((path) => ({ path, format: "lcov", hasLineData: false })),
      complete: false,
      runs: [run("failed", texts), ...each((folder) => ({ ...run("broken"), folder }))],
      missingTools: each((text) => ({ folder: text, tool: "c8", install: text })),
      stale: texts,
      unmatched: texts,
      ambiguous: each((path) => ({ path, candidates: texts })),
      unreported: texts,
      diff: {
        base: first,
        mergeBase: null,
        covered: 0,
        total: 1,
        files: each((path) => ({ ...changed, path, reported: true })),
      },
      gaps: each((text) => gap(text, { function: text, code: text, bugs: [text] })),
      accepted: each((text) => ({ path: text, function: text, reason: text, line: null, lastLine: null })),
      bugs: each((text) => ({ path: text, line: 1, text, covered: false })),
      estimate: each((path) => ({ path, codeLines: 1, risk: business, churn: 1 })),
      failures: texts,
      warnings: texts,
      written: texts,
    },
    first,
  );
}
