import { findImports } from "../../../syntax/javascript/imports.ts";
import { argumentsOf, calleeNames, functionTypes } from "../../../syntax/javascript/nodes.ts";
import { field, type Node } from "../../../syntax/parser.ts";

/** A call that declares a test or a suite. */
export interface TestCall {
  call: Node;
  /** Such as `skip` and `each`. */
  modifiers: string[];
  /** The suites around it, outermost first. */
  suites: TestCall[];
}

type Kind = "test" | "suite";

const modifierNames = /^(only|skip|todo|fails|concurrent|sequential|shuffle|each|for|skipIf|runIf|prop)$/;
const usualNames: [string, Kind][] = [
  ["it", "test"],
  ["test", "test"],
  ["describe", "suite"],
  ["suite", "suite"],
];

/** What this file calls `it` and `describe`, after renamed imports and `test.extend`. */
function declaringNames(root: Node): Map<string, Kind> {
  const names = new Map(usualNames);
  for (const { specifier, names: imported } of findImports(root)) {
    for (const { local, exported } of imported) {
      const kind = specifier === "node:test" && /^(default|\*)$/.test(exported) ? "test" : names.get(exported);
      if (kind) names.set(local, kind);
    }
  }
  for (const declarator of root.descendantsOfType("variable_declarator")) {
    const [owner = "", method] = calleeNames(field(declarator, "value"));
    if (names.get(owner) === "test" && method === "extend") names.set(field(declarator, "name")?.text ?? "", "test");
  }
  return names;
}

function classify(call: Node, names: Map<string, Kind>): { kind: Kind; modifiers: string[] } | null {
  const chain = calleeNames(field(call, "function"));
  // node:test also offers `test.describe` and `test.it`.
  if (names.has(chain[0] ?? "") && usualNames.some(([name]) => name === chain[1])) chain.shift();
  const [name = "", ...modifiers] = chain;
  const kind = names.get(name);
  return kind && modifiers.every((modifier) => modifierNames.test(modifier)) ? { kind, modifiers } : null;
}

export const callbackOf = (call: Node): Node | undefined =>
  argumentsOf(call).find(({ type }) => functionTypes.has(type));

/** The tests and suites of a file, in order. A subtest is a part of its test. */
export function findTestCalls(root: Node): { tests: TestCall[]; suites: TestCall[] } {
  const names = declaringNames(root);
  const found = { tests: [] as TestCall[], suites: [] as TestCall[] };
  const visit = (node: Node, suites: TestCall[]): void => {
    const declared = node.type === "call_expression" ? classify(node, names) : null;
    if (!declared) {
      for (const child of node.namedChildren) visit(child, suites);
      return;
    }
    const entry = { call: node, modifiers: declared.modifiers, suites };
    found[declared.kind === "test" ? "tests" : "suites"].push(entry);
    if (declared.kind === "suite") for (const argument of argumentsOf(node)) visit(argument, [...suites, entry]);
  };
  visit(root, []);
  return found;
}

/** The statement that is nothing but this call, awaited or not. */
export function statementOf(call: Node): Node | null {
  const holder = call.parent?.type === "await_expression" ? call.parent.parent : call.parent;
  return holder?.type === "expression_statement" ? holder : null;
}
