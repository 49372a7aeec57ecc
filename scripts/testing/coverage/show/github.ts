import { printable } from "../../../core/markup.ts";
import { clip, count, fitting } from "../../../core/words.ts";
import type { CoverageResult } from "../result.ts";
import { diffSummary, doubts, failingTests, gapSummary, riskLabel, scopeSummary, trendSummary } from "./wording.ts";

const room = 7700;

function annotation(
  level: "error" | "warning" | "notice",
  properties: Record<string, string | number>,
  message: string,
): string {
  const escaped = (text: string, special: RegExp): string => printable(text).replace(special, encodeURIComponent);
  const settings = Object.entries(properties).map(([name, value]) => `${name}=${escaped(`${value}`, /[%\r\n:,]/g)}`);
  return `::${level} ${settings.join(",")}::${escaped(clip(message, 400), /%/g)}`;
}

function gapAnnotations(result: CoverageResult): string[] {
  return result.gaps.map((gap) => {
    const place = gap.function ? ` in ${clip(gap.function, 60)}` : "";
    const bugs = gap.bugs.map((bug) => ` Known bug: ${bug}`).join("");
    return annotation(
      "warning",
      { file: gap.path, line: gap.line, endLine: gap.lastLine, title: "Not covered" },
      `Untested${place}: ${gapSummary(gap)}. Class: ${riskLabel(gap.risk)}.${bugs}`,
    );
  });
}

/** GitHub Actions workflow commands. Every line is one, so no text of the repository's can start its own. */
export function renderGithub(result: CoverageResult): string {
  const scope = result.scope.path === null ? [] : [`In ${clip(result.scope.path, 100)}:`];
  const trend = result.trend ? [trendSummary(result.trend)] : [];
  const summary = [...diffSummary(result), ...scope, scopeSummary(result), ...trend].join(" ");
  // The most room that each kind may take, so that a flood of one leaves some for those after it.
  const kinds: [lines: string[], most: number][] = [
    [failingTests(result).map((name) => annotation("error", { title: "Failing test" }, name)), 1500],
    [doubts(result, 2).map((doubt) => annotation("warning", { title: "Doubtful figures" }, doubt)), room],
    [result.warnings.map((warning) => annotation("warning", { title: "Coverage" }, warning)), 1000],
    [[annotation("notice", { title: "Coverage" }, summary)], room],
    [result.failures.map((failure) => annotation("error", { title: "Coverage check" }, failure)), 1500],
    [result.missingTools.map(({ install }) => annotation("notice", { title: "Install to measure" }, install)), 1000],
    [gapAnnotations(result), room],
    [
      result.accepted
        .filter(({ line }) => line === null)
        .map(({ path, reason }) => annotation("notice", { file: path, title: "Accepted gap lapsed" }, reason)),
      room,
    ],
    [
      (result.estimate ?? []).map(({ path, risk }) =>
        annotation(
          "notice",
          { file: path, title: "Estimate" },
          `An estimate, not a measurement: no test file has this file's name. Class: ${riskLabel(risk)}.`,
        ),
      ),
      room,
    ],
    [result.written.map((path) => annotation("notice", { title: "Written" }, path)), room],
  ];
  const size = (line: string): number => line.length + 1;
  const shown = fitting(
    kinds.flatMap(([lines, most]) => fitting(lines, most, size)),
    room,
    size,
  );
  const leftOut = kinds.reduce((sum, [lines]) => sum + lines.length, 0) - shown.length;
  const notes = [
    ...(leftOut > 0 ? [`${count(leftOut, "more annotation")} left out; --json lists all.`] : []),
    ...(result.gapFilesLeftOut > 0 ? [`The gaps of ${count(result.gapFilesLeftOut, "more file")} rank last.`] : []),
  ];
  if (notes.length > 0) shown.push(annotation("notice", { title: "Left out" }, notes.join(" ")));
  return shown.join("\n");
}
