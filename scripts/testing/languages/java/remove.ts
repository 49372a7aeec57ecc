import { annotationsOf, nameOf } from "../../../syntax/java/nodes.ts";
import { encloses, field, lineOf, type Node, partsOf, withTree } from "../../../syntax/parser.ts";
import { cutAll, type Span, withComments } from "../common/splice.ts";
import type { Declaration, SourceFile } from "../language.ts";
import { classesAround, findImports, findMembers, namesIn, pathOf } from "./tests.ts";

/** What the file held before the new tests were written. */
interface Before {
  text: string;
  members: Set<string>;
  imports: Set<string>;
}

/** Each doomed method, or the outermost new inner class that would be left without a test. */
function spansOfTests(root: Node, doomed: Declaration[], before: Before): Span[] {
  const { tests } = findMembers(root);
  const going = tests.filter((test) =>
    doomed.some(({ line, column }) => line === lineOf(test) && column === test.startPosition.column + 1),
  );
  const isSpent = (type: Node): boolean =>
    !before.members.has(pathOf(type).join()) &&
    !field(type, "superclass") &&
    !field(type, "interfaces") &&
    tests.every((test) => going.includes(test) || !encloses(type, test));
  const nodes = going.map((test) => classesAround(test).slice(1).find(isSpent) ?? test);
  return [...new Map(nodes.map((node) => [node.id, node])).values()].map((node) => withComments(node, before.text));
}

/** How often the code names each thing, apart from the imports. Javadoc may need an import too. */
function mentions(root: Node): Map<string, number> {
  const code = partsOf(root).filter(({ type }) => !/^(import|package)_/.test(type));
  const linked = root.text.match(/(?<=(\{@link(plain)?|@see|@throws)\s+)\w+/g) ?? [];
  const counts = new Map<string, number>();
  for (const name of [...code.flatMap(namesIn), ...linked]) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** New imports and helper methods that only the removed code used. */
function spansLeftOver(root: Node, wasUsed: Map<string, number>, before: Before): Span[] {
  const used = mentions(root);
  const imports = findImports(root).filter(
    ({ name, specifier }) => wasUsed.has(name) && !used.has(name) && !before.imports.has(specifier),
  );
  const helpers = findMembers(root).others.filter(
    (member) =>
      member.type === "method_declaration" &&
      annotationsOf(member).length === 0 &&
      classesAround(member).length === 1 &&
      /^(private|static)\s/.test(member.text) &&
      !before.members.has(pathOf(member).join()) &&
      used.get(nameOf(member)) === 1 &&
      wasUsed.get(nameOf(member)) !== 1,
  );
  return [...imports.map(({ node }) => node), ...helpers].map((node) => withComments(node, before.text));
}

export async function removeTests({ path, text }: SourceFile, doomed: Declaration[], oldText: string): Promise<string> {
  const before = await withTree(path, oldText, (root) => {
    const { classes, others } = findMembers(root);
    return {
      text: oldText,
      members: new Set([...classes, ...others].map((node) => pathOf(node).join())),
      imports: new Set(findImports(root).map(({ specifier }) => specifier)),
    };
  });
  const wasUsed = await withTree(path, text, mentions);
  let rest = await withTree(path, text, (root) => cutAll(text, spansOfTests(root, doomed, before)));
  for (let last = ""; last !== rest; ) {
    last = rest;
    rest = await withTree(path, last, (root) => cutAll(last, spansLeftOver(root, wasUsed, before)));
  }
  return rest;
}
