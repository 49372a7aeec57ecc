import { spawn } from "node:child_process";
import { join } from "node:path";
import type { Plugin } from "../../scripts/core/cli/command.ts";
import { runCommand } from "../../scripts/core/cli/run.ts";
import type { Context } from "../../scripts/core/context.ts";
import { exec } from "../../scripts/core/process.ts";
import { cleanEnv } from "./repository.ts";

export const builtFolder = (plugin: string) => join(process.env.GROUNDWORK_TEST_BUILD as string, "plugins", plugin);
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

/** Starts the built helper as a user would. Await `finished`, or kill `child`. */
export function startHelper(plugin: string, cwd: string, argv: string[], { input = "", env = {} } = {}) {
  const child = spawn(process.execPath, [builtHelper(plugin), ...argv], { cwd, env: { ...cleanEnv, ...env } });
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

export const runHelper = (...args: Parameters<typeof startHelper>) => startHelper(...args).finished;
