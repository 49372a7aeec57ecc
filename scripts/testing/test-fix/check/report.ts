import { clip, count, firstOf } from "../../../core/words.ts";
import { callAgain, renderTime, renderTotals } from "../report.ts";
import type { Check } from "./command.ts";
import { kinds, type Remark, type Weakening } from "./weakening.ts";

const headings: Record<Weakening["kind"], string> = {
  deleted: "Tests deleted",
  skipped: "Tests skipped",
  "shut-out": "Tests shut out",
  "assertion-removed": "Assertions removed",
  "assertion-loosened": "Assertions loosened",
  "fault-missed": "Faults that the tests no longer catch",
  "bug-hidden": "Bugs hidden",
  failing: "Still failing, and not recorded as bugs",
};
const mostLines = 24;

const renderRemark = ({ path, line, what }: Remark): string =>
  `  ${path === "." ? "" : `${path}${line ? `:${line}` : ""}: `}${clip(what, 260)}`;

function renderFaults({ faults, findings }: Check): string[] {
  if (!faults) return [];
  if (faults.before === 0) return ["The earlier tests caught no fault, so there was none to compare."];
  const kept = faults.before - findings.filter(({ kind }) => kind === "fault-missed").length;
  return [
    `Of ${count(faults.before, "fault")} that the earlier tests caught in ${count(faults.sources.length, "file")}, today's catch ${kept}.`,
  ];
}

export function render(check: Check): string {
  const { findings, bugs, review, totals } = check;
  if (!totals) return `${callAgain} Trying faults in a large source can take several calls.`;
  const sections = [
    {
      heading: "Bugs in the source",
      lines: bugs.map(
        ({ test, source, reason, mended }) =>
          `  ${source}: ${clip(reason, 160)} (${mended ? "mended" : "still failing"}: ${clip(test, 120)})`,
      ),
    },
    ...kinds.map((kind) => ({
      heading: headings[kind],
      lines: findings.filter((each) => each.kind === kind).map(renderRemark),
    })),
    { heading: "To review", lines: review.map(renderRemark) },
  ].filter(({ lines }) => lines.length > 0);
  const verdict = findings.length > 0 ? `fails with ${count(findings.length, "finding")}` : "passes";
  return [
    `The check ${verdict}, against the tests as noted at ${renderTime(check.notedAt)}.`,
    renderTotals(totals),
    ...renderFaults(check),
    ...firstOf(check.warnings, 4),
    ...sections.flatMap(({ heading, lines }) => [
      "",
      `${heading} (${lines.length})`,
      ...firstOf(lines, Math.floor(mostLines / sections.length)),
    ]),
  ].join("\n");
}
