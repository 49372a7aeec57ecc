// What a worker needs to serve one round after another, and a driver to replace it when it cannot.
import { spawn } from "node:child_process";
import { getHeapStatistics } from "node:v8";
import type { Ending } from "../protocol.ts";

// Tests mock these.
const { setImmediate, clearTimeout } = globalThis;

/** Runs a worker until it ends, and gives the ending for a request that it left unanswered. */
export function runWorker(args: string[], env: NodeJS.ProcessEnv = process.env): Promise<Ending> {
  const child = spawn(process.execPath, args, { env, stdio: ["ignore", "ignore", "pipe"] });
  let said = "";
  child.stderr.on("data", (chunk: Buffer) => {
    said = (said + chunk).slice(-4000);
  });
  return new Promise((done) => {
    child.on("exit", (code, signal) => {
      const how = `the process ended early, with ${signal ?? `exit code ${code}`}`;
      const finish = (): void =>
        done({ state: "died", error: /^(● |\w*Error\b).*(\n+(?!\s+at ).+){0,3}/m.exec(said)?.[0].trim() ?? how });
      // A program that a test started may hold the pipe open for ever.
      if (child.stderr.closed) finish();
      else child.on("close", finish) && setTimeout(finish, 200);
    });
  });
}

type Timers = Pick<typeof globalThis, "setTimeout" | "setInterval">;

/**
 * Notes the timers that are set through `owner` while `isOurs` holds. The function that it returns clears them, as the end
 * of a process would: a timer that fired in a later round would fail a test there.
 */
export function watchTimers(owner: Timers, isOurs: () => boolean = () => true): () => void {
  const timers: unknown[] = [];
  for (const name of ["setTimeout", "setInterval"] as const) {
    if (typeof owner[name] !== "function") continue;
    const watched = new Proxy(owner[name], {
      apply(call, self, args) {
        const timer: unknown = Reflect.apply(call, self, args);
        // A browser environment gives numbers, and clears its own timers.
        if (typeof timer === "object" && isOurs()) timers.push(timer);
        return timer;
      },
    });
    Reflect.set(owner, name, watched);
  }
  return () => {
    for (const timer of timers.splice(0)) clearTimeout(timer as NodeJS.Timeout);
  };
}

const countOpen = (kinds: RegExp): number => process.getActiveResourcesInfo().filter((kind) => kinds.test(kind)).length;
const servers = /Server|Process/;
const anything = /./;
let leanestHeap = Number.POSITIVE_INFINITY;

/**
 * Call it before a round. The function that it returns says whether the process is fit for another. A test that timed out
 * may still go on, unless nothing is left that could wake it.
 */
export function watchProcess(): (timedOut: boolean) => Promise<boolean> {
  const before = new Map([servers, anything].map((kinds) => [kinds, countOpen(kinds)]));
  return async (timedOut) => {
    const kinds = timedOut ? anything : servers;
    const isQuiet = (): boolean => countOpen(kinds) <= (before.get(kinds) ?? 0);
    // A server that was told to close takes a turn or two to do so.
    for (let turn = 0; turn < 3 && !isQuiet(); turn++) await new Promise((next) => setImmediate(next));
    // Node never frees the modules of earlier rounds.
    const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    leanestHeap = Math.min(leanestHeap, used);
    return isQuiet() && used - leanestHeap < Math.min((limit - leanestHeap) / 2, 2 ** 29);
  };
}
