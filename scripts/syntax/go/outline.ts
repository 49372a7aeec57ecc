import { clip } from "../../core/words.ts";
import type { Definition } from "../facts.ts";
import { field, lastLineOf, lineOf, type Node } from "../parser.ts";
import { namesOf, receiverOf, topLevel } from "./nodes.ts";

const logicTypes = [
  "if_statement",
  "for_statement",
  "expression_case",
  "type_case",
  "communication_case",
  "binary_expression",
];

const kinds: Record<string, Definition["kind"]> = {
  function_declaration: "function",
  method_declaration: "method",
  type_spec: "type",
  type_alias: "type",
};

function docAbove(node: Node): string | null {
  const lines: string[] = [];
  let below = node.parent?.parent && lineOf(node.parent) === lineOf(node) ? node.parent : node;
  for (let above = below.previousNamedSibling; above?.type === "comment"; above = above.previousNamedSibling) {
    const trailsCode = above.previousNamedSibling && lastLineOf(above.previousNamedSibling) === lineOf(above);
    if (lineOf(below) - lastLineOf(above) > 1 || trailsCode) break;
    if (!/^\/\/\w+:\w/.test(above.text)) lines.unshift(above.text.replace(/^\/[/*]|\*\/$/g, ""));
    below = above;
  }
  return lines.join(" ").replace(/\s+/g, " ").trim() || null;
}

/** What a file declares at its top level. */
export function outline(root: Node): Definition[] {
  return topLevel(root).flatMap((node) => {
    const head = node.text.slice(0, (field(node, "body")?.startIndex ?? node.endIndex) - node.startIndex);
    return namesOf(node)
      .filter(({ text }) => text !== "_")
      .map(({ text }) => ({
        name: [receiverOf(node), text].filter(Boolean).join("."),
        kind: kinds[node.type] ?? "value",
        signature: clip(head, 160),
        doc: docAbove(node),
        exported: /^\p{Lu}/u.test(text),
        line: lineOf(node),
        lastLine: lastLineOf(node),
        // The compiler works a constant out, so no fault can be switched on in one.
        logic: node.type === "const_spec" ? 0 : node.descendantsOfType(logicTypes).length,
      }));
  });
}
