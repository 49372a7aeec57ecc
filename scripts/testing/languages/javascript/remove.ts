import { findImports, type ImportSyntax } from "../../../syntax/javascript/imports.ts";
import { encloses, lineOf, type Node, parentsOf, partsOf, withTree } from "../../../syntax/parser.ts";
import { cut, cutAll, cutItem, type Span, withComments } from "../common/splice.ts";
import type { Declaration, SourceFile } from "../language.ts";
import { titleOf } from "./declarations.ts";
import { findTestCalls, type TestCall } from "./tree.ts";

/** What the file held before the new tests were written. */
interface Before {
  text: string;
  suites: Set<string>;
  imports: Set<string>;
}

const suitePath = (suite: TestCall): string => JSON.stringify([...suite.suites, suite].map(titleOf));
const isInBlock = (node: Node): boolean => node.parent?.type === "program" || node.parent?.type === "statement_block";

function countLines(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const line of text.match(/\S.*\S/g)?.filter((each) => /\w/.test(each)) ?? [])
    counts.set(line, (counts.get(line) ?? 0) + 1);
  return counts;
}

/** Whether every earlier line would still be there without these nodes. A new copy of an old line may go. */
function keepsOldLines(text: string, going: Node[], oldText: string): boolean {
  const [old, now] = [countLines(oldText), countLines(text)];
  return [...countLines(going.map((node) => node.text).join("\n"))].every(
    ([line, lost]) => !old.has(line) || (now.get(line) ?? 0) - lost >= Math.min(old.get(line) ?? 0, now.get(line) ?? 0),
  );
}

/** Each doomed test's statement, or the outermost new suite or loop that would be left without a test. */
function spansOfTests(root: Node, doomed: Declaration[], before: Before): Span[] {
  const { tests, suites } = findTestCalls(root);
  const isDoomed = ({ call }: TestCall): boolean =>
    doomed.some(({ line, column }) => line === lineOf(call) && column === call.startPosition.column + 1);
  const staying = [
    ...tests.filter((test) => !isDoomed(test)),
    ...suites.filter((suite) => before.suites.has(suitePath(suite))),
  ];
  const statements = new Map<number, Node>();
  for (const { call } of tests.filter(isDoomed)) {
    const [own, ...around] = parentsOf(call).filter(
      (node) => isInBlock(node) && !staying.some((each) => encloses(node, each.call)),
    );
    const others = (node: Node): Node[] => [...statements.values()].filter((each) => !encloses(node, each));
    const widest = around.findLast((node) => keepsOldLines(root.text, [...others(node), node], before.text)) ?? own;
    if (!widest || [...statements.values()].some((each) => encloses(each, widest))) continue;
    for (const [id, each] of statements) if (encloses(widest, each)) statements.delete(id);
    statements.set(widest.id, widest);
  }
  return [...statements.values()].map((node) => withComments(node, before.text));
}

/** Names that the code refers to, apart from the imports that bring them. */
function referencedNames(root: Node): Set<string> {
  const specifiers = findImports(root).flatMap(({ names }) => names.map(({ node }) => node));
  const references = root.descendantsOfType(["identifier", "shorthand_property_identifier", "type_identifier"]);
  return new Set(references.filter((node) => !specifiers.some((each) => encloses(each, node))).map(({ text }) => text));
}

function cutName(text: string, { node, names }: ImportSyntax, name: Node): string {
  if (names.length === 1) {
    const isDeclarator = node.type === "variable_declarator" && node.parent !== null;
    const whole = isDeclarator && partsOf(node.parent).length === 1 ? (node.parent ?? node) : node;
    return whole.type === "variable_declarator" ? cutItem(text, whole) : cut(text, [whole.startIndex, whole.endIndex]);
  }
  const list = name.parent;
  return cutItem(text, list?.type === "named_imports" && partsOf(list).length === 1 ? list : name);
}

export async function removeTests({ path, text }: SourceFile, doomed: Declaration[], oldText: string): Promise<string> {
  const before = await withTree(path, oldText, (root) => ({
    text: oldText,
    suites: new Set(findTestCalls(root).suites.map(suitePath)),
    imports: new Set(findImports(root).flatMap(({ names }) => names.map(({ local }) => local))),
  }));
  const wasUsed = await withTree(path, text, referencedNames);
  let rest = await withTree(path, text, (root) => cutAll(text, spansOfTests(root, doomed, before)));

  // One name at a time, so that each cut sees the commas that the last one left.
  for (let last = ""; last !== rest; ) {
    last = rest;
    rest = await withTree(path, last, (root) => {
      const used = referencedNames(root);
      for (const each of findImports(root).filter(({ reexport }) => !reexport)) {
        const name = each.names.find(
          ({ local }) => wasUsed.has(local) && !used.has(local) && !before.imports.has(local),
        );
        if (name) return cutName(last, each, name.node);
      }
      return last;
    });
  }
  return rest;
}
