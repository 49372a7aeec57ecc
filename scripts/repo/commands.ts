import { undoCommand } from "../core/changes/commands.ts";
import type { Plugin } from "../core/cli/command.ts";
import { capabilitiesCommand } from "./capabilities/commands.ts";
import { checksCommands } from "./checks/commands.ts";
import { detectCommand } from "./detect/commands.ts";
import { setupCommands } from "./init/commands.ts";

export const plugin: Plugin = {
  name: "repo",
  commands: [detectCommand, ...setupCommands, capabilitiesCommand, ...checksCommands, undoCommand],
};
