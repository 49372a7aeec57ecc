import type { Node } from "../../../syntax/parser.ts";

/** Each fault repeats the code around it, so very long code is not copied. */
const longestCopy = 600;

/** A function's copy would have loops without probes, and these others need their line ends. */
export const canCopy = (node: Node): boolean =>
  node.endIndex - node.startIndex <= longestCopy &&
  node
    .descendantsOfType(["func_literal", "raw_string_literal", "struct_type", "interface_type"])
    .every(({ type, text }) => type !== "func_literal" && !text.includes("\n"));

/** The code on one line, so that a copy moves no line of the file. `swap` puts other code in place of one part. */
export function oneLine(node: Node, swap?: [part: Node, code: string]): string {
  const comments = node.text.includes("/") ? node.descendantsOfType("comment") : [];
  const edits = comments
    .filter(({ startIndex }) => !swap || startIndex < swap[0].startIndex || startIndex >= swap[0].endIndex)
    .map((comment): [Node, string] => [comment, " "]);
  return [...edits, ...(swap ? [swap] : [])]
    .sort(([one], [other]) => other.startIndex - one.startIndex)
    .reduce(
      (text, [{ startIndex, endIndex }, code]) =>
        text.slice(0, startIndex - node.startIndex) + code + text.slice(endIndex - node.startIndex),
      node.text,
    )
    .replace(/\n\s*/g, " ");
}
