// Reads a Markdown table as a state machine, where it is one.
import type { Drawn, Transition } from "./machine.ts";

export interface Table {
  line: number;
  head: string[];
  rows: { line: number; cells: string[] }[];
}

const headings = {
  from: /^((from|current|source|start(ing)?|old|initial)( (state|status))?|state|status)$/i,
  to: /^((allowed|valid|possible) )?((to|next|new|target|destination|end|resulting)( (states?|status(es)?))?|transitions?( to)?|(can|may) (go|move|change|transition) to|(goes|moves) to|(can|may) become)$/i,
  event: /^(events?|triggers?|actions?|on|inputs?|commands?)$/i,
  allowed: /^(allowed|valid|permitted|legal)\??$/i,
};
const yes = /^(y(es)?|ok|true|allowed|valid|1)\b|^[✓✔✅☑●•+]/iu;
const no = /^(no?|false|forbidden|invalid|illegal|error|denied|rejected|0)($|\s*\()|^[✗✘✕×❌⛔🚫]/iu;
const blank = /^([-–—·.]*|n\/?a|\(?(none|nothing|terminal|final)\b.*)$/i;
const any = /^(\*|\(?(any|all)( (other )?states?)?\)?)$/i;

const unique = (names: string[]): string[] => [...new Set(names)];
const listed = (cell: string): string[] =>
  blank.test(cell) ? [] : cell.split(/\s*(?:[,;/|]|\bor\b)\s*/).filter((name) => name !== "");

/** `paid (if the card clears)` is the state `paid` with a note. */
function statesIn(cell = ""): { names: string[]; note: string } {
  const note = /\((.*)\)/.exec(cell)?.[1] ?? "";
  return { names: any.test(cell) ? ["*"] : listed(cell.replace(/\s*\(.*\)/, "").replace(/^(→|->)\s*/, "")), note };
}

/** One row for each transition, or for each state with all that may follow it. */
function readList({ line, head, rows }: Table): Drawn | null {
  const [from, to, event, allowed] = Object.values(headings).map((name) =>
    head.findIndex((cell) => name.test(cell)),
  ) as [number, number, number, number];
  if (from < 0 || to < 0) return null;
  const read = rows.map(({ line: own, cells }) => {
    const [sources, targets] = [statesIn(cells[from]), statesIn(cells[to])];
    const others = cells.filter((cell, at) => ![from, to, event, allowed].includes(at) && !blank.test(cell));
    const isRefusal =
      no.test(cells[to] ?? "") &&
      !rows.some((row) => row.cells[from] === cells[to]) &&
      !/^error$/i.test(cells[to] ?? "");
    return {
      line: own,
      sources: sources.names,
      targets: isRefusal ? [] : targets.names,
      events: listed(cells[event] ?? ""),
      isAllowed: allowed < 0 || yes.test(cells[allowed] ?? "") || /^x$/i.test(cells[allowed] ?? ""),
      note: [targets.note, ...others].filter(Boolean).join("; ") || null,
    };
  });
  const states = unique(read.flatMap(({ sources, targets }) => [...sources, ...targets])).filter(
    (name) => name !== "*",
  );
  // A table of price bands has the same headings.
  if (states.every((name) => !/\p{L}{2}|^\p{L}/u.test(name))) return null;
  const expand = (names: string[]): string[] => (names.includes("*") ? states : names);
  const transitions = read
    .filter(({ isAllowed }) => isAllowed)
    .flatMap(({ sources, targets, events, note, line: own }) =>
      expand(sources).flatMap((source) =>
        expand(targets)
          .filter((target) => target !== source || ![...sources, ...targets].includes("*"))
          .flatMap((target) =>
            (events.length > 0 ? events : [null]).map((name) => ({
              from: source,
              to: target,
              event: name,
              note,
              line: own,
            })),
          ),
      ),
    );
  const events = transitions.every((each) => each.event) ? unique(read.flatMap((row) => row.events)) : [];
  return { line, states, events, allowed: transitions, unspoken: [] };
}

const sameName = (one: string, other: string): boolean => one.toLowerCase() === other.toLowerCase();

/** States down the side and along the top, with a mark or an event where one may follow the other. */
function readMatrix({ line, head: [corner = "", ...columns], rows }: Table): Drawn | null {
  const sides = rows.map(({ cells }) => cells[0] ?? "");
  const tops = columns
    .map((name) => name.replace(/^(→|->|to\b:?)\s*/i, ""))
    .map((name) => sides.find((side) => sameName(side, name)) ?? name);
  const shared = tops.filter((name) => sides.includes(name)).length;
  if (shared === 0 || (shared * 2 < Math.min(tops.length, sides.length) && !/\bfrom\b/i.test(corner))) return null;
  const marks = rows.flatMap(({ cells }) => cells.slice(1));
  // An x is a tick, unless something else is.
  const isCrossYes = !marks.some((mark) => yes.test(mark));
  const isNo = (mark: string): boolean => no.test(mark) || (/^x$/i.test(mark) && !isCrossYes);
  const isTransposed = /^to\b.*\bfrom\b/i.test(corner);
  const drawn: Drawn = { line, states: unique([...sides, ...tops]), events: [], allowed: [], unspoken: [] };
  for (const { line: own, cells } of rows) {
    for (const [at, top] of tops.entries()) {
      const [side = "", mark = ""] = [cells[0], cells[at + 1]];
      const pair = isTransposed ? { from: top, to: side } : { from: side, to: top };
      if (blank.test(mark) && (side === top || /^n\/?a$/i.test(mark)) && mark !== "") drawn.unspoken.push(pair);
      if (blank.test(mark) || isNo(mark)) continue;
      const note = yes.test(mark) || /^x$/i.test(mark) ? mark.replace(/^\S+\s*/, "") : mark;
      drawn.allowed.push({ ...pair, event: null, note: note || null, line: own });
    }
  }
  return drawn;
}

/** States down the side, events along the top, and the next state in each cell. */
function readEventMatrix({ line, head: [corner = "", ...events], rows }: Table): Drawn | null {
  const sides = rows.map(({ cells }) => cells[0] ?? "");
  const allowed = rows.flatMap(({ line: own, cells: [from = "", ...cells] }) =>
    cells.flatMap((cell, at): Transition[] => {
      if (!sides.includes(cell) && (no.test(cell) || /^(x|ignored?)$/i.test(cell))) return [];
      const { names, note } = statesIn(cell);
      return names.map((name) => {
        const to = sides.find((side) => sameName(side, name)) ?? name;
        return { from, to, event: events[at] ?? "", note: note || null, line: own };
      });
    }),
  );
  const known = allowed.filter(({ to }) => sides.includes(to)).length;
  const isMachine =
    /\b(state|status)\b.*\b(event|action|input)/i.test(corner) || (known > 0 && known * 2 >= allowed.length);
  if (!isMachine || events.length < 2) return null;
  return { line, states: unique([...sides, ...allowed.map(({ to }) => to)]), events, allowed, unspoken: [] };
}

export const machineInTable = (table: Table): Drawn | null =>
  table.rows.length === 0 ? null : (readList(table) ?? readMatrix(table) ?? readEventMatrix(table));
