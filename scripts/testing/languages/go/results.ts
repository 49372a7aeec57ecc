// Faults for what a function returns. Its results get names, from which the generic helpers take their types.
import { isText, namesOf } from "../../../syntax/go/nodes.ts";
import { field, type Node, partsOf } from "../../../syntax/parser.ts";
import { quote, type Replacement } from "../common/operators.ts";
import { oneLine } from "./copies.ts";
import { isComparison } from "./mutators.ts";

export interface Result {
  name: string;
  type: string;
}

/** A function's results, and the insertions that name those which have no name. */
export function nameResults(owner: Node): { results: Result[]; insertions: [at: number, code: string][] } {
  const list = field(owner, "result");
  const results: Result[] = [];
  const insertions: [at: number, code: string][] = [];
  for (const part of list?.type === "parameter_list" ? partsOf(list) : list ? [list] : []) {
    const type = (part === list ? part : field(part, "type"))?.text ?? "";
    for (const given of part !== list && namesOf(part).length > 0 ? namesOf(part) : [undefined]) {
      const name = given && given.text !== "_" ? given.text : `_gwResult${results.length}`;
      results.push({ name, type });
      if (part === list) insertions.push([part.startIndex, `(${name} `], [part.endIndex, ")"]);
      else if (!given) insertions.push([part.startIndex, `${name} `]);
      else if (given.text === "_") insertions.push([given.endIndex, name.slice(1)]);
    }
  }
  return { results, insertions };
}

function zeroOf({ type }: Result): string {
  if (/^(\*|\[\]|map\[|(<-)?chan\b|func\b|interface\b|(error|any)$)/.test(type)) return "`nil`";
  if (/^(u?int\d*|float\d+|byte|rune)$/.test(type)) return "`0`";
  return { string: '`""`', bool: "`false`" }[type] ?? "the zero value";
}

const otherOf = ({ type }: Result): string => ({ error: "an error", bool: "`true`" })[type] ?? "an unrelated value";

export const unrelated = (results: Result[]): string =>
  results
    .map(({ name, type }) => `_gw${type === "error" && results.length > 1 ? "Zero" : "Other"}(${name})`)
    .join(", ");

/** Copies of a `return` with a constant for one of its values. */
export function returnFaults(statement: Node, results: Result[]): Record<"scored" | "reserve", Replacement[]> {
  const values = partsOf(partsOf(statement)[0]);
  const faults: Record<"scored" | "reserve", Replacement[]> = { scored: [], reserve: [] };
  const add = (tier: keyof typeof faults, value: Node, constant: string, code: string): unknown =>
    faults[tier].push({ operator: "return", code, change: `returns ${constant} in place of ${quote(value.text)}` });
  for (const [at, value] of values.entries()) {
    const result = results[at];
    if (!result) break;
    if (values.length < results.length) {
      add("scored", value, "zero values", `return ${results.map(({ name }) => `_gwZero(${name})`).join(", ")}`);
      add("reserve", value, "unrelated values", `return ${unrelated(results)}`);
    } else if (!isText(value) && !isComparison(value) && !/^(true|false|(int|float|rune)_literal)$/.test(value.type)) {
      const withValue = (helper: string): string => oneLine(statement, [value, `${helper}(${result.name})`]);
      const isZero = /^(nil|[\w.]+\{\})$/.test(value.text);
      if (!isZero) add("scored", value, zeroOf(result), withValue("_gwZero"));
      add(result.type === "bool" ? "scored" : "reserve", value, otherOf(result), withValue("_gwOther"));
    }
  }
  return faults;
}
