import { findImports } from "../../../syntax/go/nodes.ts";
import { field, lineOf, type Node, withTree } from "../../../syntax/parser.ts";
import { cutAll, withComments } from "../common/splice.ts";
import type { Declaration, SourceFile } from "../language.ts";
import { findTests } from "./declarations.ts";

/** The names that stand before a dot, as a package's does. */
function qualifiers(root: Node): Set<string | undefined> {
  const qualified = root.descendantsOfType(["selector_expression", "qualified_type"]);
  return new Set(qualified.map((node) => (field(node, "operand") ?? field(node, "package"))?.text));
}

/** Helpers stay, since the package's other test files may use them. An unused import would not compile. */
export async function removeTests(file: SourceFile, declarations: Declaration[], before: string): Promise<string> {
  const { shorter, used } = await withTree(file.path, file.text, (root) => {
    const going = findTests(root).filter((test) => declarations.some(({ line }) => line === lineOf(test)));
    const spans = going.map((test) => withComments(test, before));
    return { shorter: cutAll(file.text, spans), used: qualifiers(root) };
  });
  return withTree(file.path, shorter, (root) => {
    const stillUsed = qualifiers(root);
    const unused = findImports(root)
      .filter(({ local }) => used.has(local) && !stillUsed.has(local))
      .map(({ node }) => node.id);
    const spans = root.descendantsOfType("import_declaration").flatMap((statement) => {
      const all = statement.descendantsOfType("import_spec");
      const going = all.filter(({ id }) => unused.includes(id));
      return (going.length > 0 && going.length === all.length ? [statement] : going).map((node) =>
        withComments(node, before),
      );
    });
    return cutAll(shorter, spans).replace(/^import \(\n\n+/m, "import (\n");
  });
}
