import { undoCommand } from "../core/changes/commands.ts";
import { command, type Plugin } from "../core/cli/command.ts";
import { briefSyntax, gateSyntax, targetsSyntax } from "./arguments.ts";
import { clauseCommands } from "./clauses/commands.ts";
import { coverageCommands } from "./coverage/commands.ts";
import { mutateCommands } from "./mutate/commands.ts";
import { planCommands } from "./plan/commands.ts";
import { pruneCommands } from "./prune/commands.ts";
import { scaffoldCommands } from "./scaffold/commands.ts";
import { setupCommands } from "./setup/commands.ts";
import { tddCommands } from "./tdd/commands.ts";
import { testFixCommands } from "./test-fix/commands.ts";
import { testPlanCommands } from "./test-plan/commands.ts";
import { ticketCommands } from "./ticket/commands.ts";

export const plugin: Plugin = {
  name: "testing",
  commands: [
    command({
      name: "targets",
      summary: "Rank the source files that most need tests",
      syntax: targetsSyntax,
      effects: ["reads"],
      load: () => import("./targets/command.ts"),
    }),
    command({
      name: "brief",
      summary: "Show what writing tests for a file needs: its outline, the test style and the faults that go uncaught",
      syntax: briefSyntax,
      effects: ["reads", "runs-code"],
      load: () => import("./brief/command.ts"),
    }),
    command({
      name: "gate",
      summary: "Judge each new test by the faults that it catches",
      syntax: gateSyntax,
      effects: ["reads", "writes", "runs-code"],
      load: () => import("./gate/command.ts"),
    }),
    ...mutateCommands,
    ...scaffoldCommands,
    ...setupCommands,
    ...planCommands,
    ...clauseCommands,
    ...ticketCommands,
    ...tddCommands,
    ...testPlanCommands,
    ...testFixCommands,
    ...pruneCommands,
    ...coverageCommands,
    undoCommand,
  ],
};
