import { functionTypes, nameOf, statementsOf, variablesIn } from "../../../syntax/go/nodes.ts";
import { fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { quote, type Replacement } from "../common/operators.ts";
import { type Fault, numberProbes } from "../common/probes.ts";
import type { Instrumented, Mutant } from "../language.ts";
import { replacementsFor, reserveFor } from "./mutators.ts";
import { nameResults, type Result, returnFaults, unrelated } from "./results.ts";
import { isSpared, onlyLogs } from "./spared.ts";
import { isSimpleStatement, type Switch, statementSwitch, switchFor } from "./switches.ts";

interface Scope extends Pick<Mutant, "within" | "tier"> {
  results: Result[];
  variables: Set<string>;
}

type Insertion = [at: number, code: string];

const inReserve = (scope: Scope): Scope => ({ ...scope, tier: "reserve" });

function enter(node: Node, scope: Scope): Scope {
  if (node.type === "if_statement" && onlyLogs(node)) return inReserve(scope);
  const isFunction = functionTypes.includes(node.type);
  if (!isFunction && node.type !== "var_spec") return scope;
  return {
    ...scope,
    within: scope.within || nameOf(node),
    results: isFunction ? nameResults(node).results : scope.results,
    variables: isFunction && scope.variables.size === 0 ? variablesIn(node) : scope.variables,
  };
}

/** Compiles every mutant into the source behind a switch. No line moves, and with the switch off it behaves as before. */
export function instrument(root: Node, text: string, without?: ReadonlySet<string>): Instrumented {
  const probes = numberProbes(text, (probe) => `_gw(${probe})`, without);
  const importsOs = /"os"/.test(text);
  /** By the id of a node, what goes around it. The first is outermost. */
  const wraps = new Map<number, { before: string; after: string; comma?: Node | null }[]>();

  const add = (node: Node, scope: Scope, fault: Fault, found: Switch | undefined): void => {
    const before = found && probes.fault(node, scope, fault, found.before);
    if (found && before) wraps.set(found.host.id, [...(wraps.get(found.host.id) ?? []), { ...found, before }]);
  };
  const replaceIn = (node: Node, scope: Scope, faults: Replacement[]): void => {
    for (const fault of faults) add(node, scope, fault, switchFor(node, fault, scope.variables));
  };

  const mutateStatement = (node: Node, scope: Scope): void => {
    if (node.type === "return_statement" && partsOf(node).length > 0) {
      const { scored, reserve } = returnFaults(node, scope.results);
      // A function that is returned is not copied, for its loops would have no probes.
      const fits = ({ code }: Replacement): boolean => !/\bfunc\b/.test(code) && !/`[^`]*\n/.test(node.text);
      for (const [faults, place] of [[scored, scope] as const, [reserve, inReserve(scope)] as const])
        for (const fault of faults.filter(fits))
          add(node, place, { ...fault, code: undefined }, statementSwitch(node, fault.code));
    } else if (!/^_ = \w+$/.test(node.text)) {
      const fault = { operator: "statement", change: `${quote(node.text)} removed`, code: "" };
      add(node, scope, fault, statementSwitch(node, ""));
    }
  };

  const bodySwitches = (body: Node, owner: Node, scope: Scope): string => {
    const subject = owner.type === "func_literal" ? `a function in ${scope.within}` : scope.within;
    const leave = (place: Scope, change: string, values: string): string =>
      probes.fault(owner, place, { operator: "body", change }, (probe) => `if ${probe} == 1 { return ${values} };`);
    const statements = statementsOf(body);
    // The faults of a lone statement say the same.
    const isCovered = statements.every((each) => statements.length === 1 && isSimpleStatement(each) && !isSpared(each));
    const lastResort: Scope = { ...scope, tier: "last resort" };
    return [
      `${probes.visit(owner)};`,
      isCovered ? "" : leave(onlyLogs(body) ? inReserve(scope) : scope, `body of ${subject} removed`, ""),
      scope.results.length > 0
        ? leave(lastResort, `${subject} returns an unrelated value`, unrelated(scope.results))
        : "",
    ].join("");
  };

  /** A node's insertions, in the order of the text. Its parts may put their switches around it, so they come first. */
  const visit = (node: Node, outer: Scope): Insertion[] => {
    if (node.id !== root.id && isSpared(node)) return [];
    const scope = enter(node, outer);
    const { startIndex: start, endIndex: end, parent, type } = node;
    const head: Insertion[] = [];
    const tail: Insertion[] = [];
    if (type === "block" && parent && functionTypes.includes(parent.type)) {
      head.push(...nameResults(parent).insertions, [start + 1, bodySwitches(node, parent, scope)]);
      // Behind a switch, a last `return` or `panic` no longer ends the function in the compiler's eyes.
      tail.push([end - 1, ";return"]);
    } else if (type === "block" && parent?.type === "for_statement") {
      // Every turn of a loop passes a probe, which is how an endless one is stopped.
      head.push([start + 1, `${probes.visit(node)};`]);
    } else if (type.endsWith("_case")) {
      head.push([node.children.find((child) => child.type === ":")?.endIndex ?? end, `${probes.visit(node)};`]);
    } else if (type === "goto_statement") {
      head.push([start, `${probes.visit(node)};`]);
    } else if (parent?.type === "if_statement" && fills(node, "condition")) {
      // A missing `else` has no code to cover, so both outcomes of the condition are probes.
      head.push([start, "("]);
      tail.push([end, `) && ${probes.visit(node)} == 0 || ${probes.visit(node)} == 1`]);
    } else if (importsOs && fills(node, "function") && /^os\.Remove(All)?$/.test(node.text)) {
      head.push([start, "_gwGuard("]);
      tail.push([end, ")"]);
    }
    if (isSimpleStatement(node)) mutateStatement(node, scope);
    replaceIn(node, scope, replacementsFor(node));
    replaceIn(node, inReserve(scope), reserveFor(node));
    const inner = node.namedChildren.flatMap((child) => visit(child, scope));

    const own = wraps.get(node.id) ?? [];
    if (own.length > 0 && isSimpleStatement(node)) own.push({ before: "{", after: "}" });
    // The call that takes an operator's place must stand directly around its operands.
    own.sort((one, other) => Number(Boolean(one.comma)) - Number(Boolean(other.comma)));
    const comma = own.at(-1)?.comma;
    return [
      ...head,
      ...own.map(({ before }): Insertion => [start, before]),
      ...inner.filter(([at]) => !comma || at <= comma.startIndex),
      ...(comma
        ? ([
            [comma.startIndex, ", /*"],
            [comma.endIndex, "*/"],
          ] satisfies Insertion[])
        : []),
      ...inner.filter(([at]) => comma && at > comma.startIndex),
      ...own.toReversed().map(({ after }): Insertion => [end, after]),
      ...tail,
    ];
  };
  return probes.finish(visit(root, { within: "", tier: "scored", results: [], variables: new Set() }));
}
