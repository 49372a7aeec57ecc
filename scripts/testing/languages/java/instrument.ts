import { classTypes, loopTypes, methodTypes, nameOf, unwrap } from "../../../syntax/java/nodes.ts";
import { fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { quote, replace } from "../common/operators.ts";
import { numberProbes, type Probes } from "../common/probes.ts";
import type { Instrumented, Mutant } from "../language.ts";
import { assigns, binds, initialises, isArmValue, isGuarded, isPattern, methodLeftBy } from "./flow.ts";
import { emptied, forced, isComparison, joinsText, replacementsFor, takerOf } from "./mutators.ts";
import { constantsIn, isLiteral, isSpared, mayBeConstant, onlyLogs } from "./spared.ts";
import { type Constant, constantsFor, isHandedOn, theSwitch } from "./values.ts";

interface Scope extends Pick<Mutant, "within" | "tier"> {
  inMember: boolean;
  probes: Probes;
  constants: Set<string>;
}

/** Text to put before and after a node. */
type Wrap = [before: string, after: string];

/** A replacement repeats its operands, so very long expressions are left out to keep the output small. */
const longestReplacement = 2000;

const at = (scope: Scope, tier: Mutant["tier"]): Scope => (tier === "scored" ? scope : { ...scope, tier });
const unlessEmpty = (before: string, after: string): Wrap[] => (before ? [[before, after]] : []);

/** Where Java takes only a call or an assignment, and so no `?:`. A lambda's body may be of either kind. */
function mustStayStatement(node: Node): boolean {
  const { parent } = node;
  if (parent?.type === "expression_statement") return !isArmValue(parent);
  if (parent?.type === "for_statement") return !fills(node, "condition");
  const mayBeVoid = /^(method_invocation|(assignment|update)_expression)$/.test(node.type);
  return parent?.type === "lambda_expression" && mayBeVoid && forced(node).length === 0 && takerOf(node) !== "map";
}

function wrapExpression(node: Node, scope: Scope): Wrap[] {
  const { probes } = scope;
  if (isPattern(node)) {
    const fault = probes.fault(node, scope, replace("condition", node, "false"), (isOn) => `(!${isOn} && `);
    return unlessEmpty(fault, ")");
  }
  if (/^(forEach|ifPresent)$/.test(takerOf(node)) && node.type === "method_invocation") {
    const fault = { operator: "statement", change: `${quote(node.text)} removed`, code: "{}" };
    return unlessEmpty(
      probes.fault(node, scope, fault, (isOn) => `{if (!${isOn}) `),
      ";}",
    );
  }
  if (mustStayStatement(node)) return [];
  const faults = joinsText(node) && mayBeConstant(node, false) ? emptied(node) : replacementsFor(node);
  const choices = faults
    .filter(({ code }) => code.length < longestReplacement)
    .map((fault) => probes.fault(node, scope, fault, (isOn) => `${isOn} ? (${fault.code}) : `))
    .join("");
  const wraps: Wrap[] = choices ? [[`(${choices}(`, "))"]] : [];
  if (!isHandedOn(node, scope.constants)) return wraps;
  // `on ? null : n` would box a number and call another overload, so a method with one form for each type does it.
  const fault = { operator: "value", change: `${quote(node.text)} → another value` };
  const changed = probes.fault(node, at(scope, "reserve"), fault, (isOn) => `${theSwitch}.other(${isOn}, `);
  return [...unlessEmpty(changed, ")"), ...wraps];
}

/** Switches that leave the method with a constant. */
function returning(
  node: Node,
  scope: Scope,
  operator: string,
  values: Constant[],
  say: (shown: string) => string,
): string {
  return values
    .map(({ tier, code, shown }) => {
      const fault = { operator, change: say(shown) };
      return scope.probes.fault(node, at(scope, tier), fault, (isOn) => `if (${isOn}) return ${code};`);
    })
    .join("");
}

function returnFaults(node: Node, value: Node, scope: Scope): string {
  const method = methodLeftBy(node);
  // A literal and a comparison have faults of their own that give a constant.
  if (!method || isLiteral(unwrap(value)) || isComparison(unwrap(value))) return "";
  const values = constantsFor(method).filter(({ shown }) => shown !== quote(value.text));
  return returning(value, scope, "return", values, (shown) => `returns ${shown} in place of ${quote(value.text)}`);
}

/** Braces keep a dangling `else` in place. */
function wrapStatement(node: Node, scope: Scope): Wrap[] {
  const { probes } = scope;
  const [value] = partsOf(node);
  const written = quote(node.text.replace(/;$/, ""));
  const removal = (): string =>
    probes.fault(
      node,
      scope,
      { operator: "statement", change: `${written} removed`, code: ";" },
      (isOn) => `if (!${isOn}) `,
    );
  let switches = "";
  if (node.type === "expression_statement") {
    if (isArmValue(node) || value?.type === "switch_expression") return [];
    if (value && !initialises(node)) {
      const others = value.type === "method_invocation" ? [] : replacementsFor(value);
      switches = others
        .map((fault) => probes.fault(value, scope, fault, (isOn) => `if (${isOn}) ${fault.code}; else `))
        .join("");
      switches += removal();
    }
  } else if (node.type === "return_statement" && value) {
    switches = returnFaults(node, value, scope);
  } else if (node.type !== "yield_statement" && isGuarded(node)) {
    switches = removal();
  } else if (node.type === "throw_statement") {
    const method = methodLeftBy(node);
    const values = method ? constantsFor(method).slice(0, 1) : [];
    switches = returning(node, scope, "statement", values, (shown) => `${written} → returns ${shown}`.trim());
  }
  return [[`{${probes.visit(node)};${switches}`, "}"]];
}

function wrapsFor(node: Node, scope: Scope): Wrap[] {
  const { parent } = node;
  const { visit } = scope.probes;
  if (node.hasError || !parent) return [];
  const wraps: Wrap[] = [];
  // Every turn of a loop passes a probe, which is how an endless one is stopped.
  if (loopTypes.includes(parent.type) && fills(node, "body")) wraps.push([`{${visit(node)};`, "}"]);
  if (isSpared(node)) return wraps;
  if (/^(expression|return|throw|break|continue|yield)_statement$/.test(node.type))
    return [...wraps, ...wrapStatement(node, scope)];
  // A missing `else` has no code to cover, so both outcomes of the condition are probes.
  if (parent.parent?.type === "if_statement" && fills(parent, "condition")) {
    if (!binds(node) && !assigns(node) && !mayBeConstant(node, false))
      wraps.push(["(", `) ? !${visit(node)} : ${visit(node)}`]);
  }
  return [...wraps, ...wrapExpression(node, scope)];
}

/** The probe for entering a method, with the switches for its body as a whole. */
function entry(body: Node, scope: Scope): [at: number, code: string][] {
  const owner = body.parent;
  if (!owner || !methodTypes.includes(owner.type) || !fills(body, "body") || body.hasError) return [];
  const statements = partsOf(body);
  const delegation = statements.find(({ type }) => type === "explicit_constructor_invocation");
  const isOneJump = statements.length === 1 && /^(return|throw)_/.test(statements[0]?.type ?? "");
  const hasFaults = owner.type === "method_declaration" && statements.length > 0;
  const say = (shown: string): string =>
    shown ? `${scope.within} only returns ${shown}` : `body of ${scope.within} removed`;
  // A lone `return` has faults of its own, which a score should not count twice.
  const place = at(scope, isOneJump || onlyLogs(body) ? "reserve" : "scored");
  const values = hasFaults ? constantsFor(owner).slice(0, isOneJump ? 1 : undefined) : [];
  const switches = returning(body, place, "body", values, say);
  return [[delegation?.endIndex ?? body.startIndex + 1, `${scope.probes.visit(owner)};${switches}`]];
}

function enter(node: Node, scope: Scope): Scope {
  if (node.type === "if_statement" && onlyLogs(node)) return at(scope, "reserve");
  const isMember = methodTypes.includes(node.type) || /^(variable_declarator|enum_constant)$/.test(node.type);
  if (scope.inMember || !(isMember || classTypes.includes(node.type))) return scope;
  return { ...scope, within: [scope.within, nameOf(node)].filter(Boolean).join("."), inMember: isMember };
}

/** `-2147483648` is a number only as a whole, and `"a" + "b"` is the very same object as `"ab"`. */
const isAtom = (node: Node): boolean =>
  isLiteral(node) ||
  (node.type === "unary_expression" && /^-\s*[\d_]{10,}[lL]?$/.test(node.text)) ||
  (joinsText(node) && mayBeConstant(node, false));

/** Compiles every mutant into the source behind a switch. With the switch off it behaves as before. */
export function instrument(root: Node, text: string, without?: ReadonlySet<string>): Instrumented {
  const probes = numberProbes(text, (probe) => `${theSwitch}.hit(${probe})`, without);
  const insertions: [at: number, code: string][] = [];
  const visit = (node: Node, outer: Scope): void => {
    const scope = enter(node, outer);
    const wraps = wrapsFor(node, scope);
    for (const [before] of wraps) insertions.push([node.startIndex, before]);
    if (!isSpared(node) && !isAtom(node)) {
      insertions.push(...entry(node, scope));
      for (const child of partsOf(node)) visit(child, scope);
    }
    for (const [, after] of wraps.toReversed()) insertions.push([node.endIndex, after]);
  };
  visit(root, { within: "", tier: "scored", inMember: false, probes, constants: constantsIn(root) });
  return probes.finish(insertions);
}
