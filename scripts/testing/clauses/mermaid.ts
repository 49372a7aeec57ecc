import type { Drawn, Transition } from "./machine.ts";

const name = String.raw`(\[\*\]|[\p{L}\p{N}_.]+(?:-[\p{L}\p{N}_.]+)*)(?::::[\w-]+)?`;
const arrow = new RegExp(String.raw`^${name}\s*-->\s*${name}\s*(?::\s*(.*))?$`, "u");
const declared = new RegExp(String.raw`^(?:state\s+(?:"[^"]*"\s+as\s+)?)?${name}\s*(<<\w+>>|\{|:.*)?$`, "u");

/** `pay [card is valid] / charge` is the event `pay` with a note. A label in plain words is only a note. */
function readLabel(label = ""): Pick<Transition, "event" | "note"> {
  const [, event = null, rest = label] = /^([\p{L}_][\p{L}\p{N}_.-]*)(?:\(.*?\))?\s*([[/].*)?$/u.exec(label) ?? [];
  return { event, note: (event && rest === label ? "" : rest) || null };
}

/**
 * Reads a state diagram whose first line is `start`. A composite state stands for the states inside it, and a choice,
 * fork or join for those that it leads to.
 */
export function machineInDiagram(code: string, start: number): Drawn | null {
  const lines = code.split("\n").map((line) => line.replace(/%%.*|;\s*$/, "").trim());
  const first = lines.findIndex((line) => /^stateDiagram(-v2)?$/.test(line));
  if (first < 0) return null;
  const parents = new Map<string, string | undefined>();
  const entries = new Map<string | undefined, string[]>();
  const junctions = new Set<string>();
  const arrows: Transition[] = [];
  const open: string[] = [];
  const meet = (state: string): void => {
    if (state !== "[*]" && !open.includes(state) && !parents.get(state)) parents.set(state, open.at(-1));
  };
  let isNote = false;
  for (const [at, line] of lines.entries()) {
    if (at <= first || /^(direction|classDef|class|style|acc\w+|hide|scale)\b(?!\s*-->)/.test(line)) continue;
    if (isNote || /^note\s+(left|right)\b/.test(line)) {
      isNote = isNote ? line !== "end note" : !line.includes(":");
      continue;
    }
    const [, from, to = "", label] = arrow.exec(line) ?? [];
    const [, state, rest] = declared.exec(line) ?? [];
    if (from) {
      for (const each of [from, to]) meet(each);
      if (from === "[*]") entries.set(open.at(-1), [...(entries.get(open.at(-1)) ?? []), to]);
      else if (to !== "[*]") arrows.push({ from, to, ...readLabel(label), line: start + at });
    } else if (state) {
      meet(state);
      if (rest === "{") open.push(state);
      if (rest?.startsWith("<<")) junctions.add(state);
    } else if (line === "}") {
      open.pop();
    }
  }

  const inside = (state: string): string[] => [...parents].filter(([, parent]) => parent === state).map(([own]) => own);
  /** Follows `next` until it gives nothing. A diagram may go round in circles. */
  const ends = (state: string, next: (state: string) => string[]): string[] => {
    const seen = new Set([state]);
    for (const each of seen) for (const other of next(each)) seen.add(other);
    return [...seen].filter((each) => next(each).length === 0 && !junctions.has(each));
  };
  const onward = (state: string): string[] =>
    junctions.has(state)
      ? arrows.filter(({ from }) => from === state).map(({ to }) => to)
      : (entries.get(state) ?? inside(state).slice(0, 1));
  const allowed = arrows.flatMap((each) =>
    ends(each.from, inside).flatMap((from) => ends(each.to, onward).map((to) => ({ ...each, from, to }))),
  );
  return {
    line: start + first,
    states: [...parents.keys()].filter((state) => !junctions.has(state) && inside(state).length === 0),
    events: allowed.every(({ event }) => event) ? [...new Set(allowed.flatMap(({ event }) => event ?? []))] : [],
    allowed,
    unspoken: [],
  };
}
