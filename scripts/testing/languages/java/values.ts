// Constants for a method to return, and values that reserve faults change on their way.
import { operatorOf } from "../../../syntax/java/nodes.ts";
import { field, fills, type Node } from "../../../syntax/parser.ts";
import type { Mutant } from "../language.ts";
import { isArmValue } from "./flow.ts";
import { joinsText, takesNarrowType } from "./mutators.ts";

/** The class in `runners/junit/runtime` that every probe calls. */
export const theSwitch = "groundwork_runtime.Switch";

export interface Constant extends Pick<Mutant, "tier"> {
  code: string;
  shown: string;
}

const constant = (tier: Mutant["tier"], code: string, shown = code): Constant => ({
  tier,
  code,
  shown: `\`${shown}\``,
});
const suffixes: Record<string, string> = { Long: "L", Double: "d", Float: "f" };

/** A test may expect the first of these, so there is always another. None is a fresh object. */
export function constantsFor(method: Node): Constant[] {
  const type = `${field(method, "type")?.text}${field(method, "dimensions")?.text ?? ""}`;
  const raw = type.replace(/<.*>/s, "");
  const name = raw.replace(/^java\.(lang|util)\./, "");
  if (name === "void") return [{ tier: "scored", code: "", shown: "" }];
  if (/^[bB]oolean$/.test(name)) return [constant("scored", "true"), constant("scored", "false")];
  if (/^(char|Character)$/.test(name)) return [constant("scored", "'?'"), constant("reserve", "'!'")];
  if (/^(int|Integer|[lL]ong|[sS]hort|[bB]yte|[dD]ouble|[fF]loat)$/.test(name)) {
    const suffix = suffixes[name] ?? "";
    return [constant("scored", `0${suffix}`), constant("reserve", `1${suffix}`), constant("reserve", `-1${suffix}`)];
  }
  if (/^(String|CharSequence|Object)$/.test(name)) return [constant("scored", '"mutant"'), constant("reserve", "null")];

  const empty = /^(List|Set|Map)$/.test(name)
    ? `Collections.empty${name}()`
    : name === "Optional" && "Optional.empty()";
  const kind = /^[A-Z]\d?$/.test(name) ? "java.lang.Object" : raw;
  return [
    empty ? constant("scored", `java.util.${empty}`, empty) : constant("scored", "null"),
    ...(empty ? [constant("reserve", "null")] : []),
    { tier: "last resort", code: `(${type}) ${theSwitch}.unrelated(${kind}.class)`, shown: "an unrelated object" },
  ];
}

const isName = ({ type }: Node): boolean => /^(identifier|field_access|array_access)$/.test(type);

/** A value that is only handed on, or a constant where it is used, since no fault can stand where it is declared. */
export function isHandedOn(node: Node, constants: Set<string>): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (node.type === "method_invocation") return parent.type === "binary_expression" && joinsText(parent);
  if (!isName(node)) return false;
  if (/^(argument_list|array_initializer|yield_statement)$/.test(parent.type) || isArmValue(parent)) return true;
  if (parent.type === "assignment_expression") return fills(node, "right");
  if (parent.type === "variable_declarator") return fills(node, "value");
  if (parent.type === "ternary_expression") return !fills(node, "condition") && !takesNarrowType(node);
  if (parent.type !== "binary_expression" || /^(&&|\|\|)$/.test(operatorOf(parent))) return false;
  return constants.has(node.text) || joinsText(parent);
}
