import { lastLineOf, lineOf, type Node } from "../../../syntax/parser.ts";

export type Span = [start: number, end: number];

/** Text with code put in at these offsets. Insertions at one place keep their order. */
export function splice(text: string, insertions: [at: number, code: string][]): string {
  const pieces: string[] = [];
  let copied = 0;
  for (const [at, code] of insertions.toSorted(([one], [other]) => one - other)) {
    pieces.push(text.slice(copied, at), code);
    copied = at;
  }
  return pieces.join("") + text.slice(copied);
}

/** A node with the comments that were written for it: those just above, and one on its last line. `before` holds the user's. */
export function withComments(node: Node, before: string): Span {
  const isNewComment = (each: Node | null): each is Node =>
    each?.type.endsWith("comment") === true && !before.includes(each.text);
  let first = node;
  for (let above = first.previousSibling; isNewComment(above); above = above.previousSibling) {
    const trailsOther = !above.previousSibling || lastLineOf(above.previousSibling) === lineOf(above);
    if (lineOf(first) - lastLineOf(above) > 1 || trailsOther) break;
    first = above;
  }
  const next = node.nextSibling;
  const last = isNewComment(next) && lineOf(next) === lastLineOf(node) ? next : node;
  return [first.startIndex, last.endIndex];
}

/** Cuts a span. When it fills its lines they go too, with the blank lines that would be left over. */
export function cut(text: string, [start, end]: Span): string {
  const head = text.slice(0, start);
  const tail = text.slice(end);
  const indent = head.slice(head.lastIndexOf("\n") + 1);
  const rest = /^[ \t]*(\n|$)/.exec(tail)?.[0];
  if (rest === undefined) return head + tail.replace(/^[ \t]+/, "");
  if (indent.trim() !== "") return head.trimEnd() + tail;
  const above = head.slice(0, head.length - indent.length);
  const below = tail.slice(rest.length);
  if (above.endsWith("\n\n") && /^(\n|[ \t]*[})]|$)/.test(below)) {
    const gaps = [/\n*$/.exec(above)?.[0].slice(1) ?? "", /^\n*/.exec(below)?.[0] ?? ""];
    const gap = below.startsWith("\n") ? gaps.sort().at(-1) : "";
    return `${above.replace(/\n+$/, "\n")}${gap}${below.replace(/^\n+/, "")}`;
  }
  return above + (above === "" || /[{:]\n$/.test(above) ? below.replace(/^\n/, "") : below);
}

export const cutAll = (text: string, spans: Span[]): string =>
  spans.toSorted(([one], [other]) => other - one).reduce(cut, text);

/** Cuts one item of a list, with the comma that joins it to the rest. */
export function cutItem(text: string, item: Node): string {
  const { nextSibling: next, previousSibling: previous } = item;
  if (next?.type === ",") return cut(text, [item.startIndex, next.endIndex]);
  if (previous?.type === ",") return text.slice(0, previous.startIndex) + text.slice(item.endIndex);
  return cut(text, [item.startIndex, item.endIndex]);
}
