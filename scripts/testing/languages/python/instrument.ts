import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { assignmentIn, isDocstring, nameOf } from "../../../syntax/python/nodes.ts";
import { loadProbe } from "../../runners/protocol.ts";
import { quote, type Replacement, swapped } from "../common/operators.ts";
import { numberProbes, type Probes } from "../common/probes.ts";
import type { Instrumented, Mutant } from "../language.ts";
import { constantFor, handlesText, replacementsFor, withPart } from "./mutators.ts";
import { alternativesOf, holdsNothing, reserveFor } from "./reserve.ts";
import { isMisread, isSpared, isStub, onlyLogs, prints } from "./spared.ts";
import { isGenerator, isRemovable, layoutOf, statementsIn } from "./statements.ts";

interface Scope extends Pick<Mutant, "within" | "tier"> {
  inFunction: boolean;
  inString: boolean;
  /** Only the arguments of calls run in an annotation, as in `Annotated[int, Field(gt=0)]`. */
  inType: boolean;
  /** The switches around this place. */
  depth: number;
}

/** Text to put before and after a node. */
type Wrap = [before: string, after: string];

/** A replacement repeats its operands, so very long expressions are left out to keep the output small. */
const longestReplacement = 4000;
/** Python refuses brackets that nest 200 deep. */
const mostNested = 40;

/** The switch is a builtin, so the module gains no name. A program that a test starts gets one that is always off. */
const loadCode = `__import__("builtins").__dict__.setdefault("__gw__", lambda probe: False)(${loadProbe})`;
const anything = "__gw_anything__";

const inReserve = (scope: Scope): Scope => ({ ...scope, tier: "reserve" });
const asLastResort = (scope: Scope): Scope => ({ ...scope, tier: "last resort" });

function wrapExpression(node: Node, scope: Scope, probes: Probes): Wrap[] {
  const isReturned =
    node.parent?.type === "return_statement" || (node.parent?.type === "lambda" && fills(node, "body"));
  // Before Python 3.12, code in an f-string cannot use its quotes.
  const fits = ({ code }: Replacement): boolean =>
    code.length < longestReplacement && !(scope.inString && /^b?""$|"mutant"/.test(code));
  const choose = (list: Replacement[], place: Scope): string[] =>
    list.filter(fits).map((fault) => probes.fault(node, place, fault, (isOn) => `(${fault.code}) if ${isOn} else `));
  const unrelated = { operator: "literal", code: anything, change: `${quote(node.text)} → an unrelated object` };
  const choices = [
    ...choose([...replacementsFor(node), ...(isReturned ? constantFor(node) : [])], scope),
    ...choose(reserveFor(node), inReserve(scope)),
    ...choose(holdsNothing(node) ? [unrelated] : [], asLastResort(scope)),
  ];
  return choices.length > 0 ? [[`(${choices.join("")}(`, "))"]] : [];
}

function wrapsFor(node: Node, scope: Scope, probes: Probes): Wrap[] {
  if (node.hasError || scope.inType || scope.depth > mostNested || isMisread(node)) return [];
  // A comprehension is a loop too.
  if (node.type === "for_in_clause") return [["", ` if not ${probes.visit(node)}`]];
  // A missing `else` has no code to cover, so both outcomes of the condition are probes.
  const isCondition = fills(node, "condition") && node.parent?.type !== "while_statement";
  const outcomes: Wrap[] = isCondition ? [[`(not ${probes.visit(node)} if (`, `) else ${probes.visit(node)})`]] : [];
  return [...outcomes, ...wrapExpression(node, scope, probes)];
}

/** The guard that takes one constant after another out of a `case`. */
function caseGuard(clause: Node, scope: Scope, probes: Probes): [at: number, code: string][] {
  const colon = clause.children.find(({ type }) => type === ":");
  if (!colon || clause.hasError || field(clause, "guard")) return [];
  const lost = alternativesOf(clause).map(({ change, isIt }) =>
    probes.fault(clause, inReserve(scope), { operator: "condition", change }, (isOn) => `${isOn} and ${isIt}`),
  );
  return lost.length > 0 ? [[colon.startIndex, ` if not (${lost.join(" or ")})`]] : [];
}

