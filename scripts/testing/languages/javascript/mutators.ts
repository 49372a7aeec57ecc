import { argumentsOf, isCommonJsExport, loopTypes, unwrap } from "../../../syntax/javascript/nodes.ts";
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { bothWays, quote, type Replacement, replace, swapped } from "../common/operators.ts";
import { faultyPatterns } from "./patterns.ts";

type Mutator = (node: Node) => Replacement[];

const operatorOf = (node: Node): string => field(node, "operator")?.text ?? "";
const isText = (node: Node | null): boolean => node?.type === "string" || node?.type === "template_string";
const isLogical = (node: Node): boolean => node.type === "binary_expression" && /^(&&|\|\|)$/.test(operatorOf(node));
const isComparison = (node: Node): boolean =>
  node.type === "binary_expression" && /^([<>]=?|[!=]==?|instanceof|in)$/.test(operatorOf(node));

function joinsText(node: Node | null): boolean {
  if (!node || isText(node)) return node !== null;
  return /^\+=?$/.test(operatorOf(node)) && (joinsText(field(node, "right")) || joinsText(field(node, "left")));
}

const swapOperator: Mutator = (node) => {
  if (joinsText(node)) return [];
  const left = field(node, "left")?.text;
  const right = field(node, "right")?.text;
  return swapped(operatorOf(node), (to) =>
    node.type === "binary_expression" ? `(${left}) ${to} (${right})` : `${left} ${to} ${right}`,
  );
};

const unary: Mutator = (node) => {
  const operand = field(node, "argument")?.text ?? "";
  if (operatorOf(node) === "!") return [replace("negation", node, operand)];
  return /^[-~]$/.test(operatorOf(node)) ? [replace("arithmetic", node, operand)] : [];
};

const update: Mutator = (node) => {
  const flipped = operatorOf(node) === "++" ? "--" : "++";
  const operand = field(node, "argument")?.text;
  return [replace("arithmetic", node, /^(\+\+|--)/.test(node.text) ? `${flipped}${operand}` : `${operand}${flipped}`)];
};

const text: Mutator = (node) => [replace("literal", node, node.text.length === 2 ? '"mutant"' : '""')];

const number: Mutator = (node) => {
  const digits = node.text.replaceAll("_", "");
  if (digits.endsWith("n")) return [replace("literal", node, `${BigInt(digits.slice(0, -1)) + 1n}n`)];
  const next = Number(digits) + 1;
  return [replace("literal", node, next === Number(digits) ? "0" : String(Number(next.toPrecision(15))))];
};

const spreadOnly = (node: Node): string | undefined => {
  const [first, ...others] = partsOf(node);
  return first?.type === "spread_element" && others.length === 0 ? partsOf(first)[0]?.text : undefined;
};

const collection: Mutator = (node) => {
  // Node finds a CommonJS module's named exports by reading this very literal.
  if (isCommonJsExport(field(node.parent, "left")) && node.type === "object") return [];
  const copied = spreadOnly(node);
  const copyRemoved = copied ? [replace("call", node, copied)] : [];
  if (partsOf(node).length === 0) return node.type === "array" ? [replace("literal", node, '["mutant"]')] : [];
  return [replace("literal", node, node.type === "array" ? "[]" : "{}"), ...copyRemoved];
};

const regex: Mutator = (node) =>
  faultyPatterns(field(node, "pattern")?.text ?? "", field(node, "flags")?.text ?? "").map((code) =>
    replace("pattern", node, code),
  );

/** Only calls that give back the kind of value that they take, so that removing one makes no fresh object. */
const removableMethod =
  /^(trim(Start|End)?|to(Locale)?(Lower|Upper)Case|normalize|pad(Start|End)|replace(All)?|slice|substr(ing)?|filter|sort|toSorted|reverse|toReversed|concat|flat)$/;
const removableFunction =
  /^(Math\.(round|floor|ceil|trunc|abs)|Object\.freeze|Array\.from|structuredClone|Number|String|(encode|decode|escape|unescape|saniti[sz]e|normali[sz]e|clone|round|clamp)\w*)$/;
const opposites = bothWays([
  ["startsWith", "endsWith"],
  ["some", "every"],
  ["min", "max"],
  ["floor", "ceil"],
  ["indexOf", "lastIndexOf"],
  ["push", "unshift"],
  ["pop", "shift"],
]);

/** Parentheses around a part of an optional chain would end the chain there, and around a callee would lose `this`. */
function canStandAlone(node: Node): boolean {
  const goesOn = fills(node, "object") || fills(node, "function") || node.parent?.type === "non_null_expression";
  return !(goesOn && node.text.includes("?."));
}

const call: Mutator = (node) => {
  const callee = field(node, "function");
  if (!callee || !canStandAlone(node) || field(node, "arguments")?.type !== "arguments") return [];
  const [first] = argumentsOf(node);
  const owner = callee.type === "member_expression" ? field(callee, "object") : null;
  const property = owner && field(callee, "property");
  const removed = (name: string, kept: Node): Replacement => ({
    operator: "call",
    code: kept.text,
    change: `call to ${quote(name)} removed`,
  });
  const found: Replacement[] = [];
  if (first && first.type !== "spread_element" && removableFunction.test(callee.text))
    found.push(removed(callee.text, first));
  if (!owner || !property) return found;
  if (removableMethod.test(property.text) && !/^(super|this)$/.test(owner.text))
    found.push(removed(property.text, owner));
  const opposite = opposites.get(property.text);
  if (opposite) {
    const code = `${callee.text.slice(0, -property.text.length)}${opposite}${field(node, "arguments")?.text}`;
    found.push({ operator: "call", code, change: `${quote(property.text)} → ${quote(opposite)}` });
  }
  return found;
};

const byType: Record<string, Mutator> = {
  binary_expression: swapOperator,
  augmented_assignment_expression: swapOperator,
  unary_expression: unary,
  update_expression: update,
  string: text,
  template_string: text,
  number,
  true: (node) => [replace("literal", node, "false")],
  false: (node) => [replace("literal", node, "true")],
  array: collection,
  object: collection,
  regex,
  call_expression: call,
};

/** The statement or conditional that this expression decides, itself or as an operand of `&&` and `||`. */
function decides(node: Node): Node | null {
  const parent = node.parent;
  if (!parent || fills(node, "condition")) return parent;
  return parent.type === "parenthesized_expression" || isLogical(parent) ? decides(parent) : null;
}

const forced: Mutator = (node) => {
  if (/^(parenthesized_expression|true|false|empty_statement|expression_statement)$/.test(node.type)) return [];
  const owner = decides(node);
  if (!owner && !isComparison(node)) return [];
  // `a && false` is the same fault as the whole forced to false, and a loop forced to true only hangs.
  const joint = node.parent && owner && isLogical(node.parent) ? operatorOf(node.parent) : null;
  const values = joint ? [String(joint === "&&")] : owner && loopTypes.has(owner.type) ? ["false"] : ["true", "false"];
  return values.map((value) => replace("condition", node, value));
};

/** Every fault for one expression. */
export function replacementsFor(node: Node): Replacement[] {
  return [...(byType[node.type]?.(node) ?? []), ...forced(node)];
}

/** A constant for a returned value, unless the value's own faults already give one. */
export function constantFor(node: Node): Replacement[] {
  const value = unwrap(node);
  if (isText(value) || isComparison(value) || /^(true|false|number)$/.test(value.type)) return [];
  return [
    { operator: "return", code: '"mutant"', change: `returns ${quote('"mutant"')} in place of ${quote(node.text)}` },
  ];
}
