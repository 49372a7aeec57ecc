// Where a Python name gets its value, as far as one file says.
import { field, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { findImports } from "../../../syntax/python/imports.ts";
import { nameOf } from "../../../syntax/python/nodes.ts";

export interface Binding {
  how: "value" | "addition" | "item" | "parameter" | "definition" | "import" | "other";
  /** The value, the loop's sequence, the parameter's function, the definition or the import statement. */
  node: Node;
  annotation?: Node | null;
  /** The dotted path of what is imported. */
  path?: string;
}

const isScope = ({ type }: Node): boolean =>
  /^(module|lambda|(function|class)_definition|\w+_comprehension|generator_expression)$/.test(type);

export const scopeOf = (node: Node): Node | undefined => parentsOf(node).find(isScope);

export class Bindings {
  private readonly byName = new Map<string, (Binding & { scope: Node | undefined })[]>();

  constructor(root: Node) {
    for (const { local, path, statement } of findImports(root))
      this.add(local, { how: "import", node: statement, path });
    for (const node of root.descendantsOfType(["assignment", "augmented_assignment", "named_expression"])) {
      const value = field(node, "right") ?? field(node, "value");
      const how = node.type === "augmented_assignment" ? "addition" : "value";
      const target = field(node, "left") ?? field(node, "name");
      this.bind(target, { how, node: value ?? node, annotation: field(node, "type") });
    }
    for (const node of root.descendantsOfType("as_pattern"))
      this.bind(partsOf(field(node, "alias"))[0], { how: "value", node: partsOf(node)[0] ?? node });
    for (const node of root.descendantsOfType(["for_statement", "for_in_clause"]))
      this.bind(field(node, "left"), { how: "item", node: field(node, "right") ?? node });
    for (const node of root.descendantsOfType(["function_definition", "class_definition", "lambda"])) {
      this.add(nameOf(node), { how: "definition", node });
      for (const parameter of partsOf(field(node, "parameters"))) {
        const name = parameter.descendantsOfType("identifier")[0]?.text ?? "";
        this.add(name, { how: "parameter", node, annotation: field(parameter, "type") }, node);
      }
    }
  }

  private add(name: string, binding: Binding, scope = scopeOf(binding.node)): void {
    this.byName.set(name, [...(this.byName.get(name) ?? []), { ...binding, scope }]);
  }

  private bind(target: Node | null | undefined, binding: Binding): void {
    if (target?.type === "identifier") {
      const isGlobal = new RegExp(`\\bglobal\\b.*\\b${target.text}\\b`).test(scopeOf(target)?.text ?? "");
      this.add(target.text, binding, isGlobal ? target.tree.rootNode : scopeOf(target));
    } else if (target?.type === "attribute") {
      const owner = parentsOf(target).find(({ type }) => type === "class_definition");
      if (owner && /^(self|cls)\.\w+$/.test(target.text))
        this.add(field(target, "attribute")?.text ?? "", binding, owner);
    } else if (target?.type !== "subscript") {
      for (const part of partsOf(target)) this.bind(part, { how: "other", node: binding.node });
    }
  }

  names(): string[] {
    return [...this.byName.keys()];
  }

  /** Those of one module, class or function. A class has what its methods give to `self` too. */
  within(scope: Node, name: string): Binding[] {
    return this.byName.get(name)?.filter((binding) => binding.scope?.id === scope.id) ?? [];
  }

  /** Those that a name has where `use` stands. */
  at(use: Node, name: string): Binding[] {
    const scopes = parentsOf(use).filter(isScope);
    const visible = scopes.filter(({ type }, depth) => depth === 0 || type !== "class_definition");
    return visible.map((scope) => this.within(scope, name)).find(({ length }) => length > 0) ?? [];
  }
}
