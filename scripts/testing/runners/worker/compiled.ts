// What drivers of compiled tests share: one build for each content, then a run of the built program for each round.
import { spawn } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { isRunning } from "../../../core/lock.ts";
import type { Ending, Request } from "../protocol.ts";
import { serve, takeRequest } from "./channel.ts";

export interface Exit {
  /** Null when a signal ended it. */
  code: number | null;
  /** Both streams, in the order of arrival. Of a long output, the end. */
  output: string;
  timedOut: boolean;
}

export interface ProgramOptions {
  cwd: string;
  /** Added to the driver's own. */
  env?: Record<string, string | undefined>;
  deadlineMs?: number;
  /** For output that is read as data. */
  wholeOutput?: boolean;
}

const mostOutput = 1024 * 1024;

/** Runs a program in the driver's own process group, so that it ends with the driver. */
export function runProgram(
  command: string,
  args: string[],
  { cwd, env, deadlineMs, wholeOutput }: ProgramOptions,
): Promise<Exit> {
  const child = spawn(command, args, {
    cwd,
    env: { ...process.env, PWD: cwd, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  let output = "";
  let timedOut = false;
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text: string) => {
      output += text;
      if (!wholeOutput && output.length > 2 * mostOutput) output = output.slice(-mostOutput);
    });
  }
  const stop = (): void => {
    timedOut = child.kill("SIGKILL");
  };
  let timer = deadlineMs === undefined ? undefined : setTimeout(stop, deadlineMs);
  return new Promise((done) => {
    const finish = (code: number | null): void => {
      clearTimeout(timer);
      done({ code, output, timedOut });
    };
    child.on("error", (error) => {
      output += `${command} did not start: ${error.message}`;
      finish(null);
    });
    child.on("close", finish);
    child.on("exit", (code) => {
      clearTimeout(timer);
      // A program that a test started may hold the pipes open for ever.
      timer = setTimeout(finish, 200, code);
    });
  });
}

/** A build may take minutes, so a lock is given up only when its driver is gone. */
async function inTurn<Result>(lock: string, work: () => Promise<Result>): Promise<Result> {
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: "wx" });
      break;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    }
    try {
      const owner = Number(readFileSync(lock, "utf8"));
      if (owner > 0 && !isRunning(owner)) rmSync(lock, { force: true });
    } catch {
      // It was released just now.
    }
    await sleep(10);
  }
  try {
    return await work();
  } finally {
    rmSync(lock, { force: true });
  }
}

/**
 * Builds once for each content of `files` (from the root) and each `variant`, however many drivers ask. `build` gets an
 * empty folder for its output. What it returns, a refusal too, is kept as JSON. Builds of one call take turns.
 */
export async function buildOnce<Built>(
  { root, scratch }: Pick<Request, "root" | "scratch">,
  { files, variant = "" }: { files: string[]; variant?: string },
  build: (folder: string) => Promise<Built>,
): Promise<Built> {
  const hash = createHash("sha256").update(JSON.stringify([root, files, variant]));
  for (const path of files) hash.update(readFileSync(join(root, path))).update("\0");
  const builds = join(scratch, "builds");
  const folder = join(builds, hash.digest("hex").slice(0, 16));
  const [record, done] = [`${folder}.json`, `${folder}.done`];
  if (!existsSync(done)) {
    mkdirSync(builds, { recursive: true });
    await inTurn(join(builds, "lock"), async () => {
      if (existsSync(done)) return;
      rmSync(folder, { recursive: true, force: true });
      mkdirSync(folder);
      writeFileSync(record, JSON.stringify({ built: await build(folder) }));
      writeFileSync(done, "");
    });
  }
  return JSON.parse(readFileSync(record, "utf8")).built;
}

/**
 * A driver's loop. The request is taken only after `prepare`, so a build does not count against the tests' time. `play`
 * reports the tests with `send`, or lets the program append to `request.events` itself.
 */
export function serveCompiled<Built>(
  prepare: (request: Request) => Promise<Built>,
  play: (request: Request, built: Built) => Promise<Ending>,
): Promise<never> {
  return serve(async (request) => {
    const built = await prepare(request);
    return play(takeRequest(), built);
  });
}
