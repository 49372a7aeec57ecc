import { type Node, partsOf } from "../../../syntax/parser.ts";

/** The string that a piece of JSX text or a quoted attribute stands for. Null where that takes a compiler to know. */
export function jsxString(node: Node): string | null {
  if (/&|\*\//.test(node.text)) return null;
  if (node.type === "string")
    return node.parent?.type === "jsx_attribute" && !node.text.includes("\n") ? node.text.slice(1, -1) : null;
  const { previousSibling: before, nextSibling: after, parent } = node;
  if (node.type !== "jsx_text" || !before || !after || !parent) return null;
  if ([before, after].some(({ type }) => type === "jsx_text" || type === "html_character_reference")) return null;

  // Text keeps its outer spaces on the line of a tag, and loses those around a line end.
  const whole = parent.text.slice(before.endIndex - parent.startIndex, after.startIndex - parent.startIndex);
  const [lead = "", trail = ""] = whole.split(node.text);
  if ([lead, trail].some((gap) => gap !== "" && !gap.includes("\n"))) return null;
  const text = whole.replace(/^\s*\n\s*|\s*\n\s*$/g, "").replace(/\s*\n\s*/g, " ");
  return text.trim() === "" ? null : text;
}

/** Styling and keys, which tests seldom should pin down. */
export const isCosmetic = (node: Node): boolean =>
  node.type === "jsx_attribute" && /^(class(Name)?|style|key)$/.test(partsOf(node)[0]?.text ?? "");

/** What braces in JSX hold, unless it has faults of its own that empty it. */
export const isShown = (node: Node): boolean =>
  node.parent?.type === "jsx_expression" &&
  !/^(spread_element|string|template_string|true|false|number)$/.test(node.type);
