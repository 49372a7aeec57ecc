import { field, type Node, partsOf } from "../parser.ts";

export const functionTypes = ["function_declaration", "method_declaration", "func_literal"];

export const operatorOf = (node: Node | null | undefined): string => field(node, "operator")?.text ?? "";
export const argumentsOf = (call: Node): Node[] => partsOf(field(call, "arguments"));
export const statementsOf = (block: Node | null): Node[] => partsOf(partsOf(block)[0]);
export const isText = (node: Node | null | undefined): boolean => node?.type.endsWith("_string_literal") ?? false;

/** The names that a declaration, a parameter or a field gives. */
export const namesOf = (node: Node): Node[] => node.childrenForFieldName("name").filter(({ isNamed }) => isNamed);

export const receiverOf = (node: Node): string | undefined =>
  field(node, "receiver")?.descendantsOfType("type_identifier")[0]?.text;

/** `total`, or `Cart.Add` for a method. */
export const nameOf = (node: Node): string => [receiverOf(node), namesOf(node)[0]?.text].filter(Boolean).join(".");

/** A file's functions and methods, and each item of its `const`, `var` and `type` declarations. */
export function topLevel(root: Node): Node[] {
  const itemsOf = (node: Node): Node[] =>
    /^((const|var|type)_declaration|var_spec_list)$/.test(node.type) ? partsOf(node).flatMap(itemsOf) : [node];
  return partsOf(root)
    .flatMap(itemsOf)
    .filter((node) => namesOf(node).length > 0);
}

/** The variables and parameters that are declared anywhere below a node. Scopes are not told apart. */
export function variablesIn(node: Node): Set<string> {
  const named = node.descendantsOfType(["var_spec", "parameter_declaration", "variadic_parameter_declaration"]);
  const assigned = node
    .descendantsOfType(["short_var_declaration", "range_clause", "receive_statement", "type_switch_statement"])
    .flatMap((each) => partsOf(field(each, "left") ?? field(each, "alias")));
  return new Set([...named.flatMap(namesOf), ...assigned].map(({ text }) => text));
}

export interface Import {
  node: Node;
  path: string;
  /** What the file calls it. Without an alias this is a guess, by the rule that goimports follows. */
  local: string;
}

export function findImports(root: Node): Import[] {
  return root.descendantsOfType("import_spec").map((node) => {
    const path = field(node, "path")?.text.slice(1, -1) ?? "";
    const guess = path.replace(/\/v\d+$/, "").replace(/^(.*\/)?(go-)?|[^\w/][^/]*$/g, "");
    return { node, path, local: field(node, "name")?.text ?? guess };
  });
}
