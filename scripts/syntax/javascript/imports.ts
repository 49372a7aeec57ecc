import { field, type Node, partsOf } from "../parser.ts";
import { argumentsOf, stringValue, unwrap } from "./nodes.ts";

/** One module that a file loads, with the nodes that spell it. */
export interface ImportSyntax {
  specifier: string;
  /** What the file calls each thing that it takes, with its exported name: `default`, or `*` for the whole module. */
  names: { local: string; exported: string; node: Node }[];
  /** It passes the names on, as a barrel file does. */
  reexport: boolean;
  node: Node;
}

type Name = ImportSyntax["names"][number];

function namesIn(node: Node): Name[] {
  const named = (local: Node | null | undefined, exported: string | undefined): Name[] =>
    local && exported ? [{ local: local.text, exported, node }] : [];
  switch (node.type) {
    case "identifier":
      return named(node, node.parent?.type === "import_clause" ? "default" : "*");
    case "namespace_import":
    case "namespace_export":
    case "import_require_clause":
      return named(partsOf(node)[0], "*");
    case "import_specifier":
    case "export_specifier":
      return named(field(node, "alias") ?? field(node, "name"), field(node, "name")?.text);
    case "shorthand_property_identifier_pattern":
      return named(node, node.text);
    case "pair_pattern":
      return named(field(node, "value"), field(node, "key")?.text);
    case "object_assignment_pattern":
      return named(field(node, "left"), field(node, "left")?.text);
    default:
      return partsOf(node).flatMap(namesIn);
  }
}

/** The module that a `require(...)` or `import(...)` call names. */
export function loadedBy(call: Node): string | null {
  const isLoad = call.type === "call_expression" && /^(require|import)$/.test(field(call, "function")?.text ?? "");
  return isLoad ? stringValue(argumentsOf(call)[0]) : null;
}

function fromStatement(node: Node): ImportSyntax[] {
  const source = field(node, "source") ?? field(partsOf(node)[0], "source");
  const specifier = stringValue(source);
  if (specifier === null) return [];
  return [{ specifier, names: namesIn(node), reexport: node.type === "export_statement", node }];
}

function fromCall(call: Node): ImportSyntax[] {
  const specifier = loadedBy(call);
  if (specifier === null) return [];
  let value = call;
  while (value.parent && unwrap(value.parent).id === call.id) value = value.parent;
  const property = value.parent?.type === "member_expression" ? field(value.parent, "property")?.text : undefined;
  const holder = property ? value.parent?.parent : value.parent;
  const pattern = holder?.type === "variable_declarator" ? field(holder, "name") : null;
  const names = pattern ? namesIn(pattern).map((name) => ({ ...name, exported: property ?? name.exported })) : [];
  const reexport = holder?.type === "assignment_expression" && field(holder, "left")?.text === "module.exports";
  return [{ specifier, names, reexport, node: pattern && holder ? holder : call }];
}

/** Every module that a file loads: ESM and CommonJS, static and dynamic. */
export function findImports(root: Node): ImportSyntax[] {
  return root
    .descendantsOfType(["import_statement", "export_statement", "call_expression"])
    .flatMap((node) => (node.type === "call_expression" ? fromCall(node) : fromStatement(node)));
}
