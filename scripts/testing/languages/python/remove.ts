import { encloses, field, lineOf, type Node, partsOf, withTree } from "../../../syntax/parser.ts";
import { findImports } from "../../../syntax/python/imports.ts";
import { decorated, nameOf } from "../../../syntax/python/nodes.ts";
import { cut, cutAll, cutItem, type Span } from "../common/splice.ts";
import type { Declaration, SourceFile } from "../language.ts";
import { findTests } from "./tree.ts";

/** What the file held before the new tests were written. */
interface Before {
  text: string;
  classes: Set<string>;
  imports: Set<string>;
}

/** A definition with the new comments just above it. The grammar hangs those on other nodes, so this goes by lines. */
function spanOf(definition: Node, text: string, before: Before): Span {
  const { startIndex, endIndex } = decorated(definition);
  let start = startIndex;
  for (;;) {
    const lineStart = text.lastIndexOf("\n", start - 1) + 1;
    const above = text.slice(text.lastIndexOf("\n", lineStart - 2) + 1, lineStart);
    const indent = text.slice(lineStart, start);
    if (lineStart === 0 || !above.startsWith(`${indent}#`) || before.text.includes(above.trim())) break;
    start = lineStart - above.length + indent.length;
  }
  return [start, endIndex];
}

/** Each doomed test, or the outermost new class that would be left without a test and that no other code names. */
function doomedNodes(root: Node, doomed: Declaration[], before: Before): Node[] {
  const tests = findTests(root);
  const going = tests.filter(({ definition }) => doomed.some(({ line }) => line === lineOf(decorated(definition))));
  const identifiers = root.descendantsOfType("identifier");
  const isSpent = (holder: Node): boolean =>
    !before.classes.has(nameOf(holder)) &&
    tests.every((test) => going.includes(test) || !encloses(holder, test.definition)) &&
    identifiers.every((name) => name.text !== nameOf(holder) || encloses(holder, name)) &&
    // It may inherit tests.
    partsOf(field(holder, "superclasses")).every(({ text }) => /^(object|(unittest\.)?\w*TestCase)$/.test(text));
  const nodes = going.map(({ definition, classes }) => classes.find(isSpent) ?? definition);
  return [...new Map(nodes.map((node) => [node.id, node])).values()];
}

/** Names that the code refers to, apart from the imports that bring them. A string may name a fixture. */
function referencedNames(root: Node): Set<string> {
  const references = root
    .descendantsOfType(["identifier", "string_content"])
    .filter(
      ({ parent }) =>
        !/^(dotted_name|aliased_import)$/.test(parent?.type ?? "") || /pattern/.test(parent?.parent?.type ?? ""),
    )
    .filter((node) => field(node.parent, "attribute")?.id !== node.id)
    .filter(
      (node) => node.type === "identifier" || /fixture/.test(node.parent?.parent?.parent?.text.split("(")[0] ?? ""),
    );
  return new Set(references.map(({ text }) => text));
}

export async function removeTests({ path, text }: SourceFile, doomed: Declaration[], oldText: string): Promise<string> {
  const before = await withTree(path, oldText, (root) => ({
    text: oldText,
    classes: new Set(root.descendantsOfType("class_definition").map(nameOf)),
    imports: new Set(findImports(root).map(({ local }) => local)),
  }));
  const wasUsed = await withTree(path, text, referencedNames);
  let rest = await withTree(path, text, (root) =>
    cutAll(
      text,
      doomedNodes(root, doomed, before).map((node) => spanOf(node, text, before)),
    ),
  );

  // One name at a time, so that each cut sees the commas that the last one left.
  for (let last = ""; last !== rest; ) {
    last = rest;
    rest = await withTree(path, last, (root) => {
      const used = referencedNames(root);
      const imports = findImports(root).filter(({ statement }) => statement.parent?.type === "module");
      const unused = imports.find(({ local }) => wasUsed.has(local) && !used.has(local) && !before.imports.has(local));
      if (!unused) return last;
      const { statement, node } = unused;
      if (statement.childrenForFieldName("name").length > 1) return cutItem(last, node);
      const comment = /^[ \t]*#.*/.exec(last.slice(statement.endIndex))?.[0] ?? "";
      return cut(last, [statement.startIndex, statement.endIndex + comment.length]);
    });
  }
  return text.startsWith("\n") ? rest : rest.replace(/^\n+/, "");
}
