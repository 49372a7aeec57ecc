import { command } from "../../core/cli/command.ts";

export const detectCommand = command({
  name: "detect",
  summary: "Show the repository's stack, packages and commands",
  syntax: {},
  effects: ["reads"],
  load: () => import("./command.ts"),
});
