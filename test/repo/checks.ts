import { chmodSync } from "node:fs";
import { join } from "node:path";
import { parse } from "yaml";
import { afterEdit } from "../../scripts/repo/checks/after-edit.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { builtFolder, call } from "../support/helper.ts";
import { cleanEnv, read, write } from "../support/repository.ts";

export const configPath = ".groundwork/config.yaml";
export const checksIn = (root: string) => parse(read(root, configPath)).checks;

export function installScript(root: string, path: string, script = "") {
  write(root, { [path]: `#!/bin/sh\n${script}\n` });
  chmodSync(join(root, path), 0o755);
}

/** Reads the offer and accepts it, as a user would. */
export async function approve(root: string) {
  const { code } = (await call(plugin, root, ["approve-checks", "--json"])).json().waiting;
  return call(plugin, root, ["approve-checks", code]);
}

/** What Claude Code sends the hook after an edit. */
export const hookInput = (cwd: string, path: string) =>
  JSON.stringify({
    cwd,
    hook_event_name: "PostToolUse",
    tool_name: "Edit",
    tool_input: { file_path: join(cwd, path) },
  });

/** Writes a file, and gives what the hook then tells the model. */
export async function edit(root: string, path: string, text: string): Promise<string> {
  write(root, { [path]: text });
  const output = await afterEdit(hookInput(root, path), cleanEnv, builtFolder("repo"));
  return output && JSON.parse(output).hookSpecificOutput.additionalContext;
}
