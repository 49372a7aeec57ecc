import { writeSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import type { Context } from "../context.ts";
import { ensurePackages } from "../packages.ts";
import { errorCode, Problem } from "../problem.ts";
import { largestFile } from "../text.ts";
import type { Plugin } from "./command.ts";
import { runCommand } from "./run.ts";

async function readStdin(): Promise<Uint8Array> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > largestFile) throw new Problem(`The input is over ${largestFile / 2 ** 20} MB.`, "Pass less.");
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

/** Writes to the descriptor where it can, because setting up `process.stdout` costs a tenth of a start of Node. */
function print(text: string): void {
  let rest = Buffer.from(text);
  try {
    // A Windows console would show these bytes in its own code page.
    while (rest.length > 0 && process.platform !== "win32") rest = rest.subarray(writeSync(1, rest));
  } catch {
    // The stream waits for a pipe that is full, and reports any other error.
  }
  if (rest.length === 0) return;
  // A reader such as `head` may close the pipe early.
  process.stdout.on("error", (error) => {
    if (errorCode(error) !== "EPIPE") throw error;
  });
  process.stdout.write(rest);
}

/** The entry point of a built helper, and the only place that reads the process's own state. */
export async function main(plugin: Plugin, entryUrl: string): Promise<void> {
  let showsProgress = false;
  const context: Context = {
    // Read on use, so that a folder that was deleted is reported like any other problem.
    get cwd() {
      return process.cwd();
    },
    env: process.env,
    assets: dirname(fileURLToPath(entryUrl)),
    now: () => new Date(),
    exec: async (...call) => (await import("../process.ts")).exec(...call),
    stdin: readStdin,
    progress(message) {
      if (!process.stderr.isTTY) return;
      showsProgress = true;
      process.stderr.write(`\r\x1b[K${message.slice(0, (process.stderr.columns || 80) - 1)}`);
    },
  };
  const prepare = (): Promise<void> => ensurePackages(context, (notice) => process.stderr.write(`${notice}\n`));
  const { code, stdout, stderr } = await runCommand(plugin, process.argv.slice(2), context, prepare);
  if (showsProgress) process.stderr.write("\r\x1b[K");
  print(stdout);
  if (stderr) process.stderr.write(stderr);
  process.exitCode = code;
}
