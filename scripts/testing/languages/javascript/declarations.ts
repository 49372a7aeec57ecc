import { findImports } from "../../../syntax/javascript/imports.ts";
import { argumentsOf, functionTypes, loopTypes, stringValue } from "../../../syntax/javascript/nodes.ts";
import {
  encloses,
  field,
  firstErrorLine,
  lastLineOf,
  lineOf,
  type Node,
  parentsOf,
  partsOf,
} from "../../../syntax/parser.ts";
import { fingerprint } from "../common/fingerprint.ts";
import type { Declaration, TestFile, Uses } from "../language.ts";
import { callbackOf, findTestCalls, statementOf, type TestCall } from "./tree.ts";
import { usesFinder } from "./uses.ts";

/** A formatter may also change the style of quotes. */
export const fingerprintOf = (code: Node | null | undefined): string =>
  fingerprint(code, ({ type, text }) => {
    if (type === "string") return `"${text.slice(1, -1).replace(/\\(["'])/g, "$1")}"`;
    return type === "template_string" ? text : undefined;
  });

export function titleOf({ call }: TestCall): string {
  const [first] = argumentsOf(call);
  if (!first || functionTypes.has(first.type)) return field(first, "name")?.text ?? "";
  return stringValue(first)?.replace(/\\(["'`\\])/g, "$1") ?? fingerprintOf(first);
}

/** Mocha's way to note a test that is still to be written. */
function isPending({ call, modifiers }: TestCall): boolean {
  const [title, ...rest] = argumentsOf(call);
  return modifiers.length === 0 && rest.length === 0 && stringValue(title) !== null;
}

function declare(test: TestCall, uses: Uses): Declaration {
  const { call, suites } = test;
  const chain = [...suites, test];
  const modifiers = chain.flatMap((each) => each.modifiers);
  const suiteCallbacks = new Set(suites.map((suite) => callbackOf(suite.call)?.id));
  const parents = parentsOf(call);
  const functions = parents.filter(({ type, id }) => functionTypes.has(type) && !suiteCallbacks.has(id));
  const isLoopCallback = (node: Node): boolean =>
    /\.(forEach|map)$/.test(field(node.parent?.parent, "function")?.text ?? "");
  const code = [
    field(call, "function"),
    ...argumentsOf(call).filter((node, at) => at > 0 || functionTypes.has(node.type)),
  ];
  return {
    path: chain.map(titleOf),
    line: lineOf(call),
    column: call.startPosition.column + 1,
    lastLine: lastLineOf(call),
    fingerprint: [...suites.flatMap((suite) => suite.modifiers), ...code.map(fingerprintOf)].join(" "),
    generated:
      functions.length > 0 ||
      parents.some(({ type }) => loopTypes.has(type)) ||
      modifiers.some((name) => /^(each|for)$/.test(name)),
    removable:
      functions.every(isLoopCallback) && (statementOf(call) !== null || call.parent?.type === "arrow_function"),
    placeholder: test.modifiers.includes("todo") ? !callbackOf(call) : isPending(test),
    focused: modifiers.includes("only"),
    uses,
  };
}

export function readTests(root: Node): TestFile {
  const { tests, suites } = findTestCalls(root);
  const usesOf = usesFinder(root, tests);
  const others = [...tests, ...suites]
    .map(({ call }) => statementOf(call) ?? call)
    .concat(findImports(root).map(({ node }) => node));
  const setUp = [root, ...suites.map(({ call }) => field(callbackOf(call), "body"))]
    .flatMap((body) => (body?.type === "program" || body?.type === "statement_block" ? partsOf(body) : []))
    .filter((statement) => statement.type !== "import_statement" && !others.some((other) => encloses(statement, other)))
    .map((statement) => ({ line: lineOf(statement), fingerprint: fingerprintOf(statement) }));
  return {
    declarations: tests.map((test) => declare(test, usesOf(test))),
    setUp,
    syntaxErrorLine: firstErrorLine(root),
  };
}
