// The repository's own commands: the whole suite, the linter and the type checker.
import { configuredCommands, readConfig } from "../../core/config.ts";
import { printed } from "../../core/process.ts";
import { runWholeSuite, testCommand } from "../gate/whole-suite.ts";
import { defaultBudget } from "../mutation/lab.ts";
import { launchEnv } from "../runners/session.ts";
import type { Findings, Refusal } from "./step.ts";
import type { Check, Desk, Held } from "./work.ts";

const notRun = (name: Check["name"], command: string | null, output: string): Check => ({
  name,
  command,
  result: "not run",
  output,
});

export async function runCheck(desk: Desk, name: Check["name"], held: Held[], deadlineMs: number): Promise<Check> {
  const { context, codebase } = desk;
  const { root } = codebase;
  if (name === "suite") {
    const path = held[0]?.file ?? "";
    const file = { path, text: codebase.texts.get(path) ?? "" };
    const run = await runWholeSuite(context, await testCommand(context, root), { codebase, file }, deadlineMs);
    return run ? { name, ...run } : notRun(name, null, "no command is configured or detected");
  }
  const role = name === "lint" ? "lint" : "typecheck";
  let command = configuredCommands(readConfig(root))[role];
  if (command === undefined) {
    const { detect } = await import("../../detect/detect.ts");
    command = (await detect(context, root)).commands[role];
  }
  if (command === null) return notRun(name, null, "no command is configured or detected");
  context.progress(`Running ${command}`);
  const env = launchEnv(context, root, { folder: ".", env: {} });
  const finished = await context.exec(command, [], { cwd: root, env, deadlineMs, shell: true });
  if (finished.code === 0) return { name, command, result: "passed", output: null };
  if (finished.code === 127 || finished.code === 9009)
    return notRun(name, command, `a program that \`${command}\` needs is not installed`);
  const output = printed(finished).split("\n").filter(Boolean).slice(-20).join("\n").slice(-1500);
  return { name, command, result: finished.end === "deadline" ? "unfinished" : "failed", output };
}

export function refusalOf({ name, result }: Check, allowRed: boolean): Refusal[] {
  if (result === "unfinished") return [{ about: name, cause: "it did not end in time. Raise --budget" }];
  const cause = "it fails. If it did before this work and the user agrees, add --allow-red";
  return result === "failed" && !allowRed ? [{ about: name, cause }] : [];
}

/** The whole suite, where the config wants it at every step and the step holds so far. */
export async function addSuite(
  desk: Desk,
  held: Held[],
  found: Findings,
  args: { budget: number | undefined; "allow-red": boolean },
): Promise<void> {
  if (!desk.settings.runFullSuiteEachPhase || found.refusals.length > 0) return;
  const check = await runCheck(desk, "suite", held, (args.budget ?? defaultBudget) * 1000);
  found.checks.push(check);
  found.refusals.push(...refusalOf(check, args["allow-red"]));
}
