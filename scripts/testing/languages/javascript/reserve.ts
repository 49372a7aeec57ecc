// Faults that would swamp a score and a brief, but that tell apart two tests which the usual ones cannot.
import { isCommonJsExport } from "../../../syntax/javascript/nodes.ts";
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { quote, type Replacement, replace } from "../common/operators.ts";

const isNamedValue = ({ type }: Node): boolean => /^(identifier|member_expression|subscript_expression)$/.test(type);

/** Node finds a CommonJS module's named exports by reading the literal that it exports. */
const isExported = (object: Node | null | undefined): boolean => isCommonJsExport(field(object?.parent, "left"));

/** A value that is only handed on: as an argument, a property, an element, or into a template. */
function valueLost(node: Node): Replacement[] {
  const holder = node.parent?.type ?? "";
  const isProperty =
    fills(node, "value") && /^(pair|(public_)?field_definition)$/.test(holder) && !isExported(node.parent?.parent);
  const isHandedOn = isProperty || /^(arguments|array|template_substitution)$/.test(holder);
  // Null, because undefined would make NaN, and so let `f(x) === f(x)` fail.
  return isHandedOn && isNamedValue(node) && node.text !== "undefined" ? [replace("value", node, "null")] : [];
}

function guardLost(node: Node): Replacement[] {
  if (node.type === "await_expression")
    return [{ operator: "call", code: partsOf(node)[0]?.text ?? "", change: "`await` removed" }];
  if (fills(node, "right") && /assignment_pattern$/.test(node.parent?.type ?? ""))
    return [replace("value", node, "undefined")];
  if (fills(node, "value") && /_parameter$/.test(node.parent?.type ?? "")) return [replace("value", node, "undefined")];

  const continues =
    fills(node, "object") || fills(node, "function") || /^(non_null|unary)_expression$/.test(node.parent?.type ?? "");
  if (continues || !/^(member|subscript|call)_expression$/.test(node.type)) return [];
  const links: Node[] = [];
  for (let link: Node | null = node; link; link = field(link, "object") ?? field(link, "function")) {
    links.push(...link.children.filter(({ text }) => text === "?."));
  }
  return links.map(({ startIndex, endIndex }) => {
    const after = node.text.slice(endIndex - node.startIndex);
    return replace(
      "condition",
      node,
      `${node.text.slice(0, startIndex - node.startIndex)}${/^\s*[[(]/.test(after) ? "" : "."}${after}`,
    );
  });
}

function orderLost(node: Node): Replacement[] {
  const parts = partsOf(node);
  const merges =
    /^(object|array)$/.test(node.type) && parts.length > 1 && parts.some(({ type }) => type === "spread_element");
  if (!merges || isExported(node)) return [];
  const code = `${node.text[0]}${parts
    .toReversed()
    .map(({ text }) => text)
    .join(", ")}${node.text.at(-1)}`;
  return [{ operator: "value", code, change: `${quote(node.text)} in reverse order` }];
}

export const reserveFor = (node: Node): Replacement[] => [...valueLost(node), ...guardLost(node), ...orderLost(node)];

/** `{ name }` can be switched only by spelling it out. */
export const isShorthand = (node: Node): boolean =>
  node.type === "shorthand_property_identifier" && !isExported(node.parent);

/** The names that a TypeScript constructor stores without any statement, as in `constructor(public size: number)`. */
export function parameterProperties(method: Node): string[] {
  return partsOf(field(method, "parameters"))
    .filter(({ text }) => /^(public|private|protected|readonly)\s/.test(text))
    .flatMap((parameter) => field(parameter, "pattern")?.text ?? []);
}

/** Empty state. A test that something was *not* stored can only fail when this is full from the start. */
export function holdsNothing(node: Node): boolean {
  const isValue = fills(node, "value") || (node.parent?.type === "assignment_expression" && fills(node, "right"));
  const isEmpty = /^(\{\s*\}|null|undefined|new (Weak)?(Map|Set)(<.*>)?\(\)|Object\.create\(null\))$/.test(node.text);
  return isValue && isEmpty && !isExported(node);
}
