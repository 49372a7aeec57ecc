// What the shape of the code around a node allows.
import { field, fills, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import type { Source } from "./source.ts";

const neverEnds = (node: Node, source: Source): boolean =>
  /^(return|break|continue)_expression$/.test(node.type) ||
  /^(panic|unreachable|todo|unimplemented|bail)$/.test(source.macroOf(node) ?? "") ||
  /\b(exit|abort)$/.test(field(node, "function")?.text ?? "");

/** `let total;` must be assigned on every path. */
function initializes(assignment: Node): boolean {
  const name = field(assignment, "left")?.text;
  return parentsOf(assignment)
    .flatMap(partsOf)
    .some((each) => each.type === "let_declaration" && !field(each, "value") && field(each, "pattern")?.text === name);
}

/** Whether the code is still well typed without this statement. */
export function isRemovable(statement: Node, source: Source): boolean {
  const [action] = partsOf(statement);
  if (!action || statement.lastChild?.type !== ";") return false;
  if (neverEnds(action, source)) {
    const branch = statement.parent?.parent;
    if (branch?.type !== "if_expression" || field(branch, "alternative")) return false;
    // Alone under a plain condition, it is the same fault as that condition forced to false.
    return partsOf(statement.parent).length > 1 || field(branch, "condition")?.type === "let_condition";
  }
  if (action.type === "assignment_expression") return !initializes(action);
  // Another macro may declare a variable or an item.
  const macro = source.macroOf(action);
  if (macro) return /^(write|assert|ensure)/.test(macro);
  const isDrop = field(action, "function")?.text === "drop";
  return !isDrop && /^((call|try|await)_expression|compound_assignment_expr)$/.test(action.type);
}

function isResult(node: Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (parent.type === "return_expression" || parent.type === "function_item") return true;
  if (parent.type === "block") return partsOf(parent).at(-1)?.id === node.id && isResult(parent);
  if (parent.type === "expression_statement") return parent.lastChild?.type !== ";" && isResult(parent);
  const handsOn = /^(if_expression|else_clause|match_(expression|block|arm))$/.test(parent.type);
  const isInput =
    fills(node, "condition") || fills(node, "pattern") || (parent.type === "match_expression" && fills(node, "value"));
  return handsOn && !isInput && isResult(parent);
}

/** Whether it is one of several values that its function can return. The body's own fault covers an only one. */
export function isOneOfTheResults(node: Node, source: Source): boolean {
  const isValue = /^(identifier|(call|field|binary|unary|struct|tuple|index|type_cast)_expression)$/.test(node.type);
  if (!isValue || neverEnds(node, source) || !isResult(node)) return false;
  return node.parent?.parent?.type !== "function_item" || /\breturn\b|\?/.test(node.parent.text);
}

/** The patterns within an arm's that deserve a test of their own: each alternative, and each end of a range. */
export function casesOf(pattern: Node): string[] {
  if (pattern.type === "or_pattern") return partsOf(pattern).flatMap(casesOf);
  const ends = pattern.type === "range_pattern" && pattern.text.includes("=") ? partsOf(pattern) : [];
  return [...ends, pattern].map(({ text }) => text);
}
