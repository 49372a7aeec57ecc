import { applyFlag, undoCommand } from "../core/changes/commands.ts";
import { command, type Plugin } from "../core/cli/command.ts";

const detectCommand = command({
  name: "detect",
  summary: "Show the repository's stack, packages and commands",
  syntax: {},
  effects: ["reads"],
  load: () => import("./detect/command.ts"),
});

const initCommand = command({
  name: "init",
  summary: "Write the config, and a block with the commands in the repository's guide",
  syntax: {
    flags: {
      quick: { type: "switch", help: "Ask nothing, and take what is detected" },
      replace: { type: "list", value: "NAME", help: "Overwrite an edit of yours: block, or a key like commands.test" },
      apply: applyFlag,
    },
  },
  effects: ["reads", "writes"],
  load: () => import("./init/command.ts"),
});

export const plugin: Plugin = { name: "repo", commands: [detectCommand, initCommand, undoCommand] };
