import type { Plugin } from "../core/cli/command.ts";
import { pulseCommand } from "./pulse/command.ts";

export const plugin: Plugin = { name: "journal", commands: [pulseCommand] };
