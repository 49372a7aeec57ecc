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

const modifierNames = /^(only|skip|todo|fails|failing|concurrent|sequential|shuffle|each|for|skipIf|runIf|prop)$/;
const usualNames: [string, Kind][] = [
  ["it", "test"],
  ["test", "test"],
  ["describe", "suite"],
  ["suite", "suite"],
];

/** Globals of jest and mocha. They are ordinary words too, so they count only where the file gives them no meaning. */
const otherNames: [string, Kind][] = [
  ...["specify", "xspecify", "xit", "xtest", "fit"].map((name): [string, Kind] => [name, "test"]),
  ...["context", "xcontext", "xdescribe", "fdescribe"].map((name): [string, Kind] => [name, "suite"]),
];

function globalsOf(root: Node): [string, Kind][] {
  const used = otherNames.filter(([name]) => new RegExp(`\\b${name}[.(]`).test(root.text));
  if (used.length === 0) return [];
  const taken = [
    ...findImports(root).flatMap(({ specifier, names }) =>
      /^(mocha|@jest\/globals)$/.test(specifier) ? [] : names.map(({ local }) => local),
    ),
    // A variable that holds no function, such as `let context`, is never called.
    ...root.descendantsOfType(["function_declaration", "variable_declarator"]).flatMap((node) => {
      const isFunction = node.type === "function_declaration" || functionTypes.has(field(node, "value")?.type ?? "");
      return isFunction ? (field(node, "name")?.text ?? []) : [];
    }),
  ];
  return used.filter(([name]) => !taken.includes(name));
}

/** What this file calls `it` and `describe`, after renamed imports and `test.extend`. */
function declaringNames(root: Node): Map<string, Kind> {
  const names = new Map([...usualNames, ...globalsOf(root)]);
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
  if (!kind || !modifiers.every((modifier) => modifierNames.test(modifier))) return null;
  const prefix = /^([xf])(it|test|specify|describe|context)$/.exec(name)?.[1];
  return { kind, modifiers: prefix ? [prefix === "x" ? "skip" : "only", ...modifiers] : modifiers };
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

/** The statement that is nothing but this call, awaited or not, and with mocha's `.timeout(500)` or not. */
export function statementOf(call: Node): Node | null {
  const setting = call.parent?.type === "member_expression" ? field(call.parent, "property")?.text : undefined;
  if (/^(timeout|slow|retries)$/.test(setting ?? "") && call.parent?.parent) return statementOf(call.parent.parent);
  const holder = call.parent?.type === "await_expression" ? call.parent.parent : call.parent;
  return holder?.type === "expression_statement" ? holder : null;
}
