import { namesOf, receiverOf, statementsOf, topLevel } from "../../../syntax/go/nodes.ts";
import { isTestName, outputComment } from "../../../syntax/go/text.ts";
import { field, firstErrorLine, lastLineOf, lineOf, type Node, partsOf } from "../../../syntax/parser.ts";
import { fingerprint } from "../common/fingerprint.ts";
import type { Declaration, TestFile, Uses } from "../language.ts";
import { usesFinder } from "./uses.ts";

const fingerprintOf = (code: Node | null): string =>
  fingerprint(code, ({ type, text }) => (type.endsWith("_literal") && /^["'`]/.test(text) ? text : undefined));

const titleOf = (node: Node): string => namesOf(node)[0]?.text ?? "";

/** A test, an example that is run, or a test method of a suite. */
function isTest(node: Node): boolean {
  const name = titleOf(node);
  if (!field(node, "body") || !isTestName(name)) return false;
  if (receiverOf(node)) return name.startsWith("Test") && partsOf(field(node, "parameters")).length === 0;
  return !name.startsWith("Example") || outputComment.test(node.text);
}

export const findTests = (root: Node): Node[] => topLevel(root).filter(isTest);

function declare(test: Node, uses: Uses): Declaration {
  const body = field(test, "body");
  const [first, ...others] = statementsOf(body);
  // What an example expects stands in a comment.
  const output = titleOf(test).startsWith("Example") ? test.text.slice(test.text.search(outputComment)) : "";
  return {
    path: [titleOf(test)],
    line: lineOf(test),
    column: 1,
    lastLine: lastLineOf(test),
    fingerprint: fingerprintOf(body) + output.replace(/\s+/g, " "),
    generated: test.text.includes(".Run("),
    // Without it, the methods of its suite would stay behind and never run.
    removable: !/\bsuite\.Run\(\w+, (new\(|&)/.test(test.text),
    focused: false,
    placeholder: others.length === 0 && /^[\w.()]+\.Skipf?\(\s*["`]todo/i.test(first?.text ?? ""),
    uses,
  };
}

export function readTests(root: Node): TestFile {
  const tests = findTests(root);
  const shared = topLevel(root).filter((node) => !isTest(node));
  const usesOf = usesFinder(root, shared);
  return {
    declarations: tests.map((test) => declare(test, usesOf(test))),
    setUp: shared.map((node) => ({ line: lineOf(node), fingerprint: fingerprintOf(node) })),
    syntaxErrorLine: firstErrorLine(root),
  };
}
