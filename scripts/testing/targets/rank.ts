import type { Definition } from "../../syntax/facts.ts";
import { boost } from "../churn.ts";
import { wordsIn } from "../codebase.ts";

export interface Target {
  path: string;
  score: number;
  /** Branches, loops and operators. */
  logic: number;
  /** The part of them in functions that neither a test nor tested code names. */
  untestedLogic: number;
  /** Those functions, largest first. */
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
      (each) =>
        (each.exported || each.name.includes(".")) &&
        (isNamed(each, testWords) || (each.name === "default" && testWords.size > 0)),
    ),
  );
  for (const { name, line, lastLine } of reached) {
    // A class's methods are reached one by one.
    if (definitions.some((member) => member.name.startsWith(`${name}.`) && member.line <= lastLine)) continue;
    const words = wordsIn(lines.slice(line - 1, lastLine).join("\n"));
    for (const other of definitions) if (isNamed(other, words)) reached.add(other);
  }
  return reached;
}

/** A function that tests use can still have faults that go uncaught, and the more so when they only use its callers. */
const weights = { named: 0.15, calledByTested: 0.5 };

export interface Reading {
  definitions: Definition[];
  text: string;
  /** The file's own words that the tests which load it also use. */
  testWords: Set<string>;
  /** The functions that its importers call, as far as tests load those. */
  callerWords: Set<string>;
}

export function rate(
  facts: Pick<Target, "path" | "churn" | "dependents">,
  { definitions, text, testWords, callerWords }: Reading,
): Target {
  const named = reachedByTests(definitions, text, testWords);
  const called = reachedByTests(definitions, text, new Set([...testWords, ...callerWords]));
  const untested = definitions
    .filter((each) => each.logic > 0 && !called.has(each))
    .sort((one, other) => other.logic - one.logic);
  const sum = (list: Iterable<Definition>): number => [...list].reduce((total, { logic }) => total + logic, 0);
  const need = sum(untested) + weights.calledByTested * (sum(called) - sum(named)) + weights.named * sum(named);
  const importance = boost(facts.churn) * boost(facts.dependents);
  return {
    ...facts,
    score: Math.round(10 * need * importance) / 10,
    logic: sum(definitions),
    untestedLogic: sum(untested),
    untested: untested.map(({ name }) => name),
  };
}
