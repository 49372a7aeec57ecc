// Go has no conditional expression, and no parser knows its types. So a fault is a copy of the nearest condition or
// statement, beside the untouched original. A declaration cannot be copied, and there a generic function stands in.
import { argumentsOf, isText, operatorOf } from "../../../syntax/go/nodes.ts";
import { field, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import type { Replacement } from "../common/operators.ts";
import { canCopy, oneLine } from "./copies.ts";
import { conditionOwner, isComparison, isLogical } from "./mutators.ts";

/** How one fault is switched: what goes before its host, and after it. */
export interface Switch {
  host: Node;
  before: (probe: string) => string;
  after: string;
  /** An operator that becomes the comma between two arguments. */
  comma?: Node | null;
}

export const isSimpleStatement = ({ type, parent }: Node): boolean =>
  /^(expression|assignment|inc|dec|send|return|defer|go|break|continue)_statement$/.test(type) &&
  /^(statement_list|labeled_statement)$/.test(parent?.type ?? "");

const isBoolean = (node: Node): boolean =>
  /^(true|false)$/.test(node.type) ||
  [node, node.parent].some((each) => isLogical(each) || operatorOf(each) === "!") ||
  isComparison(node) ||
  conditionOwner(node) !== null;

const endsExpression = ({ type }: Node): boolean => /_(statement|declaration|spec|clause|case)$/.test(type);
const hasCall = (node: Node): boolean =>
  node.text.includes("(") && node.descendantsOfType("call_expression").length > 0;

/** Go reads `v` in `return v, fill(&v)` after the call. Inside a call or beside `&&`, it would be read before. */
function keepsOrder(node: Node): boolean {
  if (node.descendantsOfType("identifier").length === 0) return true;
  for (let part = node; part.parent && !isLogical(part.parent) && !endsExpression(part.parent); part = part.parent) {
    for (let next = part.nextNamedSibling; next; next = next.nextNamedSibling) if (hasCall(next)) return false;
    if (part.parent.type === "argument_list") break;
  }
  return true;
}

export const statementSwitch = (host: Node, code: string): Switch => ({
  host,
  before: (probe) => `if ${probe} == 1 { ${code} } else `,
  after: "",
});

function copySwitch(node: Node, { code }: Replacement): Switch | undefined {
  for (let host: Node | null = node; host; host = host.parent) {
    const isStatement = endsExpression(host);
    if (isStatement ? !isSimpleStatement(host) : !(isBoolean(host) && keepsOrder(host))) {
      if (isStatement) return undefined;
      continue;
    }
    const isForced = host.id === node.id && /^(true|false)$/.test(code);
    if (!isForced && !canCopy(host)) return undefined;
    const copy = oneLine(host, [node, code]);
    if (isStatement) return statementSwitch(host, copy);
    return { host, before: (probe) => `(${probe} == 1 && (${copy}) || ${probe} == 0 && (`, after: "))" };
  }
  return undefined;
}

const arithmetic: Record<string, string> = {
  "+": "Add",
  "-": "Subtract",
  "*": "Multiply",
  "/": "Divide",
  "%": "Remainder",
};

/** Constants are exact and take their type from where they stand. Worked out at run time, they could give another value. */
function isSurelyVariable(node: Node, variables: Set<string>): boolean {
  const shiftsConstant = node
    .descendantsOfType("binary_expression")
    .some((each) => /^(<<|>>)$/.test(operatorOf(each)) && !variables.has(field(each, "left")?.text ?? ""));
  return !shiftsConstant && node.descendantsOfType("identifier").some(({ text }) => variables.has(text));
}

function callSwitch(node: Node, { code }: Replacement, variables: Set<string>): Switch | undefined {
  const through = (name: string, first = ""): Switch | undefined =>
    keepsOrder(node) ? { host: node, before: (probe) => `_gw${name}(${probe}, ${first}`, after: ")" } : undefined;
  if (isText(node)) return through("Pick", `${code}, `);

  const outer = parentsOf(node).find(({ type }) => !/^(parenthesized|unary)_expression$/.test(type));
  const isOperand = outer?.type === "binary_expression" && !isComparison(outer);
  const isExact = !isOperand || isSurelyVariable(outer, variables);
  if (/^(int|rune)_literal$/.test(node.type)) {
    const isFactor = operatorOf(outer) === "*" && !/^(binary|parenthesized)_/.test(outer?.parent?.type ?? "");
    // A shifted 1 is the one value that varies and still takes any integer type from where it stands.
    return isExact || isFactor ? { host: node, before: (probe) => `(1<<${probe} - 1 + `, after: ")" } : undefined;
  }
  if (node.type === "float_literal") return isExact ? through("Pick", `${code}, `) : undefined;
  if (/^_gw(Zero|Other)/.test(code)) return through(code.startsWith("_gwZero") ? "Lose" : "Spoil");
  if (!isSurelyVariable(node, variables)) return undefined;
  if (node.type === "binary_expression") {
    const name = arithmetic[operatorOf(node)];
    const found = name ? through(name) : undefined;
    return found && { ...found, comma: field(node, "operator") };
  }
  // Both values are worked out, so the fault's must be a plain name.
  const [kept] = node.type === "call_expression" ? argumentsOf(node) : partsOf(node);
  return /^\(?[\w.]+\)?$/.test(code) && kept && !hasCall(node.type === "call_expression" ? kept : node)
    ? through("Pick", `${code}, `)
    : undefined;
}

/** `variables` are the names of those in the function around the node. */
export function switchFor(node: Node, fault: Replacement, variables: Set<string>): Switch | undefined {
  return copySwitch(node, fault) ?? callSwitch(node, fault, variables);
}
