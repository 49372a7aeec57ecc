// Starts a process for each round, as `node --test` does for each file. node:test cannot run a file twice in one.
import { spawn } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Ending } from "../protocol.ts";
import { serve } from "../worker/channel.ts";

const flags = process.argv.slice(2);
const worker = join(import.meta.dirname, "node-test-worker.mjs");

/** Starts a worker, which waits until its stdin closes. The function that it returns lets the worker go on. */
function prepareWorker(): () => Promise<Ending> {
  const args = [...flags, `--test-reporter=${pathToFileURL(worker)}`, worker];
  const child = spawn(process.execPath, args, { stdio: ["pipe", "ignore", "pipe"] });
  let said = "";
  child.stderr.on("data", (chunk: Buffer) => {
    said = (said + chunk).slice(-2000);
  });
  const ended = new Promise<Ending>((done) => {
    child.on("exit", (code, signal) => {
      const how = `the process ended early, with ${signal ?? `exit code ${code}`}`;
      done({ state: "died", error: /^\w*Error\b.*/m.exec(said)?.[0] ?? how });
    });
  });
  return () => {
    child.stdin.on("error", () => {}).end();
    return ended;
  };
}

// The next worker starts up on another core while this one runs, unless a preloaded file of the repository's, which
// may reset a database, would then run in the middle of a test.
const preloads = [...flags, process.env.NODE_OPTIONS].join(" ").match(/(?<=(-r|--import|--require)[ =])\S+/g) ?? [];
const startsEarly = preloads.every((name) => /^(tsx|ts-node|@swc-node|esbuild-register)\b/.test(name));
let next: (() => Promise<Ending>) | undefined;

await serve(() => {
  const ended = (next ?? prepareWorker())();
  if (startsEarly) next = prepareWorker();
  return ended;
});
