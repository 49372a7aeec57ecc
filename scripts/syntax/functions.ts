import { nameGivenBy } from "./javascript/nodes.ts";
import { field, lastLineOf, lineOf, type Node, parentsOf, withTree } from "./parser.ts";

/** A named function or method, in any language that has a grammar. */
export interface FunctionSpan {
  /** With its class, receiver or outer function, such as `Cart.add`. */
  name: string;
  line: number;
  lastLine: number;
}

const functionTypes = [
  "function_declaration",
  "function_definition",
  "function_expression",
  "function_item",
  "generator_function_declaration",
  "arrow_function",
  "method",
  "singleton_method",
  "method_declaration",
  "method_definition",
  "constructor_declaration",
  "property_declaration",
];
const ownerType =
  /^((abstract_)?class|struct|interface|enum|record|trait|impl)(_(declaration|definition|specifier|item))?$/;

/** C and C++ wrap a name in one declarator for each `*`, `&` and `()`. */
function declaredName(node: Node | null): string | undefined {
  if (!node?.type.endsWith("declarator")) return node?.text.replaceAll("::", ".");
  return declaredName(field(node, "declarator") ?? node.lastNamedChild);
}

function ownName(node: Node): string | undefined {
  const isValue = node.type === "arrow_function" || node.type === "function_expression";
  return (
    (isValue && node.parent && nameGivenBy(node.parent)) ||
    (field(node, "name")?.text ?? declaredName(field(node, "declarator")))
  );
}

function ownerName(node: Node): string | undefined {
  const owner = parentsOf(node).find(
    (each) => ownerType.test(each.type) || (functionTypes.includes(each.type) && ownName(each)),
  );
  if (owner && functionTypes.includes(owner.type)) return fullName(owner);
  const named =
    field(node, "receiver")?.descendantsOfType("type_identifier")[0] ?? field(owner, "name") ?? field(owner, "type");
  return named?.text.replace(/<.*/s, "");
}

const fullName = (node: Node): string => [ownerName(node), ownName(node)].filter(Boolean).join(".");

/** In the order of the file, so of two that hold a line the later one is the inner. */
export function findFunctions(path: string, text: string): Promise<FunctionSpan[]> {
  return withTree(path, text, (root) =>
    root
      .descendantsOfType(functionTypes)
      .filter(ownName)
      .map((node) => ({ name: fullName(node), line: lineOf(node), lastLine: lastLineOf(node) })),
  );
}
