import { field, type Node } from "../parser.ts";

/** One name that an import binds. */
export interface ImportedName {
  local: string;
  /** The dotted path of what it is bound to, such as `shop.cart.Cart` or `..cart`. `*` is the last part of a wildcard. */
  path: string;
  node: Node;
  statement: Node;
}

export const joinModule = (module: string, name: string): string =>
  `${module}${module.endsWith(".") ? "" : "."}${name}`;

export function findImports(root: Node): ImportedName[] {
  return root.descendantsOfType(["import_statement", "import_from_statement"]).flatMap((statement) => {
    const module = field(statement, "module_name")?.text;
    const nodes = [...statement.childrenForFieldName("name"), ...statement.descendantsOfType("wildcard_import")];
    return nodes.map((node) => {
      const alias = field(node, "alias")?.text;
      const name = (field(node, "name") ?? node).text;
      // `import a.b` binds `a`.
      const bound = alias ? name : name.replace(/\..*/s, "");
      return { local: alias ?? bound, path: module ? joinModule(module, name) : bound, node, statement };
    });
  });
}
