import { statementsOf } from "../../../syntax/go/nodes.ts";
import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";

const logger = /^_*(log|[sgkz]log|logr|logrus|zap|zerolog|logger|sugar|l|lg)$|(Logger|Log)$/;
const level = /^(Print|Log|Trace|Debug|Info|Notice|Warn|Warning|Error|Err)(f|ln|w|S|Context|Attrs)?$/;

/** The names along a chain such as `s.log.With(x).Info`. */
function chainOf(node: Node | null | undefined): string[] {
  if (node?.type === "call_expression") return chainOf(field(node, "function"));
  if (node?.type !== "selector_expression") return [node?.text ?? ""];
  return [...chainOf(field(node, "operand")), field(node, "field")?.text ?? ""];
}

function callsLogger(call: Node | undefined, method: RegExp): boolean {
  const names = call?.type === "call_expression" ? chainOf(call) : [];
  const owner = names.findIndex((name) => logger.test(name));
  return owner >= 0 && names.slice(owner + 1).some((name) => method.test(name));
}

const stops = /^(Fatal|Panic)/;

function isLogging(node: Node): boolean {
  const [call] = node.type === "expression_statement" ? partsOf(node) : [];
  if (!call || callsLogger(call, stops)) return false;
  return callsLogger(call, level) || /^(log|debug)(f|ln)?$/.test(chainOf(call).at(-1) ?? "");
}

/** A branch or function whose only effect is to log. */
export function onlyLogs(node: Node | null): boolean {
  if (node?.type === "if_statement") {
    const otherwise = field(node, "alternative");
    return !field(node, "initializer") && onlyLogs(field(node, "consequence")) && (!otherwise || onlyLogs(otherwise));
  }
  if (node?.type !== "block") return node !== null && isLogging(node);
  return statementsOf(node).length > 0 && statementsOf(node).every(onlyLogs);
}

/** Code that gets no mutants and no probes at all. */
export function isSpared(node: Node): boolean {
  // Only the compiler reads these, and it wants constants in them.
  if (/_type$|^(comment|(const|type|import)_declaration|parameter_list|type_\w+_list)$/.test(node.type)) return true;
  if (node.hasError || isLogging(node)) return true;
  const parent = node.parent;
  if (parent?.type === "keyed_element") return fills(node, "key");
  // `log.Fatal` ends the program, but its words are logging all the same.
  if (node.type === "argument_list") return callsLogger(parent ?? undefined, stops);
  if (parent?.type !== "argument_list") return false;
  // The type to make, or a capacity, which changes no behaviour.
  const place = partsOf(parent).findIndex(({ id }) => id === node.id);
  return place !== 1 && /^(make|new)$/.test(field(parent.parent, "function")?.text ?? "");
}
