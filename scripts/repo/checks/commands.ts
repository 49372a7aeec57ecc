import { applyFlag } from "../../core/changes/commands.ts";
import { type Command, command } from "../../core/cli/command.ts";

export const checksCommands: Command[] = [
  command({
    name: "checks",
    summary: "Find the installed per-file formatters and linters, and record them in the config",
    syntax: { flags: { apply: applyFlag } },
    effects: ["reads", "writes"],
    load: () => import("./command.ts"),
  }),
  command({
    name: "checks run",
    summary: "Run the approved checks on one file, as the hook does after an edit",
    syntax: { operands: [{ name: "file", help: "The file to check. A formatter may rewrite it" }] },
    effects: ["reads", "writes", "runs-code"],
    load: () => import("./run.ts"),
  }),
  command({
    name: "checks withdraw",
    summary: "Withdraw your approval, so that no check runs after an edit",
    syntax: {},
    effects: ["writes"],
    standalone: true,
    load: () => import("./withdraw.ts"),
  }),
  // Not `checks approve`: a permission rule for `checks *` would cover that.
  command({
    name: "approve-checks",
    summary: "Show the checks that wait for approval, or let exactly those run after each edit",
    syntax: { operands: [{ name: "code", help: "The code that was shown with the commands", optional: true }] },
    effects: ["reads", "writes", "needs-consent"],
    load: () => import("./approve.ts"),
  }),
];
