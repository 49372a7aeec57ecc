import { type Command, command, type Syntax } from "../../core/cli/command.ts";
import { runFlags } from "../arguments.ts";
import { recipeCommands } from "./recipes/commands.ts";

const { budget, fresh } = runFlags;

export const fixSyntax = {
  flags: {
    restart: { type: "switch", help: "Forget an unfinished fix, and note the tests as they are now" },
    budget,
    fresh,
  },
} as const satisfies Syntax;

export const checkSyntax = { flags: { budget, fresh } } as const satisfies Syntax;

export const bugSyntax = {
  operands: [{ name: "test", help: "The failing test as `test-fix` names it, or a part of that name" }],
  flags: {
    source: { type: "text", value: "FILE:LINE", help: "Where the source is wrong (required)" },
    reason: { type: "text", value: "TEXT", help: "What it does, and what it should do (required)" },
  },
} as const satisfies Syntax;

export const testFixCommands: Command[] = [
  command({
    name: "test-fix",
    summary: "Run the suite, group its failures by cause, and note the tests for the closing check",
    syntax: fixSyntax,
    effects: ["reads", "runs-code"],
    load: () => import("./command.ts"),
  }),
  command({
    name: "test-fix bug",
    summary: "Record that a test fails because the source is wrong",
    syntax: bugSyntax,
    effects: ["reads"],
    load: () => import("./bug.ts"),
  }),
  command({
    name: "test-fix check",
    summary: "Check that the failures are mended and the suite is no weaker than it was",
    syntax: checkSyntax,
    effects: ["reads", "runs-code"],
    load: () => import("./check/command.ts"),
  }),
  ...recipeCommands,
];
