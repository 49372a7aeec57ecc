import type { Definition } from "../../syntax/facts.ts";
import { wordsIn } from "../codebase.ts";

export interface Target {
  path: string;
  score: number;
  /** Branches, loops and operators. */
  logic: number;
  /** The part of them in functions that no test names, directly or through the file's other functions. */
  untestedLogic: number;
  /** The exported ones of those functions, largest first. */
  untested: string[];
  /** Commits in the last year. */
  churn: number;
  /** Source files that import it. */
  dependents: number;
}

const ownName = ({ name }: Definition): string => name.replace(/^.*\./, "");

/** The definitions that the tests name, and those that these name in turn. */
function reachedByTests(definitions: Definition[], text: string, testWords: Set<string>): Set<Definition> {
  const lines = text.split("\n");
  const isNamed = (definition: Definition, words: Set<string>): boolean =>
    words.has(
      ownName(definition) === "constructor"
        ? (definition.name.split(".")[0] ?? "")
        : ownName(definition).replace("#", ""),
    );
  // Any test that imports the file may be using its default export, under a name of its own.
  const reached = new Set(
    definitions.filter(
      (each) => each.exported && (isNamed(each, testWords) || (each.name === "default" && testWords.size > 0)),
    ),
  );
  for (const { name, line, lastLine } of reached) {
    if (definitions.some((member) => member.name.startsWith(`${name}.`))) continue;
    const words = wordsIn(lines.slice(line - 1, lastLine).join("\n"));
    for (const other of definitions) if (isNamed(other, words)) reached.add(other);
  }
  return reached;
}

/** A function that a test names can still have faults that go uncaught, so its logic counts a little. */
const testedWeight = 0.15;

export function rate(
  facts: Pick<Target, "path" | "churn" | "dependents">,
  { definitions, text, testWords }: { definitions: Definition[]; text: string; testWords: Set<string> },
): Target {
  const reached = reachedByTests(definitions, text, testWords);
  const untested = definitions
    .filter((each) => each.logic > 0 && !reached.has(each))
    .sort((one, other) => other.logic - one.logic);
  const sum = (list: Definition[]): number => list.reduce((total, { logic }) => total + logic, 0);
  const logic = sum(definitions);
  const untestedLogic = sum(untested);
  const weight = (1 + Math.log2(1 + facts.churn) / 2) * (1 + Math.log2(1 + facts.dependents) / 2);
  const score = Math.round(10 * (untestedLogic + testedWeight * (logic - untestedLogic)) * weight) / 10;
  return {
    ...facts,
    score,
    logic,
    untestedLogic,
    untested: untested.filter(({ exported }) => exported).map(({ name }) => name),
  };
}
