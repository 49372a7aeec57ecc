import { command } from "../../core/cli/command.ts";

export const capabilitiesCommand = command({
  name: "capabilities",
  summary: "List the agents, skills, commands, servers and test tooling that are available here",
  syntax: {
    operands: [{ name: "word", help: "List only the agents, skills and commands that mention it", optional: true }],
  },
  effects: ["reads"],
  load: () => import("./command.ts"),
});
