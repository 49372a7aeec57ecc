import { field, type Node, partsOf } from "../parser.ts";

export const functionTypes = new Set([
  "function_declaration",
  "function_expression",
  "generator_function",
  "generator_function_declaration",
  "arrow_function",
  "method_definition",
]);

export const loopTypes = new Set(["for_statement", "for_in_statement", "while_statement", "do_statement"]);

const wrappers = new Set([
  "parenthesized_expression",
  "await_expression",
  "as_expression",
  "satisfies_expression",
  "non_null_expression",
]);

/** The expression inside parentheses, `await` and type assertions. */
export function unwrap(node: Node): Node {
  const inner = wrappers.has(node.type) ? partsOf(node)[0] : undefined;
  return inner ? unwrap(inner) : node;
}

export const argumentsOf = (call: Node): Node[] => {
  const list = field(call, "arguments");
  return list?.type === "arguments" ? partsOf(list) : [];
};

/** The text between a string's quotes, or null for anything that is computed. Escapes stay as written. */
export function stringValue(node: Node | null | undefined): string | null {
  const isPlain =
    node?.type === "string" ||
    (node?.type === "template_string" && !node.namedChildren.some(({ type }) => type === "template_substitution"));
  return isPlain ? node.text.slice(1, -1) : null;
}

/** The names along a callee: `it.skip.each(rows)` gives it, skip, each. Empty when it does not start with a name. */
export function calleeNames(node: Node | null): string[] {
  if (node?.type === "identifier" || node?.type === "this") return [node.text];
  if (node?.type === "call_expression") return calleeNames(field(node, "function"));
  if (node?.type !== "member_expression") return [];
  const owner = calleeNames(field(node, "object"));
  return owner.length > 0 ? [...owner, field(node, "property")?.text ?? ""] : [];
}

/** `module.exports`, `exports.name` and `module.exports.name`. */
export const isCommonJsExport = (node: Node | null): boolean => /^(module\.)?exports\b/.test(node?.text ?? "");

/** The name that a declaration, property or assignment gives to what it holds. */
export function nameGivenBy(node: Node): string | null {
  switch (node.type) {
    case "function_declaration":
    case "generator_function_declaration":
    case "class_declaration":
    case "abstract_class_declaration":
    case "method_definition":
    case "public_field_definition":
    case "enum_declaration":
    case "interface_declaration":
    case "type_alias_declaration":
      return field(node, "name")?.text ?? null;
    case "field_definition":
      return field(node, "property")?.text ?? null;
    case "variable_declarator":
      return field(node, "name")?.type === "identifier" ? (field(node, "name")?.text ?? null) : null;
    case "pair":
      return stringValue(field(node, "key")) ?? field(node, "key")?.text ?? null;
    case "export_statement":
      return field(node, "value") && field(node, "value")?.type !== "identifier" ? "default" : null;
    case "assignment_expression": {
      const left = field(node, "left")?.text ?? "";
      if (left === "module.exports") return field(node, "right")?.type === "object" ? null : "default";
      return /^[\w$.]+$/.test(left) ? left.replace(/^(module\.)?exports\.|prototype\./, "") : null;
    }
    default:
      return null;
  }
}
