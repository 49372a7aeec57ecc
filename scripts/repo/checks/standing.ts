import { createHash } from "node:crypto";
import { type Config, configSection } from "../../core/config.ts";
import type { Environment } from "../../core/context.ts";
import type { Repository } from "../../core/repository.ts";
import { shellWord } from "../../core/words.ts";
import { type Check, checksSection, takesFile } from "./check.ts";
import { findProgram, type Program } from "./programs.ts";

export type State = "approved" | "not-approved" | "not-installed" | "whole-project" | "off";

/** A configured check, as it stands for this user on this machine. */
export interface Standing {
  name: string;
  check: Check;
  program: Program | null;
  /** Changes with anything that decides what runs, where, and on which files. */
  seal: string;
  state: State;
}

export const stateWords: Record<State, string> = {
  approved: "approved",
  "not-approved": "not approved",
  "not-installed": "not installed",
  "whole-project": "never run, because it takes no $FILE",
  off: "switched off",
};

export const digest = (value: unknown): string => createHash("sha256").update(JSON.stringify(value)).digest("hex");

/** Every check of a config in the order that they run: formatters, then linters. */
export function standings(env: Environment, { root }: Repository, config: Config, seals: Set<unknown>): Standing[] {
  const all = Object.entries(configSection(config, "checks", checksSection)).flatMap(([name, check]): Standing[] => {
    if (!check) return [];
    const { run, folder = ".", extensions, paths, exclude } = check;
    const program = findProgram(env, root, folder, run[0] ?? "");
    const seal = digest([program?.shown, run, folder, extensions, paths, exclude]);
    const state = (): State => {
      if (check.enabled === false) return "off";
      if (!takesFile(check)) return "whole-project";
      if (!program) return "not-installed";
      return seals.has(seal) ? "approved" : "not-approved";
    };
    return [{ name, check, program, seal, state: state() }];
  });
  return all.sort((one, other) => Number(other.check.kind === "format") - Number(one.check.kind === "format"));
}

/** What `--json` says of a check. */
export interface CheckView extends Required<Omit<Check, "from" | "enabled">> {
  name: string;
  /** Where the program was found, or null. */
  program: string | null;
  state: State;
}

export function viewOf({ name, check, program, state }: Standing): CheckView {
  const { kind = "lint", extensions, run, folder = ".", paths = [folder], exclude = [] } = check;
  return { name, kind, extensions, run, folder, paths, exclude, program: program?.shown ?? null, state };
}

/** Two lines, never shortened. Characters that could hide a part of the command are spelled out. */
export function describe({ name, kind, extensions, run, folder, paths, exclude, program, state }: CheckView): string {
  const command = [program ?? run[0] ?? "", ...run.slice(1)].map((word) => (word === "$FILE" ? word : shellWord(word)));
  const places = paths.includes(".") ? "" : ` in ${paths.join(", ")}`;
  const except = exclude.length > 0 ? ` except ${exclude.join(", ")}` : "";
  return [
    `  ${name} (${kind}, ${stateWords[state]}): ${extensions.join(" ")}${places}${except}`,
    `    ${command.join(" ")}${folder === "." ? "" : `  (runs in ${folder})`}`,
  ]
    .map((line) => line.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (letter) => `\\u{${letter.codePointAt(0)?.toString(16)}}`))
    .join("\n");
}
