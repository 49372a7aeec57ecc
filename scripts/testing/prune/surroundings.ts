// What is written around a test: the remarks that are about it, and the suites that would go with it.
import { lastLineOf, lineOf, type Node, parentsOf, partsOf, withTree } from "../../syntax/parser.ts";
import { firstLineOf } from "../clauses/citations.ts";
import type { Declaration, SourceFile, TestFile } from "../languages/language.ts";

export interface Surroundings {
  /** Its comments and docstring, and those that head its suites. */
  remarks: string[];
  /** The lines of its suites that have set-up or comments of their own. */
  furnished: number[];
}

const suiteLike = /^(expression_statement|for(_in)?_statement|(class|function)_(definition|declaration)|mod_item)$/;

const remarksIn = (root: Node): Node[] => [
  ...root.descendantsOfType(["comment", "line_comment", "block_comment"]),
  ...root.descendantsOfType("expression_statement").filter((node) => partsOf(node)[0]?.type === "string"),
];

/** The suites, classes, modules and loops around a test. */
function suitesOf(root: Node, { line, column, lastLine }: Declaration): Node[] {
  const start = root.descendantForPosition({ row: line - 1, column: column - 1 });
  return (start ? parentsOf(start) : []).filter(
    (node) => suiteLike.test(node.type) && (lineOf(node) < line || lastLineOf(node) > lastLine),
  );
}

export function readSurroundings(
  { path, text }: SourceFile,
  { declarations, setUp }: TestFile,
): Promise<Map<Declaration, Surroundings>> {
  const lines = text.split("\n");
  const isIn = (test: Declaration, line: number): boolean => firstLineOf(lines, test) <= line && line <= test.lastLine;
  const isLoose = (line: number): boolean => !declarations.some((test) => isIn(test, line));
  return withTree(path, text, (root) => {
    const remarks = remarksIn(root).map((node) => ({ line: lineOf(node), text: node.text }));
    const loose = remarks.filter(({ line }) => isLoose(line));
    const furniture = [...loose, ...setUp].map(({ line }) => line);
    const headOf = (suite: Node, test: Declaration): string[] => {
      const top = lineOf(suite);
      const firstTest = Math.min(...declarations.map(({ line }) => line).filter((line) => line >= top));
      return [
        ...lines.slice(firstLineOf(lines, { ...test, line: top }) - 1, top - 1),
        ...loose.filter(({ line }) => top <= line && line < firstTest).map((each) => each.text),
      ];
    };
    const around = (test: Declaration): Surroundings => {
      const suites = suitesOf(root, test);
      return {
        remarks: [
          ...remarks.filter(({ line }) => isIn(test, line)).map((each) => each.text),
          ...suites.flatMap((suite) => headOf(suite, test)),
        ],
        furnished: suites
          .filter((suite) => furniture.some((line) => lineOf(suite) < line && line <= lastLineOf(suite)))
          .map(lineOf),
      };
    };
    return new Map(declarations.map((test) => [test, around(test)]));
  });
}
