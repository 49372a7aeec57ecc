import { clip } from "../../../core/words.ts";
import type { Node } from "../../../syntax/parser.ts";

/** Code to run in place of one expression. */
export interface Replacement {
  operator: string;
  code: string;
  change: string;
}

export const quote = (code: string): string => `\`${clip(code, 48)}\``;

export function replace(operator: string, node: Node, code: string): Replacement {
  return { operator, code, change: `${quote(node.text)} → ${quote(code)}` };
}

const swaps: [operator: string, table: Record<string, string>][] = [
  ["boundary", { "<": "<=", "<=": "<", ">": ">=", ">=": ">" }],
  ["negation", { "<": ">=", "<=": ">", ">": "<=", ">=": "<", "===": "!==", "!==": "===", "==": "!=", "!=": "==" }],
  ["arithmetic", { "+": "-", "-": "+", "*": "/", "/": "*", "%": "*", "**": "*", "//": "*" }],
  ["arithmetic", { "&": "|", "|": "&", "^": "&", "<<": ">>", ">>": "<<", ">>>": "<<" }],
  ["arithmetic", { "+=": "-=", "-=": "+=", "*=": "/=", "/=": "*=", "%=": "*=", "//=": "*=", "|=": "&=", "&=": "|=" }],
  ["logic", { "&&": "||", "||": "&&", "??": "&&", "&&=": "||=", "||=": "&&=", "??=": "&&=", and: "or", or: "and" }],
];

/** The faults for a binary or assigning operator. `spell` gives the code with another operator in its place. */
export function swapped(from: string, spell: (to: string) => string): Replacement[] {
  return swaps.flatMap(([operator, { [from]: to }]) =>
    typeof to === "string" ? [{ operator, code: spell(to), change: `${quote(from)} → ${quote(to)}` }] : [],
  );
}

/** Calls that stand in for each other, in both directions. */
export const bothWays = (pairs: [string, string][]): Map<string, string> =>
  new Map(pairs.flatMap(([one, other]) => [[one, other] as const, [other, one] as const]));
