import { loadedBy } from "../../../syntax/javascript/imports.ts";
import { calleeNames, functionTypes, isCommonJsExport, unwrap } from "../../../syntax/javascript/nodes.ts";
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";

/** Syntax where an expression cannot stand, or that a compiler reads rather than runs. */
const notRun = new Set([
  "ERROR",
  "comment",
  "import_statement",
  "import_attribute",
  "export_clause",
  "namespace_export",
  "decorator",
  "type_annotation",
  "type_arguments",
  "type_parameters",
  "type_alias_declaration",
  "interface_declaration",
  "ambient_declaration",
  "enum_declaration",
  "literal_type",
  "template_literal_type",
  "object_type",
  "function_signature",
  "method_signature",
  "abstract_method_signature",
  "index_signature",
]);

const logger = /^_*(console|debug|log|logger|consola)$|Logger$/;
const level = /^(log|debug|trace|info|warn|warning|error|fatal|verbose|silly|table|dir|time|timeEnd|group|groupEnd)$/;

function isLogCall(node: Node | undefined): boolean {
  const call = node && unwrap(node);
  if (call?.type !== "call_expression") return false;
  const names = calleeNames(field(call, "function"));
  const [last = "", owner = ""] = names.toReversed();
  return (logger.test(owner) && level.test(last)) || (/^(log|debug)$/.test(last) && /^(this)?$/.test(owner));
}

const isLogging = (node: Node): boolean => node.type === "expression_statement" && isLogCall(partsOf(node)[0]);

/** A branch or function whose only effect is to log. */
export function onlyLogs(node: Node | null): boolean {
  if (!node) return false;
  if (node.type === "if_statement") {
    const otherwise = field(node, "alternative");
    return onlyLogs(field(node, "consequence")) && (!otherwise || onlyLogs(otherwise));
  }
  if (node.type !== "statement_block" && node.type !== "else_clause") return isLogging(node);
  return partsOf(node).length > 0 && partsOf(node).every(onlyLogs);
}

export function isDirective(node: Node): boolean {
  return node.type === "expression_statement" && partsOf(node)[0]?.type === "string";
}

/** Forcing one of these would run a program's `main`, or its in-source tests, inside the runner. */
const entryGuard = /require\.main|module\.parent|import\.meta\.(main|vitest|hot)|process\.argv\[1\]/;

/** Code that gets no mutants and no probes at all. */
export function isSpared(node: Node): boolean {
  if (notRun.has(node.type) || isDirective(node) || isLogging(node) || loadedBy(node) !== null) return true;
  if (node.type === "if_statement") return entryGuard.test(field(node, "condition")?.text ?? "");
  if (node.type === "binary_expression") return entryGuard.test(node.text) && !node.text.includes("{");
  if (node.type === "call_expression") {
    const isArrowBody = node.parent?.type === "arrow_function";
    return /^import\.meta\./.test(node.text) || (isArrowBody && /^(console|logger)\./.test(node.text));
  }
  const isName = ["key", "name", "property", "source"].some((name) => fills(node, name));
  return (node.type === "string" || node.type === "number") && isName;
}

/** A tagged template's text belongs to its tag, but what it interpolates is ordinary code. */
export const isTagged = (node: Node): boolean => node.type === "template_string" && fills(node, "arguments");

/** Removing an export or a method only breaks loading, which says nothing about a test. */
export function onlyDefines(statement: Node): boolean {
  const assignment = partsOf(statement)[0];
  if (assignment?.type !== "assignment_expression") return /^Object\.defineProperty\(exports/.test(statement.text);
  const isFunction = functionTypes.has(field(assignment, "right")?.type ?? "");
  return isCommonJsExport(field(assignment, "left")) || (isFunction && statement.parent?.type === "program");
}
