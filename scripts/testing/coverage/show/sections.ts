import { code, prose, row } from "../../../core/markup.ts";
import { count } from "../../../core/words.ts";
import type { CoverageResult, Risk } from "../result.ts";
import { worstFirst } from "./order.ts";
import { figure } from "./percent.ts";
import {
  diffSummary,
  doubts,
  failingTests,
  gapSummary,
  riskLabel,
  scopeSummary,
  span,
  spans,
  trendSummary,
} from "./wording.ts";

/** A part of a Markdown report. Its rows come worst first, so that it can be cut from the end. */
export interface Section {
  head: string[];
  rows: string[];
  /** How many more there are than `rows`. */
  unlisted?: string;
  /** It is short whatever the input, and too important to cut. */
  whole?: boolean;
}

const list = (title: string, items: string[]): Section => ({
  head: [`### ${title}`, ""],
  rows: items.map((item) => `- ${item}`),
});

const table = (title: string, columns: string[], rows: string[][]): Section => ({
  head: [`### ${title}`, "", row(columns), row(columns.map(() => "---"))],
  rows: rows.map(row),
});

function target({ risk, belowTarget }: { risk: Risk; belowTarget: boolean }): string {
  if (risk.target === null) return "none";
  return belowTarget ? `**below ${risk.target}%**` : `${risk.target}%`;
}

function summary(result: CoverageResult): Section {
  const lines = [...diffSummary(result), scopeSummary(result), ...(result.trend ? [trendSummary(result.trend)] : [])];
  return {
    ...list(
      result.scope.path === null ? "Figures" : `Figures for ${code(result.scope.path)}`,
      lines.map((line) => prose(line)),
    ),
    whole: true,
  };
}

function changedFiles({ diff }: CoverageResult): Section {
  const files = worstFirst(diff?.files ?? [], (file) => file).filter(({ total }) => total > 0);
  return table(
    "Changed files",
    ["File", "Changed lines", "Uncovered", "Target", "Class"],
    files.map((file) => [
      code(file.path),
      figure(file),
      file.reported ? spans(file.uncoveredLines).replace(/^(.{40}.*?), .*/, "$1, …") : "all: in no report",
      target(file),
      riskLabel(file.risk),
    ]),
  );
}

function gaps(result: CoverageResult): Section {
  const rows = result.gaps.map((gap) => [
    code(`${gap.path}:${span(gap.line, gap.lastLine)}`),
    code(gap.function ?? "", 60),
    gap.bugs.length > 0 ? `${gapSummary(gap)}, **${count(gap.bugs.length, "known bug")}**` : gapSummary(gap),
    riskLabel(gap.risk),
  ]);
  return {
    ...table("Gaps, most urgent first", ["Where", "Function", "Gap", "Class"], rows),
    unlisted: result.gapFilesLeftOut > 0 ? `The gaps of ${count(result.gapFilesLeftOut, "more file")}` : undefined,
  };
}

function files(result: CoverageResult): Section {
  return table(
    "Files",
    ["File", "Lines", "Branches", "Target", "Class"],
    worstFirst(result.files, ({ lines }) => lines).map((file) => [
      file.matched ? code(file.path) : `${code(file.path)} (unmatched)`,
      file.acceptedLines > 0 ? `${figure(file.lines)}, ${file.acceptedLines} accepted` : figure(file.lines),
      figure(file.branches),
      target(file),
      riskLabel(file.risk),
    ]),
  );
}

function accepted(result: CoverageResult): Section {
  const lapsedFirst = result.accepted.toSorted((one, other) => Number(one.line !== null) - Number(other.line !== null));
  return table(
    "Accepted gaps",
    ["Where", "Function", "Reason"],
    lapsedFirst.map(({ path, line, lastLine, reason, function: name }) => [
      line === null ? `${code(path)} **lapsed**, its code changed` : code(`${path}:${span(line, lastLine ?? line)}`),
      code(name ?? "", 60),
      prose(reason, 200),
    ]),
  );
}

/** The parts that have something to say. A comment on a change leaves out the tables of the whole scope. */
export function sections(result: CoverageResult, { wholeScope }: { wholeScope: boolean }): Section[] {
  const failing = failingTests(result);
  const all = [
    list(
      `Failing tests (${failing.length})`,
      failing.map((name) => code(name)),
    ),
    {
      ...list(
        "Read the figures with care",
        doubts(result, 2).map((doubt) => prose(doubt, 300)),
      ),
      whole: true,
    },
    list(
      "Warnings",
      result.warnings.map((warning) => prose(warning)),
    ),
    summary(result),
    list(
      "Why `--check` fails",
      result.failures.map((failure) => prose(failure)),
    ),
    list(
      "Install to measure",
      result.missingTools.map(({ install }) => code(install, 1000)),
    ),
    list(
      "Known bugs in uncovered code",
      result.bugs
        .filter(({ covered }) => covered === false)
        .map(({ path, line, text }) => `${code(`${path}:${line}`)} ${prose(text, 200)}`),
    ),
    changedFiles(result),
    gaps(result),
    table(
      "Estimate, not a measurement: source files with no test file",
      ["File", "Lines of code", "Class", "Commits in a year"],
      (result.estimate ?? []).map(({ path, codeLines, risk, churn }) => [
        code(path),
        `${codeLines}`,
        riskLabel(risk),
        `${churn}`,
      ]),
    ),
    ...(wholeScope
      ? [
          files(result),
          list(
            "Source files in no report",
            result.unreported.map((path) => code(path)),
          ),
        ]
      : []),
    table(
      "Moved since the last saved report",
      ["File", "Before", "Now"],
      (result.trend?.files ?? []).map(({ path, before, after }) => [code(path), `${before}%`, `${after}%`]),
    ),
    accepted(result),
    list(
      "Written",
      result.written.map((path) => code(path)),
    ),
  ];
  return all.filter(({ rows }) => rows.length > 0);
}

/** A section with its first `most` rows, and a word on the rest. */
export function renderSection({ head, rows, unlisted }: Section, most: number): string {
  const notes = [
    ...(rows.length > most ? [`${rows.length - most} more left out; \`--json\` lists all.`] : []),
    ...(unlisted ? [`${unlisted} rank last and are not listed.`] : []),
  ];
  return [...head, ...rows.slice(0, most), ...(notes.length > 0 ? ["", notes.join(" ")] : [])].join("\n");
}
