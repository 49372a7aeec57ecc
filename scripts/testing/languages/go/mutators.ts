import { argumentsOf, isText, operatorOf } from "../../../syntax/go/nodes.ts";
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { bothWays, quote, type Replacement, replace, swapped } from "../common/operators.ts";
import { faultyPatterns } from "../javascript/patterns.ts";
import { oneLine } from "./copies.ts";

type Mutator = (node: Node) => Replacement[];

export const isLogical = (node: Node | null): boolean => /^(&&|\|\|)$/.test(operatorOf(node));
export const isComparison = (node: Node): boolean =>
  node.type === "binary_expression" && /^([<>]=?|[!=]=)$/.test(operatorOf(node));

/** The statement that this expression is the whole condition of. */
export function conditionOwner(node: Node): Node | null {
  const parent = node.parent;
  if (!parent || fills(node, "condition")) return parent;
  if (parent.type === "for_statement") return /^(block|\w+_clause)$/.test(node.type) ? null : parent;
  const choice = parent.parent?.type === "expression_case" && fills(parent, "value") ? parent.parent.parent : null;
  return choice && !field(choice, "value") ? choice : null;
}

/** The same for an operand of `&&` and `||`. */
function decides(node: Node): Node | null {
  const parent = node.parent;
  return parent && (parent.type === "parenthesized_expression" || isLogical(parent))
    ? decides(parent)
    : conditionOwner(node);
}

function joinsText(node: Node | null | undefined): boolean {
  if (node?.type === "expression_list") return joinsText(partsOf(node)[0]);
  if (isText(node) || /^(string|fmt\.Sprint\w*|strconv\.(Itoa|Format\w+))$/.test(field(node, "function")?.text ?? ""))
    return true;
  return /^\+=?$/.test(operatorOf(node)) && (joinsText(field(node, "right")) || joinsText(field(node, "left")));
}

const swapOperator: Mutator = (node) => {
  if (joinsText(node)) return [];
  const [left, right] = [field(node, "left"), field(node, "right")].map((side) => side && oneLine(side));
  return swapped(operatorOf(node), (to) =>
    node.type === "binary_expression" ? `((${left}) ${to} (${right}))` : `${left} ${to} ${right}`,
  );
};

const unary: Mutator = (node) => {
  const operand = field(node, "operand");
  const operator = { "!": "negation", "-": "arithmetic", "^": "arithmetic" }[operatorOf(node)];
  return operand && operator ? [replace(operator, node, oneLine(operand))] : [];
};

const step: Mutator = (node) => [
  replace("arithmetic", node, oneLine(node).slice(0, -2) + (node.type === "inc_statement" ? "--" : "++")),
];

