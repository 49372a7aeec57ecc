import { undoCommand } from "../core/changes/commands.ts";
import { command, type Plugin } from "../core/cli/command.ts";
import { capabilitiesCommand } from "./capabilities/commands.ts";
import { checksCommands } from "./checks/commands.ts";
import { setupCommands } from "./init/commands.ts";

const detectCommand = command({
  name: "detect",
  summary: "Show the repository's stack, packages and commands",
  syntax: {},
  effects: ["reads"],
  load: () => import("./detect/command.ts"),
});

export const plugin: Plugin = {
  name: "repo",
  commands: [detectCommand, ...setupCommands, capabilitiesCommand, ...checksCommands, undoCommand],
};
