import { undoCommand } from "../core/changes/commands.ts";
import type { Plugin } from "../core/cli/command.ts";
import { publishCommands } from "./publish/commands.ts";

export const plugin: Plugin = { name: "reviews", commands: [...publishCommands, undoCommand] };
