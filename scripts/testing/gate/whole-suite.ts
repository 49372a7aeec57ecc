import { existsSync } from "node:fs";
import { join } from "node:path";
import { configuredCommands, readConfig } from "../../core/config.ts";
import type { Context } from "../../core/context.ts";
import { type Finished, printed } from "../../core/process.ts";
import { type Codebase, factsOf, holdsTests } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { findLanguage } from "../languages/languages.ts";
import { findRunner } from "../runners/runners.ts";
import { launchEnv } from "../runners/session.ts";

export interface SuiteRun {
  command: string;
  result: "passed" | "failed" | "unfinished";
  /** The end of what it printed, unless it passed. */
  output: string | null;
}

/** The shell's codes for a program that is not installed, on POSIX and on Windows. */
const notInstalled = [127, 9009];

function describe(command: string, finished: Finished): SuiteRun {
  if (finished.code === 0) return { command, result: "passed", output: null };
  const output = printed(finished)
    .split("\n")
    .filter((line) => line.trim())
    .slice(-20)
    .join("\n")
    .slice(-1500);
  return { command, result: finished.end === "deadline" ? "unfinished" : "failed", output };
}

/** The repository's own test command, as configured or detected. */
export async function testCommand(context: Context, root: string): Promise<string | null> {
  const configured = configuredCommands(readConfig(root)).test;
  if (configured !== undefined) return configured;
  const { detect } = await import("../../detect/detect.ts");
  return (await detect(context, root)).commands.test;
}

/** Runs the test command once. Where there is none, or its program is missing, the file's runner runs all of its
 * tests. Null when no test is left to run. */
export async function runWholeSuite(
  context: Context,
  command: string | null,
  { codebase, file }: { codebase: Codebase; file: SourceFile },
  deadlineMs: number,
): Promise<SuiteRun | null> {
  const { root } = codebase;
  context.progress("Running the whole suite");
  if (command !== null) {
    const env = launchEnv(context, root, { folder: ".", env: {} });
    const finished = await context.exec(command, [], { cwd: root, env, deadlineMs, shell: true });
    if (!notInstalled.includes(finished.code ?? 0)) return describe(command, finished);
  }
  const runner = findLanguage(file.path) && findRunner(factsOf(codebase, file));
  if (!runner) return null;
  const testFiles = [...codebase.texts]
    .filter(([path, text]) => holdsTests(codebase, path) && findRunner(factsOf(codebase, { path, text })) === runner)
    .map(([path]) => path)
    .filter((path) => existsSync(join(root, path)));
  if (testFiles.length === 0) return null;
  const launch = runner.suite(factsOf(codebase, file), testFiles, context.env);
  const options = { cwd: join(root, launch.folder), env: launchEnv(context, root, launch), deadlineMs };
  const name =
    command === null ? runner.module : `${runner.module}, as a program that \`${command}\` needs is not installed`;
  return describe(name, await context.exec(launch.command, launch.args, options));
}
