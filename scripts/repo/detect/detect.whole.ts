import { main } from "../../core/cli/main.ts";
import { detectCommand } from "./commands.ts";

export const start = (entryUrl: string): Promise<void> => main({ name: "repo", commands: [detectCommand] }, entryUrl);
