import { escapeHtml } from "../../../../core/markup.ts";
import { count } from "../../../../core/words.ts";
import type { Ratio } from "../../read/coverage.ts";
import type { CoverageResult } from "../../result.ts";
import { figure, percent } from "../percent.ts";
import { isWhole } from "../saved.ts";
import { comparableReports } from "../trend.ts";
import { doubts, failingTests, gapSummary, riskLabel, span, trendSummary } from "../wording.ts";
import { type Point, trendChart } from "./chart.ts";
import type { PageFile } from "./files.ts";

const mostItems = 20;

const leftOut = (total: number): string =>
  total > mostItems ? `<p class="quiet">${total - mostItems} more left out; <code>--json</code> lists all.</p>` : "";

function notice(title: string, items: string[]): string {
  if (items.length === 0) return "";
  const shown = items.slice(0, mostItems).map((item) => `<li>${escapeHtml(item)}</li>`);
  return `<section class="notice"><h2>${title}</h2><ul>${shown.join("")}</ul>${leftOut(items.length)}</section>`;
}

/** The cells are HTML already. */
function table(columns: string[], rows: string[][]): string {
  const head = columns.map((name) => `<th scope="col">${name}</th>`).join("");
  const body = rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`).join("\n");
  return `<div class="wide"><table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table></div>`;
}

function tableSection(title: string, columns: string[], rows: string[][], after = ""): string {
  if (rows.length === 0) return "";
  return `<section><h2>${title}</h2>${table(columns, rows.slice(0, mostItems))}${leftOut(rows.length)}${after}</section>`;
}

function card(name: string, ratio: Ratio | null, otherwise: string): string {
  const detail = ratio?.total ? `${ratio.covered} of ${ratio.total}` : otherwise;
  return `<div><dt>${escapeHtml(name)}</dt><dd><b>${escapeHtml(percent(ratio))}</b> ${detail}</dd></div>`;
}

/** What stands above the file table: the bad news, then the figures. */
export function summary(result: CoverageResult): string {
  const { scope, diff, reports } = result;
  return [
    notice("Failing tests", failingTests(result)),
    notice("Read the figures with care", doubts(result, 10)),
    notice("Warnings", result.warnings),
    '<dl class="figures">',
    diff ? card(`Lines changed since ${diff.base}`, diff, "no coverable line changed") : "",
    card("Lines", scope.lines, reports.length > 0 ? "no line data" : "nothing was measured"),
    card("Branches", scope.branches, "none reported"),
    "</dl>",
    notice("Why <code>--check</code> fails", result.failures),
    notice(
      "Install to measure",
      result.missingTools.map(({ install }) => install),
    ),
  ].join("");
}

export function trend(root: string, result: CoverageResult): string {
  const points: (Point & { commit: string | null })[] = [];
  for (const { time, commit, lines, branches, path } of comparableReports(root, result)) {
    // A report that this run saved is this run, which comes last.
    if (result.written.includes(path)) continue;
    points.unshift({ label: `${time.slice(0, 10)} ${time.slice(11, 16)}`, commit, lines, branches });
  }
  if (points.length === 0) {
    return '<section><h2>Trend</h2><p class="quiet">No earlier report of this scope. <code>--save</code> keeps one.</p></section>';
  }
  if (isWhole(result)) points.push({ ...result.scope, label: "This run", commit: result.commit });
  const rows = points
    .toReversed()
    .map(({ label, commit, lines, branches }) =>
      [label, commit?.slice(0, 7) ?? "none", figure(lines), figure(branches)].map(escapeHtml),
    );
  return `<section id="trend"><h2>Trend</h2>${result.trend ? `<p>${escapeHtml(trendSummary(result.trend))}</p>` : ""}
${points.length > 1 ? trendChart(points) : ""}
<details><summary>Figures of ${count(rows.length, "report")}</summary>
${table(["Time (UTC)", "Commit", "Lines", "Branches"], rows)}</details></section>`;
}

/** What stands below the file table. */
export function findings(result: CoverageResult, files: PageFile[]): string {
  const withSource = new Set(files.filter(({ source }) => source).map(({ path }) => path));
  const place = (path: string, line: number, lastLine: number): string => {
    const text = `<code>${escapeHtml(`${path}:${span(line, lastLine)}`)}</code>`;
    const address = new URLSearchParams({ file: path, line: `${line}` });
    return withSource.has(path) ? `<a href="#${escapeHtml(`${address}`)}">${text}</a>` : text;
  };
  return [
    tableSection(
      "Gaps, most urgent first",
      ["Where", "Function", "Gap", "Class"],
      result.gaps.map((gap) => [
        place(gap.path, gap.line, gap.lastLine),
        escapeHtml(gap.function ?? ""),
        [gapSummary(gap), ...gap.bugs.map((bug) => `<b>Known bug:</b> ${escapeHtml(bug)}`)].join("<br>"),
        riskLabel(gap.risk),
      ]),
      result.gapFilesLeftOut > 0
        ? `<p class="quiet">The gaps of ${count(result.gapFilesLeftOut, "more file")} rank last and are not listed.</p>`
        : "",
    ),
    tableSection(
      "Estimate, not a measurement: source files with no test file",
      ["File", "Lines of code", "Class", "Commits in a year"],
      (result.estimate ?? []).map(({ path, codeLines, risk, churn }) =>
        [path, `${codeLines}`, riskLabel(risk), `${churn}`].map(escapeHtml),
      ),
    ),
    tableSection(
      "Accepted gaps",
      ["Where", "Function", "Reason"],
      result.accepted.map(({ path, line, lastLine, reason, function: name }) => [
        line === null
          ? `<code>${escapeHtml(path)}</code> <b>lapsed</b>, its code changed`
          : place(path, line, lastLine ?? line),
        escapeHtml(name ?? ""),
        escapeHtml(reason),
      ]),
    ),
  ].join("\n");
}