/** The switches for a function's body as a whole. */
function bodySwitches(owner: Node, body: Node, scope: Scope, probes: Probes): string[] {
  if (isStub(body) || body.hasError) return [];
  const emptied = { operator: "body", change: `body of ${scope.within} removed` };
  const lines = [
    probes.fault(owner, onlyLogs(body) ? inReserve(scope) : scope, emptied, (isOn) => `if ${isOn}: return`),
  ];
  if (nameOf(owner) === "__init__" || isGenerator(owner)) return lines;
  // With every attribute and item, `f().a[0]` reaches its assertion where any other constant would crash first.
  const unrelated = { operator: "body", change: `${scope.within} returns an unrelated object` };
  return [...lines, probes.fault(owner, asLastResort(scope), unrelated, (isOn) => `if ${isOn}: return ${anything}`)];
}

/** The lines that go before the first statement of a block. */
function openingLines(block: Node, scope: Scope, probes: Probes): string[] {
  const owner = block.parent;
  if (!owner) return [loadCode];
  if (owner.type === "function_definition") return bodySwitches(owner, block, scope, probes);
  // Every turn of a loop passes a probe, which is how an endless one is stopped.
  return /^((for|while)_statement|(except|case)_clause)$/.test(owner.type) ? [probes.visit(block)] : [];
}

/** What goes before a statement, on its line or on lines above it. */
function statementSwitches(statement: Node, scope: Scope, probes: Probes, newLine: string): string {
  if (statement.hasError || isSpared(statement)) return "";
  if (!isRemovable(statement))
    return scope.inFunction && /^(expression|return)_statement$/.test(statement.type)
      ? probes.visit(statement) + newLine
      : "";
  const [update] = partsOf(statement);
  const operator = update?.type === "augmented_assignment" && !handlesText(update) ? field(update, "operator") : null;
  const swaps = (operator ? swapped(operator.text, (to) => withPart(statement, operator, to)) : []).map((fault) =>
    probes.fault(statement, scope, fault, (isOn) => `if ${isOn}: ${fault.code}${newLine}el`),
  );
  const removed = { operator: "statement", code: "pass", change: `${quote(statement.text)} removed` };
  return swaps.join("") + probes.fault(statement, scope, removed, (isOn) => `if not ${isOn}: `);
}

function enter(node: Node, scope: Scope): Scope {
  const left = scope.inFunction ? null : field(assignmentIn(node), "left");
  const isDefinition = /^(function|class)_definition$/.test(node.type);
  const name = isDefinition && !scope.inFunction ? nameOf(node) : left?.type === "identifier" ? left.text : "";
  const isQuiet = node.type === "decorator" || prints(node) || (node.type === "if_statement" && onlyLogs(node));
  return {
    ...scope,
    within: [scope.within, name].filter(Boolean).join("."),
    inFunction: scope.inFunction || node.type === "function_definition",
    inString: scope.inString || node.type === "interpolation",
    inType: node.type === "type" || (scope.inType && node.type !== "argument_list"),
    tier: isQuiet ? "reserve" : scope.tier,
  };
}

/** Compiles every mutant into the source behind a switch. With the switch off it behaves as before. */
export function instrument(root: Node, text: string): Instrumented {
  const probes = numberProbes(text, (probe) => `__gw__(${probe})`);
  const insertions: [at: number, code: string][] = [];

  const visitBlock = (block: Node, outer: Scope): void => {
    const statements = statementsIn(block);
    const first = statements.find(
      (each, at) => !(at === 0 && isDocstring(each)) && each.type !== "future_import_statement",
    );
    if (!first && !block.parent) insertions.push([text.length, `\n${loadCode}\n`]);
    for (const statement of statements) {
      const { opening, newLine } = layoutOf(statement, text);
      const lines = statement === first ? openingLines(block, outer, probes) : [];
      const switches = statementSwitches(statement, enter(statement, outer), probes, newLine);
      insertions.push([statement.startIndex, opening + [...lines, switches].join(newLine)]);
      visit(statement, outer);
    }
  };
  const visit = (node: Node, outer: Scope): void => {
    if (isSpared(node)) return;
    const scope = enter(node, outer);
    if (node.type === "case_clause") insertions.push(...caseGuard(node, scope, probes));
    const wraps = wrapsFor(node, scope, probes);
    const inner = { ...scope, depth: scope.depth + wraps.length };
    for (const [before] of wraps) insertions.push([node.startIndex, before]);
    for (const child of node.namedChildren) (child.type === "block" ? visitBlock : visit)(child, inner);
    for (const [, after] of wraps.toReversed()) insertions.push([node.endIndex, after]);
  };
  visitBlock(root, { within: "", tier: "scored", inFunction: false, inString: false, inType: false, depth: 0 });
  return probes.finish(insertions);
}
