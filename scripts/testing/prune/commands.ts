import { applyFlag } from "../../core/changes/commands.ts";
import { type Command, command, type Syntax } from "../../core/cli/command.ts";
import { runFlags } from "../arguments.ts";

const testfile = { name: "testfile", help: "The test file to prune" } as const;
const { budget, fresh } = runFlags;

export const pruneSyntax = {
  operands: [testfile],
  flags: {
    target: { type: "text", value: "SOURCE", help: "The source file to try first. All that the tests reach are tried" },
    apply: { ...applyFlag, help: "Remove the redundant tests, then run the whole suite" },
    budget,
    fresh,
  },
} as const satisfies Syntax;

export const confirmSyntax = { operands: [testfile], flags: { budget, fresh } } as const satisfies Syntax;

export const pruneCommands: Command[] = [
  command({
    name: "prune",
    summary: "Propose the tests whose removal loses no covered code and no caught fault",
    syntax: pruneSyntax,
    effects: ["reads", "writes", "runs-code"],
    load: () => import("./command.ts"),
  }),
  command({
    name: "prune confirm",
    summary: "Check that every fault which was caught before `prune` is still caught",
    syntax: confirmSyntax,
    effects: ["reads", "runs-code"],
    load: () => import("./confirm.ts"),
  }),
];
