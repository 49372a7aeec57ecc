import { field, type Node } from "../../../syntax/parser.ts";
import { decoratorsOf, nameOf, statementsOf, undecorated } from "../../../syntax/python/nodes.ts";

export interface TestFunction {
  definition: Node;
  /** The classes around it, outermost first. */
  classes: Node[];
}

export const isFixture = (definition: Node): boolean =>
  decoratorsOf(definition).some(({ text }) => /^@[\w.]*fixture\b/.test(text));

/** The tests of a file, in order. Any class may hold some, since a class of tests may inherit from it. */
export function findTests(body: Node | null, classes: Node[] = []): TestFunction[] {
  return statementsOf(body)
    .map(undecorated)
    .flatMap((definition) => {
      if (definition.type === "class_definition") return findTests(field(definition, "body"), [...classes, definition]);
      const isTest = definition.type === "function_definition" && nameOf(definition).startsWith("test");
      return isTest && !isFixture(definition) ? [{ definition, classes }] : [];
    });
}