/** JavaScript's expressions are near enough to Go's. One that it cannot read gets no such faults. */
function patterns(node: Node): Replacement[] {
  const inside = node.text.slice(1, -1);
  const source = node.type === "raw_string_literal" ? inside : inside.replace(/\\([\\"])/g, "$1");
  const [, flags = "", body = ""] = /^(?:\(\?([ims]+)\))?(.*)$/s.exec(source.replaceAll("(?P<", "(?<")) ?? [];
  return faultyPatterns(body, flags).map((faulty) => {
    const [, pattern = "", kept = ""] = /^\/(.*)\/(\w*)$/s.exec(faulty) ?? [];
    const spelled = (kept && `(?${kept})`) + pattern.replace("(?!)", "[^\\s\\S]").replaceAll("(?<", "(?P<");
    return { ...replace("pattern", node, spelled), code: JSON.stringify(spelled) };
  });
}

const text: Mutator = (node) => [
  replace("literal", node, node.text.length === 2 ? '"mutant"' : '""'),
  ...(/^regexp\.(Must)?(Compile|Match)/.test(field(node.parent?.parent, "function")?.text ?? "") ? patterns(node) : []),
];

const integer: Mutator = (node) => {
  const digits = node.text.replaceAll("_", "").replace(/^0(?=\d)/, "0o");
  return [replace("literal", node, /^0o\d*[89]/.test(digits) ? "0" : String(BigInt(digits) + 1n))];
};

const float: Mutator = (node) => {
  const value = Number(node.text.replaceAll("_", ""));
  const next = value + 1 > value ? String(Number((value + 1).toPrecision(15))) : "0";
  return [replace("literal", node, /[.e]/.test(next) ? next : `${next}.0`)];
};

const rune: Mutator = (node) => [
  { operator: "literal", code: `(${node.text} + 1)`, change: `${quote(node.text)} → the next character` },
];

/** Only calls that give back the kind of value that they take first. */
const removable =
  /^((strings|bytes)\.(Trim\w*|To(Lower|Upper|Title)|Replace(All)?|Repeat)|unicode\.To(Lower|Upper)|math\.(Round|Floor|Ceil|Trunc|Abs)|(file)?path\.(Clean|ToSlash|FromSlash)|(slices|maps|bytes)\.(Clone|Compact)|(url|html)\.\w*Escape(String)?)$/;
const opposites = bothWays([
  ["strings.HasPrefix", "strings.HasSuffix"],
  ["strings.Index", "strings.LastIndex"],
  ["math.Min", "math.Max"],
  ["math.Floor", "math.Ceil"],
  ["min", "max"],
]);

const call: Mutator = (node) => {
  const callee = field(node, "function")?.text ?? "";
  const [first] = argumentsOf(node);
  const opposite = opposites.get(callee);
  const found: Replacement[] = [];
  if (first && removable.test(callee))
    found.push({ operator: "call", code: `(${oneLine(first)})`, change: `call to ${quote(callee)} removed` });
  if (opposite) {
    const code = oneLine(node).replace(callee, opposite);
    found.push({ operator: "call", code, change: `${quote(callee)} → ${quote(opposite)}` });
  }
  return found;
};

const byType: Record<string, Mutator> = {
  binary_expression: swapOperator,
  assignment_statement: swapOperator,
  unary_expression: unary,
  inc_statement: step,
  dec_statement: step,
  interpreted_string_literal: text,
  raw_string_literal: text,
  int_literal: integer,
  float_literal: float,
  rune_literal: rune,
  true: (node) => [replace("literal", node, "false")],
  false: (node) => [replace("literal", node, "true")],
  call_expression: call,
};

const forced: Mutator = (node) => {
  const owner = decides(node);
  if (/^(parenthesized_expression|true|false)$/.test(node.type) || (!owner && !isComparison(node))) return [];
  // `a && false` is the same fault as the whole forced to false, and a loop forced to true only hangs.
  const joint = owner && isLogical(node.parent) ? operatorOf(node.parent) : null;
  const values = joint ? [String(joint === "&&")] : owner?.type.startsWith("for_") ? ["false"] : ["true", "false"];
  return values.map((value) => replace("condition", node, value));
};

/** Every scored fault that replaces one expression or simple statement. Values on one line of a map differ by their key. */
export const replacementsFor: Mutator = (node) => {
  const key = node.parent?.type === "literal_element" ? field(node.parent.parent, "key") : null;
  return [...(byType[node.type]?.(node) ?? []), ...forced(node)].map((fault) =>
    key ? { ...fault, change: `${fault.change} for ${quote(key.text)}` } : fault,
  );
};

/** Faults that would swamp a score, but that tell apart two tests which differ in a field, an argument or a case. */
export const reserveFor: Mutator = (node) => {
  if (!/^(identifier|selector_expression|index_expression)$/.test(node.type)) return [];
  const holder = node.parent;
  if (holder?.parent?.type === "expression_case" && fills(holder, "value") && !conditionOwner(node))
    return [{ operator: "value", code: `_gwOther(${oneLine(node)})`, change: `${quote(node.text)} → another value` }];
  const isAssigned = holder?.parent?.type === "assignment_statement" && fills(holder, "right");
  // `v, ok = m[k]` has two values only while nothing stands around it.
  const isHandedOn = isAssigned
    ? node.type !== "index_expression"
    : /^(argument_list|literal_element)$/.test(holder?.type ?? "");
  const change = `${quote(node.text)} → its zero value`;
  return isHandedOn ? [{ operator: "value", code: `_gwZero(${oneLine(node)})`, change }] : [];
};
