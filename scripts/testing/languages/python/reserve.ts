// Faults that would swamp a score and a brief, but that tell apart two tests which the usual ones cannot.
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { quote, type Replacement, replace } from "../common/operators.ts";
import { withPart } from "./mutators.ts";

const isAssigned = (node: Node): boolean => node.parent?.type === "assignment" && fills(node, "right");

/** A value that is only handed on: as an argument, an element, a default, a cause, or into a name or an f-string. */
function valueLost(node: Node): Replacement[] {
  const holder = node.parent?.type ?? "";
  if (node.parent?.parent?.type === "class_definition") return [];
  if (node.type === "call") return isAssigned(node) ? [replace("value", node, "None")] : [];
  const isHandedOn =
    /^(argument_list|list|tuple|set|expression_list|interpolation|yield)$/.test(holder) ||
    (/^(pair|keyword_argument|(typed_)?default_parameter)$/.test(holder) && fills(node, "value")) ||
    isAssigned(node) ||
    fills(node, "cause");
  return isHandedOn && /^(identifier|attribute|subscript)$/.test(node.type) ? [replace("value", node, "None")] : [];
}

function guardLost(node: Node): Replacement[] {
  if (node.type === "await")
    return [{ operator: "call", code: partsOf(node)[0]?.text ?? "", change: "`await` removed" }];
  const callee = node.type === "call" ? field(node, "function") : null;
  const [key] = partsOf(field(node, "arguments"));
  if (field(callee, "attribute")?.text !== "get" || !key || /splat|keyword|for_in/.test(key.type)) return [];
  if (field(node, "arguments")?.type !== "argument_list") return [];
  return [replace("condition", node, `${field(callee, "object")?.text}[(${key.text})]`)];
}

function orderLost(node: Node): Replacement[] {
  const parts = partsOf(node).filter(({ type }) => type !== "line_continuation");
  const merges = /^(dictionary|list)$/.test(node.type) && parts.length > 1 && parts.some(({ text }) => text[0] === "*");
  if (!merges) return [];
  const code = `${node.text[0]}${parts.toReversed().map(({ text }) => text)}${node.text.at(-1)}`;
  return [{ operator: "value", code, change: `${quote(node.text)} in reverse order` }];
}

/** Rounding and padding in an f-string. */
function formatLost(node: Node): Replacement[] {
  if (node.type !== "string" || node.parent?.type === "concatenated_string") return [];
  return partsOf(node)
    .flatMap((part) => field(part, "format_specifier") ?? [])
    .map((format) => ({
      operator: "value",
      code: withPart(node, format, ""),
      change: `${quote(format.text)} removed`,
    }));
}

export const reserveFor = (node: Node): Replacement[] =>
  [valueLost, guardLost, orderLost, formatLost].flatMap((faults) => faults(node));

/** The constants that a `case` lists, each with a condition that holds when the subject is that one. */
export function alternativesOf(clause: Node): { change: string; isIt: string }[] {
  const subjects = clause.parent?.parent?.childrenForFieldName("subject") ?? [];
  const union = partsOf(partsOf(clause)[0])[0];
  if (subjects.length !== 1 || !/^[\w.]+$/.test(subjects[0]?.text ?? "") || union?.type !== "union_pattern") return [];
  return partsOf(union)
    .filter(
      ({ type, previousSibling }) => /^(string|integer|none|dotted_name)$/.test(type) && previousSibling?.type !== "-",
    )
    .map(({ text }) => ({
      change: `${quote(text)} removed from its \`case\``,
      isIt: `${subjects[0]?.text} == ${text}`,
    }));
}

/** Empty state. A test that something was *not* stored can only fail when this is full from the start. */
export const holdsNothing = (node: Node): boolean =>
  (isAssigned(node) || (fills(node, "value") && /default_parameter$/.test(node.parent?.type ?? ""))) &&
  /^(\{\s*\}|\(\)|None|(\w+\.)?(set|dict|list|deque|Counter|OrderedDict|defaultdict)\(\w*\))$/.test(node.text);
