import fs from "node:fs";
import { join } from "node:path";
import { channelVariable, type Ending, type Request, requestFile, type WorkerEvent } from "../protocol.ts";

// Taken before any test can mock them.
const { existsSync, readFileSync, renameSync, unlinkSync, openSync, writeSync, closeSync } = fs;
const { parse, stringify } = JSON;
const folder = process.env[channelVariable] ?? "";
const requestPath = join(folder, requestFile);
const sleeper = new Int32Array(new SharedArrayBuffer(4));

const readRequest = (): Request => parse(readFileSync(requestPath, "utf8"));

/** Blocks, so that nothing which a test left behind runs between rounds. */
export function waitForRequest(): Request {
  // The next round usually follows at once.
  for (let looks = 0; !existsSync(requestPath); looks++) Atomics.wait(sleeper, 0, 0, looks < 30 ? 0.15 : 1);
  return readRequest();
}

export function send({ events }: Request, event: WorkerEvent): void {
  const file = openSync(events, "a");
  writeSync(file, `${stringify(event)}\n`);
  closeSync(file);
}

/** The request in hand stays in a file, so that the driver can end it if the worker dies. */
const takenPath = join(folder, "taken.json");

export function takeRequest(): Request {
  const request = waitForRequest();
  renameSync(requestPath, takenPath);
  send(request, { type: "taken" });
  return request;
}

export function endRequest(request: Request, ending: Ending): void {
  unlinkSync(takenPath);
  send(request, { type: "ended", ending });
}

/**
 * A driver's loop. `startWorker` resolves when the worker is gone, with the ending to report if it left a request
 * unanswered.
 */
export async function serve(startWorker: (request: Request) => Promise<Ending>): Promise<never> {
  for (;;) {
    while (!existsSync(requestPath)) await new Promise((wake) => setTimeout(wake, 1));
    const request = readRequest();
    const ending = await startWorker(request);
    if (existsSync(requestPath) && readRequest().events === request.events) takeRequest();
    if (existsSync(takenPath)) endRequest(parse(readFileSync(takenPath, "utf8")), ending);
  }
}
