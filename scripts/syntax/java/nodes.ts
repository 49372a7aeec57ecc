import { field, type Node, partsOf } from "../parser.ts";

export const classTypes = [
  "class_declaration",
  "interface_declaration",
  "enum_declaration",
  "record_declaration",
  "annotation_type_declaration",
];
export const methodTypes = ["method_declaration", "constructor_declaration", "compact_constructor_declaration"];
export const fieldTypes = ["field_declaration", "constant_declaration"];
export const loopTypes = ["while_statement", "do_statement", "for_statement", "enhanced_for_statement"];

export const nameOf = (node: Node | null | undefined): string => field(node, "name")?.text ?? "";
export const operatorOf = (node: Node | null | undefined): string => field(node, "operator")?.text ?? "";
export const declaratorsOf = (node: Node): Node[] => partsOf(node).filter(({ type }) => type === "variable_declarator");

const modifiersOf = (node: Node): Node[] => partsOf(node).find(({ type }) => type === "modifiers")?.children ?? [];
export const hasModifier = (node: Node, word: string): boolean => modifiersOf(node).some(({ type }) => type === word);
export const annotationsOf = (node: Node): Node[] =>
  modifiersOf(node).filter(({ type }) => type.endsWith("annotation"));

/** `Test` for both `@Test` and `@org.junit.Test`. */
export const simpleName = (annotation: Node): string => nameOf(annotation).replace(/^.*\./s, "");

/** An enum keeps its methods one level down, after its constants. */
export const membersOf = (type: Node): Node[] =>
  partsOf(field(type, "body")).flatMap((each) => (each.type === "enum_body_declarations" ? partsOf(each) : each));

export const unwrap = (node: Node): Node =>
  node.type === "parenthesized_expression" ? unwrap(partsOf(node)[0] ?? node.children[0] ?? node) : node;
