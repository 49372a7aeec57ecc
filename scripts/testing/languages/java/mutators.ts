// Each replacement stands beside the original in `on ? faulty : original`, so it must leave the type of the whole as it is.
import { loopTypes, nameOf, operatorOf, unwrap } from "../../../syntax/java/nodes.ts";
import { field, fills, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { bothWays, quote, type Replacement, replace, swapped } from "../common/operators.ts";
import { assigns, binds } from "./flow.ts";

type Mutator = (node: Node) => Replacement[];

const isLogical = (node: Node): boolean => /^(&&|\|\|)$/.test(operatorOf(node));
export const isComparison = (node: Node): boolean =>
  node.type === "instanceof_expression" || /^([<>]=?|[!=]=)$/.test(operatorOf(node));

export function joinsText(node: Node | null): boolean {
  if (!node || node.type === "string_literal") return node !== null;
  return /^\+=?$/.test(operatorOf(node)) && (joinsText(field(node, "right")) || joinsText(field(node, "left")));
}

const swapOperator: Mutator = (node) => {
  if (joinsText(node) || (isLogical(node) && assigns(node))) return [];
  const [left, right] = [field(node, "left")?.text, field(node, "right")?.text];
  return swapped(operatorOf(node), (to) =>
    node.type === "binary_expression" ? `(${left}) ${to} (${right})` : `${left} ${to} ${right}`,
  );
};

const unary: Mutator = (node) => {
  const operand = field(node, "operand")?.text ?? "";
  if (operatorOf(node) === "!") return assigns(node) ? [] : [replace("negation", node, operand)];
  return /^[-~]$/.test(operatorOf(node)) ? [replace("arithmetic", node, operand)] : [];
};

const update: Mutator = (node) => [
  replace(
    "arithmetic",
    node,
    node.text.replace(/^(\+\+|--)|(\+\+|--)$/, (sign) => (sign === "++" ? "--" : "++")),
  ),
];

/** In `ok ? letter : 0` the constant takes the other side's narrow type. Behind a switch it would widen the whole. */
export function takesNarrowType(node: Node): boolean {
  const choice = parentsOf(node).find(({ type }) => !/^(parenthesized|unary)_expression$/.test(type));
  if (choice?.type !== "ternary_expression") return false;
  const sides = [field(choice, "consequence"), field(choice, "alternative")].flatMap((side) => side ?? []).map(unwrap);
  const isPlain = (side: Node): boolean => /^(decimal_\w+_literal|(binary|unary)_expression)$/.test(side.type);
  if (sides.every(isPlain)) return false;
  return /\b(char|Character|byte|Byte|short|Short|charAt)\b|'\\?.'/.test(parentsOf(node).at(-1)?.text ?? "");
}

const number: Mutator = (node) => {
  if (takesNarrowType(node)) return [];
  const [, digits, suffix] = /^(0|[1-9]\d{0,7})([lLfFdD]?|\.\d*[fFdD]?)$/.exec(node.text.replaceAll("_", "")) ?? [];
  return [replace("literal", node, digits ? `${Number(digits) + 1}${suffix}` : `${node.text} + 1`)];
};

export const emptied: Mutator = (node) => [replace("literal", node, node.text === '""' ? '"mutant"' : '""')];

/** Only calls that give back the kind of value that they take. */
const removableMethod =
  /^(trim|strip(Leading|Trailing|TrailingZeros)?|to(Lower|Upper)Case|normalize|replace(All|First)?|substring|concat|filter|sorted|distinct|limit|skip|reversed|negate|abs|setScale|clone|(plus|minus)(Days|Months|Years|Hours|Minutes|Seconds)?)$/;
const removableFunction =
  /^(Math\.(floor|ceil|abs)|Collections\.unmodifiable(List|Set|Map|Collection)|(List|Set|Map)\.copyOf|(Objects\.)?requireNonNull)$/;
const opposites = bothWays([
  ["startsWith", "endsWith"],
  ["anyMatch", "allMatch"],
  ["min", "max"],
  ["floor", "ceil"],
  ["indexOf", "lastIndexOf"],
  ["isBefore", "isAfter"],
  ["multiply", "divide"],
])
  .set("subtract", "add")
  .set("equalsIgnoreCase", "equals");

const call: Mutator = (node) => {
  const [owner, name, list] = [field(node, "object"), nameOf(node), field(node, "arguments")];
  const [first] = partsOf(list);
  const callee = owner ? `${owner.text}.${name}` : name;
  const removed = (what: string, code: string): Replacement[] => [
    { operator: "call", code, change: `call to ${quote(what)} removed` },
  ];
  if (assigns(node)) return [];
  const isOnValue = owner !== null && !/^(super|this|([a-z.]+\.)?[A-Z]\w*[a-z]\w*)$/.test(owner.text);
  const opposite = owner && opposites.get(name);
  return [
    ...(first && removableFunction.test(callee) ? removed(callee, first.text) : []),
    ...(first && callee === "Math.round" ? removed(callee, `(int) (${first.text})`) : []),
    ...(isOnValue && removableMethod.test(name) ? removed(name, owner.text) : []),
    ...(opposite
      ? [
          {
            operator: "call",
            code: `${owner.text}.${opposite}${list?.text}`,
            change: `${quote(name)} → ${quote(opposite)}`,
          },
        ]
      : []),
  ];
};

const byType: Record<string, Mutator> = {
  binary_expression: swapOperator,
  assignment_expression: swapOperator,
  unary_expression: unary,
  update_expression: update,
  string_literal: emptied,
  character_literal: (node) => [replace("literal", node, node.text === "'?'" ? "'!'" : "'?'")],
  decimal_integer_literal: number,
  hex_integer_literal: number,
  octal_integer_literal: number,
  binary_integer_literal: number,
  decimal_floating_point_literal: number,
  true: (node) => [replace("literal", node, "false")],
  false: (node) => [replace("literal", node, "true")],
  method_invocation: call,
};

/** The name of the method that a lambda is handed to, where this node is the lambda's body. */
export const takerOf = (node: Node): string =>
  node.parent?.type === "lambda_expression" && fills(node, "body") ? nameOf(node.parent.parent?.parent) : "";

/** What this expression decides, itself or as an operand of `&&` and `||`. */
function decides(node: Node): Node | null {
  const { parent } = node;
  if (!parent || parent.type === "switch_expression") return null;
  if (fills(node, "condition") || /^(filter|(any|all|none)Match|removeIf|(take|drop)While)$/.test(takerOf(node)))
    return parent;
  return parent.type === "parenthesized_expression" || isLogical(parent) ? decides(parent) : null;
}

export const forced: Mutator = (node) => {
  if (/^(parenthesized_expression|true|false|block)$/.test(node.type)) return [];
  const owner = decides(node);
  if ((!owner && !isComparison(node)) || assigns(node)) return [];
  // `a && false` is the same fault as the whole forced to false, and a loop forced to true only hangs.
  const joint = node.parent && owner && isLogical(node.parent) ? operatorOf(node.parent) : null;
  const values = joint ? [joint === "&&"] : owner && loopTypes.includes(owner.type) ? [false] : [true, false];
  return values.map((value) => replace("condition", node, String(value)));
};

export const replacementsFor: Mutator = (node) =>
  binds(node) ? [] : [...(byType[node.type]?.(node) ?? []), ...forced(node)];
