import { clip, count, fitting } from "../../core/words.ts";
import type { Fault } from "./score.ts";

export const outOfTime =
  "Time ran out, and progress is saved. Run the same command again to go on. If it gets no further, raise --budget.";

/** Faults that say most about a missing test come first. */
const operatorOrder = [
  "boundary",
  "condition",
  "arithmetic",
  "logic",
  "negation",
  "call",
  "statement",
  "literal",
  "pattern",
  "value",
  "return",
  "body",
];

export const byTelling = (one: { operator: string }, other: { operator: string }): number =>
  operatorOrder.indexOf(one.operator) - operatorOrder.indexOf(other.operator);

export const share = (caught: number, total: number): string =>
  `${caught} of ${total}${total > 0 ? ` (${Math.floor((100 * caught) / total)}%)` : ""}`;

/** Surviving faults by function and line, in about `room` characters. Every line gets one fault before any gets a second. */
export function renderFaults(faults: Fault[], room: number, unreached = "no test runs these"): string[] {
  const ranked = Object.values(groupBy(faults.toSorted(byTelling), ({ line }) => String(line)))
    .flatMap((onLine) => onLine.map((fault, rank) => ({ fault, rank })))
    .sort((one, other) => one.rank - other.rank || byTelling(one.fault, other.fault));
  const shown = fitting(ranked, room, ({ fault }) => fault.change.length + 24).map(({ fault }) => fault);
  const lines = Object.entries(
    groupBy(
      shown.sort((one, other) => one.line - other.line),
      ({ within }) => `in ${within || "the top level"}`,
    ),
  ).flatMap(([place, own]) => [
    `  ${clip(place, 60)}${own.some(({ reached }) => reached) ? "" : ` (${unreached})`}`,
    ...own.map(({ id, line, change }) => `    ${line}: ${change} [${id}]`),
  ]);
  const hidden = faults.length - shown.length;
  return hidden > 0 ? [...lines, `  … and ${count(hidden, "more fault")} (--json lists all)`] : lines;
}

function groupBy<Item>(items: Item[], keyOf: (item: Item) => string): Record<string, Item[]> {
  const groups: Record<string, Item[]> = {};
  for (const item of items) groups[keyOf(item)] = [...(groups[keyOf(item)] ?? []), item];
  return groups;
}
