import { type Command, command, type Syntax } from "../../core/cli/command.ts";

export const clausesSyntax = {
  operands: [{ name: "doc", help: "A Markdown or text file of rules, error codes, invariants or transitions" }],
} as const satisfies Syntax;

export const clauseCommands: Command[] = [
  command({
    name: "clauses",
    summary: "List a document's clauses and the tests that cite each",
    syntax: clausesSyntax,
    effects: ["reads"],
    load: () => import("./command.ts"),
  }),
];
