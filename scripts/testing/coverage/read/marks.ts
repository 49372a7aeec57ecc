import type { LineDetail, Ratio } from "./coverage.ts";

/**
 * A mark is one thing that can be covered, packed into a number: its line, then an id that tells it from others on that
 * line, then a last bit for "covered". So sorting brings repeats together with the covered one last, and ten million
 * of them take 40 MB. A line's own mark has no id and fits 32 bits.
 */
export type Marks = Int32Array | Float64Array;

export const largestLine = 10_000_000;
export const ids = 2 ** 28;

export interface Tally extends Ratio {
  marks: Marks;
}

/** Sorts in place, and keeps one mark of each thing. */
function withoutRepeats(marks: Marks): Marks {
  marks.sort();
  let kept = 0;
  for (let at = 0; at < marks.length; at++) {
    const mark = marks[at] as number;
    if (Math.floor(mark / 2) !== Math.floor((marks[at + 1] ?? -1) / 2)) marks[kept++] = mark;
  }
  return marks.slice(0, kept);
}

function tallyOf(marks: Marks): Tally {
  let covered = 0;
  for (let at = 0; at < marks.length; at++) covered += (marks[at] as number) & 1;
  return { marks, covered, total: marks.length };
}

/** Gathers one file's marks at a time. Tools mostly write them in order, which spares the sort. */
export class MarkList {
  private marks: Marks;
  private length = 0;
  private covered = 0;
  private isOrdered = true;
  private readonly Kind: Int32ArrayConstructor | Float64ArrayConstructor;

  constructor(Kind: Int32ArrayConstructor | Float64ArrayConstructor) {
    this.Kind = Kind;
    this.marks = new Kind(1024);
  }

  add(place: number, hit: 0 | 1): void {
    const { length } = this;
    if (length === this.marks.length) {
      const larger = new this.Kind(length * 2);
      larger.set(this.marks);
      this.marks = larger;
    }
    if (length > 0 && place * 2 <= (this.marks[length - 1] as number)) this.isOrdered = false;
    this.marks[length] = place * 2 + hit;
    this.length = length + 1;
    this.covered += hit;
  }

  /** What was added since the last call, or null for nothing. */
  take(): Tally | null {
    const { length: total, covered, isOrdered } = this;
    if (total === 0) return null;
    this.length = 0;
    this.covered = 0;
    this.isOrdered = true;
    if (!isOrdered) return tallyOf(withoutRepeats(this.marks.subarray(0, total)));
    return { marks: this.marks.slice(0, total), covered, total };
  }
}

/** Each thing once, and covered if any of the tallies covers it. */
export function union(tallies: Tally[]): Tally | null {
  const [first] = tallies;
  if (!first || tallies.length === 1) return first ?? null;
  const size = tallies.reduce((sum, { total }) => sum + total, 0);
  const all = first.marks instanceof Int32Array ? new Int32Array(size) : new Float64Array(size);
  let at = 0;
  for (const { marks } of tallies) {
    all.set(marks, at);
    at += marks.length;
  }
  return tallyOf(withoutRepeats(all));
}

export function lineNumbers(lines: Tally | null): Pick<LineDetail, "covered" | "uncovered"> {
  const covered: number[] = [];
  const uncovered: number[] = [];
  for (const mark of lines?.marks ?? []) (mark & 1 ? covered : uncovered).push(mark >> 1);
  return { covered, uncovered };
}

/** Formats name the same branch differently, so across tallies of different formats each line takes the highest counts. */
export function byLine(tallies: Tally[]): LineDetail["branches"] {
  const best = new Map<number, Ratio & { line: number }>();
  for (const { marks } of tallies) {
    let here = { line: 0, covered: 0, total: 0 };
    for (const mark of marks) {
      const line = Math.floor(mark / 2 / ids);
      if (line !== here.line) here = { line, covered: 0, total: 0 };
      here.covered += mark & 1;
      here.total++;
      const { covered, total } = best.get(line) ?? here;
      best.set(line, { line, covered: Math.max(covered, here.covered), total: Math.max(total, here.total) });
    }
  }
  return [...best.values()].sort((one, other) => one.line - other.line);
}
