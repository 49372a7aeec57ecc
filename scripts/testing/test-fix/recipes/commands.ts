import { applyFlag } from "../../../core/changes/commands.ts";
import { type Command, command, type Syntax } from "../../../core/cli/command.ts";

export const recipeSyntax = {
  operands: [
    { name: "path", help: "Files or folders to look in (default: the whole repository)", optional: true, many: true },
  ],
  flags: { apply: applyFlag },
} as const satisfies Syntax;

export const recipeCommands: Command[] = [
  command({
    name: "test-fix sql-text",
    summary: "Wrap in text() the raw SQL strings that SQLAlchemy 2 refuses",
    syntax: recipeSyntax,
    effects: ["reads", "writes"],
    load: () => import("./sql-text-command.ts"),
  }),
  command({
    name: "test-fix teardown",
    summary: "Let test teardown past dependent views and foreign keys, and list set-up that never cleans up",
    syntax: recipeSyntax,
    effects: ["reads", "writes"],
    load: () => import("./teardown-command.ts"),
  }),
];
