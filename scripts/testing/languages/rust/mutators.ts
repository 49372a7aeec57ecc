import { field, fills, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { bothWays, quote, type Replacement, swapped } from "../common/operators.ts";
import { defaultValue } from "./constants.ts";
import { enumOf, isVariantName, type Source } from "./source.ts";
import { methodOf } from "./spared.ts";

type Mutator = (node: Node, source: Source) => Replacement[];

/** The tree spells some macros as calls, so a node's code is taken from the source. */
export const replace = (operator: string, node: Node, source: Source, code: string): Replacement => ({
  operator,
  code,
  change: `${quote(source.code(node))} → ${quote(code)}`,
});

const operatorOf = (node: Node | null): string => field(node, "operator")?.text ?? "";
const isLogical = (node: Node | null): boolean => /^(&&|\|\|)$/.test(operatorOf(node)) || node?.type === "let_chain";
const isComparison = (node: Node): boolean => /^([<>]=?|[!=]=)$/.test(operatorOf(node));
const isNamed = (node: Node | null): boolean =>
  /^(self\.)?[\w.]+$/.test(node?.text ?? "") && /^\D/.test(node?.text ?? "");

const swapOperator: Mutator = (node, { code }) => {
  const [left, right] = [code(field(node, "left")), code(field(node, "right"))];
  if (/^\+=?$/.test(operatorOf(node)) && /^[&"]|\.as_str\(\)$/.test(right)) return [];
  return swapped(operatorOf(node), (to) =>
    node.type === "binary_expression" ? `(${left}) ${to} (${right})` : `${left} ${to} ${right}`,
  );
};

const unary: Mutator = (node, source) => {
  const sign = node.children[0]?.type;
  if (sign === "*") return [];
  return [replace(sign === "!" ? "negation" : "arithmetic", node, source, source.code(partsOf(node)[0]))];
};

/** A cast gives a bare literal its type, and `-128i8` is valid only as a whole. */
function needsItsPlace(literal: Node): boolean {
  const holder = parentsOf(literal).find(({ type }) => type !== "parenthesized_expression");
  return holder?.type === "type_cast_expression" || holder?.type === "unary_expression";
}

const integer: Mutator = (node, source) => {
  const [, digits = "", suffix = ""] = /^(0x[\da-f]+|0[ob]\d+|\d+)(.*)$/i.exec(node.text.replaceAll("_", "")) ?? [];
  const next = BigInt(digits) + 1n;
  // One more than 255 or 0x7fff may not fit.
  const isLargest = next > 100n && (next & (next - 1n)) === 0n;
  const value = isLargest ? next - 2n : next;
  const code = digits.startsWith("0x") ? `0x${value.toString(16)}` : String(value);
  return needsItsPlace(node) ? [] : [replace("literal", node, source, code + suffix)];
};

const float: Mutator = (node, source) => {
  const [, digits = "", suffix = ""] = /^(.*?)(f\d+)?$/.exec(node.text.replaceAll("_", "")) ?? [];
  const next = Number(digits) + 1 === Number(digits) ? "0" : String(Number((Number(digits) + 1).toPrecision(15)));
  return [replace("literal", node, source, `${next}${/[.e]/.test(next) ? "" : ".0"}${suffix}`)];
};

const text: Mutator = (node, source) => {
  // A macro needs its format as a literal.
  const macro = node.parent?.type === "arguments" ? source.macroOf(node.parent.parent) : undefined;
  const isFormat = macro && macro !== "vec" && partsOf(node.parent).findIndex(({ id }) => id === node.id) < 2;
  return isFormat || /^[bc]|"mutant"/.test(node.text) ? [] : [replace("literal", node, source, '"mutant"')];
};

const character: Mutator = (node, source) => [
  replace("literal", node, source, node.text.replace(/'.*/s, node.text.endsWith("'~'") ? "'x'" : "'~'")),
];

/** Another variant always has the same type, and is often the only fault that a function on enums can hold. */
const variant: Mutator = (node, source) => {
  const name = field(node, "name")?.text ?? "";
  const all = [...(source.variants.get(enumOf(node)) ?? [])];
  const other = all[(all.indexOf(name) + 1) % all.length];
  const isValue = !fills(node, "function") && !fills(node, "macro") && node.parent?.type !== "scoped_identifier";
  if (!isValue || !isVariantName(name) || !other || other === name) return [];
  return [replace("value", node, source, node.text.slice(0, -name.length) + other)];
};

const macro: Mutator = (node, source) => {
  const name = source.macroOf(node);
  if (name === "format") return [replace("literal", node, source, 'format!("mutant")')];
  return name === "vec" && !/^vec!\s*\[\s*\]$/.test(source.code(node))
    ? [replace("literal", node, source, "vec![]")]
    : [];
};

const opposites = bothWays([
  ["starts_with", "ends_with"],
  ["min", "max"],
  ["any", "all"],
  ["floor", "ceil"],
  ["find", "rfind"],
  ["first", "last"],
  ["trim_start", "trim_end"],
  ["push_back", "push_front"],
  ["pop_back", "pop_front"],
  ["checked_add", "checked_sub"],
  ["saturating_add", "saturating_sub"],
  ["wrapping_add", "wrapping_sub"],
  ["strip_prefix", "strip_suffix"],
  ["split_once", "rsplit_once"],
]);

/** Calls that can be left out with no change of type, each with what then stands there. */
const removals: [method: RegExp, spell: (owner: string) => string][] = [
  [/^(abs|round|floor|ceil|trunc|sqrt|pow[if]?|clamp|rem_euclid)$/, (owner) => owner],
  [/^trim(_start|_end)?(_matches)?$/, (owner) => `${owner}.split_at(0).1`],
  [/^(to_(ascii_)?(lower|upper)case|replacen?)$/, (owner) => `${owner}.to_owned()`],
];

const call: Mutator = (node, source) => {
  const method = methodOf(node);
  const owner = field(field(node, "function"), "value");
  if (!owner) return macro(node, source);
  const found: Replacement[] = [];
  const rest = source.code(field(node, "arguments"));
  // A branch would end the life of a temporary that the result borrows from.
  const mayDangle = !isNamed(owner) && /^(trim|first|last|strip|r?split|r?find)/.test(method);
  if (mayDangle) return [];
  const spell = removals.find(([pattern]) => pattern.test(method))?.[1];
  if (spell)
    found.push({ operator: "call", code: spell(source.code(owner)), change: `call to ${quote(method)} removed` });
  const opposite = opposites.get(method);
  if (opposite) {
    const change = `${quote(method)} → ${quote(opposite)}`;
    found.push({ operator: "call", code: `${source.code(owner)}.${opposite}${rest}`, change });
  }
  return found;
};

const byType: Record<string, Mutator> = {
  binary_expression: swapOperator,
  compound_assignment_expr: swapOperator,
  unary_expression: unary,
  integer_literal: integer,
  float_literal: float,
  string_literal: text,
  raw_string_literal: text,
  char_literal: character,
  boolean_literal: (node, source) => [replace("literal", node, source, String(node.text === "false"))],
  scoped_identifier: variant,
  macro_invocation: macro,
  call_expression: call,
};

const predicates = /^(filter|any|all|r?find|r?position|retain|(take|skip)_while|partition|is_(some|ok)_and)$/;

const forced: Mutator = (node, source) => {
  if (/^(parenthesized_expression|boolean_literal|let_condition|let_chain|block)$/.test(node.type)) return [];
  const holder = parentsOf(node).find(({ type }) => type !== "parenthesized_expression") ?? null;
  const isPredicate = holder?.type === "closure_expression" && predicates.test(methodOf(holder.parent?.parent));
  const isBoolean = isComparison(node) || isLogical(node) || source.macroOf(node) === "matches";
  if (!isBoolean && !isPredicate && !isLogical(holder) && !fills(node, "condition")) return [];
  // `a && false` is the same fault as the whole forced to false, and a loop forced to true only hangs.
  const isJoined = isLogical(holder) && holder?.type !== "let_chain";
  const values = isJoined
    ? [operatorOf(holder) === "&&"]
    : holder?.type === "while_expression"
      ? [false]
      : [true, false];
  return values.map((value) => replace("condition", node, source, String(value)));
};

const rangeEnd: Mutator = (node, source) => {
  const dots = node.previousSibling?.type;
  if (node.parent?.type !== "range_expression" || !dots || node.type.endsWith("_literal")) return [];
  const [sign, other] = dots === ".." ? ["+", "..="] : ["-", ".."];
  return [
    { operator: "boundary", code: `(${source.code(node)}) ${sign} 1`, change: `${quote(dots)} → ${quote(other)}` },
  ];
};

/** Rust keeps a borrowed constant, such as `&[1, 2]`, alive for ever, but only while nothing in it is computed. */
function isBorrowedConstant(node: Node): boolean {
  const isPart = /^((array|tuple|struct|unary|binary|parenthesized)_expression|field_initializer(_list)?)$/;
  const holder = parentsOf(node).find(({ type }) => !isPart.test(type));
  return holder?.type === "reference_expression" && !/(?<![\w"'])[a-z_]\w*(?![\w"':])/.test(holder.text);
}

/** Every scored fault for one expression. */
export function replacementsFor(node: Node, source: Source): Replacement[] {
  if (isBorrowedConstant(node)) return [];
  return [byType[node.type], forced, rangeEnd].flatMap((mutator) => mutator?.(node, source) ?? []);
}

/** Whether the value's own faults already put a constant in its place. */
export const hasOwnConstant = (node: Node): boolean =>
  node.type.endsWith("_literal") || isComparison(node) || isLogical(node);

/**
 * Faults that would swamp a score, but tell apart two tests which the usual ones cannot: a value that is only handed
 * on, or a named constant, becomes its type's default.
 */
export function reserveFor(node: Node, source: Source): Replacement[] {
  const holder = node.parent?.type ?? "";
  const isConstant = /^(\w+::)*[A-Z][A-Z\d_]+$/.test(node.text) && /^(binary_expression|block|match_arm)$/.test(holder);
  const isHandedOn =
    /^(field_initializer|tuple_expression|array_expression)$/.test(holder) ||
    (holder === "arguments" && !source.macroOf(node.parent?.parent)) ||
    (holder === "assignment_expression" && fills(node, "right"));
  const isValue =
    /^(identifier|(field|call|type_cast)_expression)$/.test(node.type) && !/^None$|::new\(\)$/.test(node.text);
  return (isConstant || (isHandedOn && isValue)) && !isBorrowedConstant(node)
    ? [replace("value", node, source, defaultValue)]
    : [];
}
