import { annotationsOf, classTypes, hasModifier, membersOf, nameOf, simpleName } from "../../../syntax/java/nodes.ts";
import { field, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { testAnnotation } from "./paths.ts";

const marksTest = new RegExp(`^(${testAnnotation.source})$`);

export const classesAround = (node: Node): Node[] =>
  parentsOf(node)
    .filter(({ type }) => classTypes.includes(type))
    .reverse();

export const pathOf = (node: Node): string[] => [...classesAround(node), node].map(nameOf);

function isTest(member: Node, owner: Node): boolean {
  if (member.type !== "method_declaration") return false;
  if (annotationsOf(member).some((each) => marksTest.test(simpleName(each)))) return true;
  const isJunit3 = /\bTestCase$/.test(field(owner, "superclass")?.text ?? "");
  return isJunit3 && nameOf(member).startsWith("test") && hasModifier(member, "public");
}

export interface Members {
  tests: Node[];
  classes: Node[];
  /** Fields, hooks and helpers. */
  others: Node[];
}

/** The members of a file's classes and of the classes in them, each kind in the order of the file. */
export function findMembers(root: Node): Members {
  const found: Members = { tests: [], classes: [], others: [] };
  const add = (node: Node, owner: Node): void => {
    if (!classTypes.includes(node.type)) {
      found[isTest(node, owner) ? "tests" : "others"].push(node);
      return;
    }
    found.classes.push(node);
    for (const member of membersOf(node)) add(member, node);
  };
  for (const node of partsOf(root)) if (classTypes.includes(node.type)) add(node, root);
  return found;
}

export interface Import {
  node: Node;
  /** Such as `java.util.List`. */
  specifier: string;
  /** Its last part, which may be `*`. */
  name: string;
  isStatic: boolean;
}

export function findImports(root: Node): Import[] {
  return partsOf(root)
    .filter(({ type }) => type === "import_declaration")
    .map((node) => {
      const specifier = node.text.replace(/^import\s+(static\s+)?|[\s;]/g, "");
      return { node, specifier, name: specifier.replace(/^.*\./, ""), isStatic: /^import\s+static\s/.test(node.text) };
    });
}

/** The names in some code, with the factories that `@MethodSource` names in a string or by the test's own name. */
export function namesIn(node: Node): string[] {
  const factories = node
    .descendantsOfType("annotation")
    .filter((each) => /^(MethodSource|FieldSource|(En|Dis)abledIf)$/.test(simpleName(each)))
    .flatMap(({ text }) => text.match(/[\w$]+/g) ?? []);
  return [...node.descendantsOfType(["identifier", "type_identifier"]).map(({ text }) => text), ...factories];
}
