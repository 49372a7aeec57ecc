import { spawn } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import type { Plugin } from "../../scripts/core/cli/command.ts";
import { runCommand } from "../../scripts/core/cli/run.ts";
import type { Context } from "../../scripts/core/context.ts";
import { exec } from "../../scripts/core/process.ts";
import { cleanEnv, makeFolder } from "./repository.ts";

export const builtRoot = () => process.env.GROUNDWORK_TEST_BUILD as string;
export const builtFolder = (plugin: string) => join(builtRoot(), "plugins", plugin);
export const builtHelper = (plugin: string) => join(builtFolder(plugin), "dist", "groundwork.mjs");

export function makeContext(plugin: string, cwd: string, overrides: Partial<Context> = {}): Context {
  return {
    cwd,
    env: cleanEnv,
    assets: join(builtFolder(plugin), "dist"),
    now: () => new Date(),
    exec,
    stdin: async () => Buffer.alloc(0),
    progress() {},
    ...overrides,
  };
}

/** Runs a command from source, in this process. `json` parses what it printed. */
export async function call(plugin: Plugin, cwd: string, argv: string[], overrides: Partial<Context> = {}) {
  const outcome = await runCommand(plugin, argv, makeContext(plugin.name, cwd, overrides));
  return { ...outcome, json: () => JSON.parse(outcome.stdout) };
}

interface Given {
  input?: string | Buffer;
  env?: Record<string, string | undefined>;
}

/** Starts a program in the clean environment. Await `finished`, or kill `child`. */
export function start(program: string, cwd: string, argv: string[], { input = "", env = {} }: Given = {}) {
  const child = spawn(program, argv, { cwd, env: { ...cleanEnv, ...env } });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {}).end(input);
  const finished = new Promise<{ code: number | null; stdout: string; stderr: string }>((done) => {
    child.on("close", (code) => done({ code, ...output }));
  });
  return { child, finished };
}

export const runNode = (cwd: string, argv: string[], given?: Given) =>
  start(process.execPath, cwd, argv, given).finished;

/** Starts the built helper as a user would. */
export const startHelper = (plugin: string, cwd: string, argv: string[], given?: Given) =>
  start(process.execPath, cwd, [builtHelper(plugin), ...argv], given);

export const runHelper = (...args: Parameters<typeof startHelper>) => startHelper(...args).finished;

/** A plugin's folder as an install copies it, with no node_modules in reach. */
export function copyPlugin(plugin: string) {
  const folder = makeFolder();
  cpSync(builtFolder(plugin), folder, { recursive: true });
  return { folder, helper: join(folder, "dist", "groundwork.mjs") };
}

/** Runs Node where a write past the first few kilobytes of a file is cut short and then fails, as on a full disk. */
export const runNodeOnSmallDisk = (cwd: string, argv: string[]) =>
  start("sh", cwd, ["-c", 'ulimit -f 8 && exec "$@"', "sh", process.execPath, ...argv]).finished;
