import { field, type Node, partsOf } from "../parser.ts";

/** The function or class under any decorators, or the statement itself. */
export const undecorated = (statement: Node): Node => field(statement, "definition") ?? statement;

/** A function or class with its decorators. */
export const decorated = (definition: Node): Node =>
  definition.parent?.type === "decorated_definition" ? definition.parent : definition;

export const decoratorsOf = (definition: Node): Node[] =>
  partsOf(decorated(definition)).filter(({ type }) => type === "decorator");

export const nameOf = (definition: Node): string => field(definition, "name")?.text ?? "";

export const isString = (node: Node | null | undefined): boolean =>
  node?.type === "string" || node?.type === "concatenated_string";

export const unwrap = (node: Node): Node =>
  node.type === "parenthesized_expression" ? unwrap(partsOf(node)[0] as Node) : node;

/** A statement that is only a string. The first in a body is its docstring. */
export function isDocstring(statement: Node | undefined): boolean {
  const [only, other] = statement?.type === "expression_statement" ? partsOf(statement) : [];
  return only !== undefined && !other && isString(unwrap(only));
}

/** What stands between the quotes. */
export const contentOf = (string: Node): string =>
  string.type === "string"
    ? string.text.slice(string.firstChild?.text.length, -(string.lastChild?.text.length ?? 1))
    : partsOf(string).map(contentOf).join("");

/** `a.b().c` is a, b and c. */
export function namesIn(chain: Node | null | undefined): string[] {
  if (chain?.type === "identifier") return [chain.text];
  if (chain?.type === "call") return namesIn(field(chain, "function"));
  return chain?.type === "attribute" ? [...namesIn(field(chain, "object")), field(chain, "attribute")?.text ?? ""] : [];
}

export function argumentsOf(call: Node): Node[] {
  const list = field(call, "arguments");
  return list?.type === "generator_expression" ? [list] : partsOf(list);
}

export const assignmentIn = (statement: Node): Node | undefined =>
  statement.type === "expression_statement" ? partsOf(statement).find(({ type }) => type === "assignment") : undefined;

/** The statements of a module or class, with those that its `if` and `try` statements hold. */
export function statementsOf(body: Node | null): Node[] {
  return partsOf(body).flatMap((node) =>
    /^(block|(if|try)_statement|(elif|else|except|finally)_clause)$/.test(node.type) ? statementsOf(node) : [node],
  );
}
