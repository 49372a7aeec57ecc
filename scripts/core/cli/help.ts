import type { Command, Effect, Flag, Operand, Plugin } from "./command.ts";
import { commonFlags } from "./parse.ts";

const effectWords: Record<Effect, string> = {
  reads: "reads files",
  writes: "writes files",
  "runs-code": "runs the repository's code",
  "reaches-service": "reaches a service",
  "needs-consent": "needs your consent each time",
};

export function columns(rows: [string, string][]): string[] {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows.map(([left, right]) => `  ${left.padEnd(width)}  ${right}`);
}

function spellOperand({ name, optional, many }: Operand): string {
  const word = `${name.toUpperCase()}${many ? "..." : ""}`;
  return optional ? `[${word}]` : word;
}

function spellFlag(name: string, { type, value, choices }: Flag): string {
  return type === "switch" ? `--${name}` : `--${name} ${value ?? choices?.join("|") ?? "VALUE"}`;
}

export function commandHelp({ name, summary, syntax, effects }: Command): string {
  const operands = syntax.operands ?? [];
  const flags = Object.entries({ ...syntax.flags, ...commonFlags });
  return [
    ["Usage: groundwork", name, ...operands.map(spellOperand), "[flags]"].join(" "),
    "",
    `${summary}.`,
    "",
    ...columns([
      ...operands.map((operand): [string, string] => [operand.name.toUpperCase(), operand.help]),
      ...flags.map(([flagName, flag]): [string, string] => [spellFlag(flagName, flag), flag.help]),
    ]),
    "",
    `It ${effects.map((effect) => effectWords[effect]).join(", ")}.`,
  ].join("\n");
}

export function pluginHelp({ commands }: Plugin): string {
  return [
    "Usage: groundwork COMMAND [flags]",
    "",
    ...columns(commands.map(({ name, summary }) => [name, summary])),
    "",
    "Every command takes --help and --json.",
    "Exit codes: 0 done, 1 a check that you asked for failed, 2 bad input or environment.",
  ].join("\n");
}
