// Runs one round: it loads the test file, and is also the reporter that node:test hands the results to.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Ending, Outcome, TestCase } from "../protocol.ts";
import { takeRequest } from "../worker/channel.ts";
import { type Failure, failureOutcome, firstLines } from "../worker/failure.ts";
import { beginRound } from "../worker/recorder.ts";
import { type Entry, interceptDeclarations } from "./declare.ts";

interface Wrapped extends Failure {
  cause?: unknown;
  failureType?: string;
}

interface Report {
  type: string;
  data: { name: string; nesting: number; skip?: unknown; todo?: unknown; details?: { error?: Wrapped } };
}

// Tests mock these.
const { setTimeout } = globalThis;
const exit = process.exit.bind(process);

// The driver closes stdin when it is this worker's turn.
readFileSync(0);
const request = takeRequest();
const path = resolve(request.root, request.file);
const recorder = beginRound(request);
const asCase = ({ key, path: names, line, column }: Entry): TestCase => ({ key, path: names, line, column });
const file = interceptDeclarations(path, request, recorder, (test) => recorder.list([asCase(test)]));
let loaded = false;
let reported = 0;
let hookError: string | undefined;

function end(ending: Pick<Ending, "state" | "error">): never {
  recorder.end(ending);
  return exit(0);
}

const finish = (): never => end({ state: "finished", error: hookError });

/** An open handle would keep the process alive for ever. `after` hooks get a moment first. */
function finishIfIdle(): void {
  if (loaded && reported >= file.children.length) setTimeout(finish, 1000).unref();
}

const causeOf = (error: Wrapped): Failure =>
  typeof error.cause === "object" && error.cause !== null ? error.cause : { message: error.message };

function outcomeOf(entry: Entry, { skip, todo }: Report["data"], errors: Wrapped[]): Outcome | null {
  if (skip !== undefined || todo !== undefined) return { status: "skipped" };
  if (errors.length === 0) return { status: "passed" };
  const types = errors.map(({ failureType }) => failureType);
  if (!entry.started && !types.includes("hookFailed")) return null;
  // The event loop ran dry while the test was still waiting.
  if (types.every((type) => type === "cancelledByParent"))
    return { status: "timeout", message: "It waits for something that never happens." };
  return failureOutcome(errors.map(causeOf), request);
}

/** Reports come in the order of declaration, each `test:start` before those of its children. */
export default async function* report(events: AsyncIterable<Report>): AsyncGenerator<string> {
  const open: { entry: Entry | undefined; errors: Wrapped[]; unrun: Entry[] }[] = [];
  for await (const { type, data } of events) {
    if (type === "test:start") {
      const siblings = (data.nesting === 0 ? file : open[data.nesting - 1]?.entry)?.unreported ?? [];
      const at = siblings.findIndex((each) => each.path.at(-1) === data.name);
      open[data.nesting] = { entry: at < 0 ? undefined : siblings.splice(at, 1)[0], errors: [], unrun: [] };
    }
    const own = type === "test:pass" || type === "test:fail" ? open[data.nesting] : undefined;
    if (!own) continue;
    const { entry, errors, unrun } = own;
    const parent = open[data.nesting - 1];
    const error = data.todo === undefined ? data.details?.error : undefined;
    if (error) errors.push(error);

    if (!entry) {
      parent?.errors.push(...errors);
    } else if (!entry.isSuite) {
      const outcome = outcomeOf(entry, data, errors);
      if (!outcome) unrun.push(entry);
      else if (request.only?.includes(entry.key) ?? true) recorder.report(entry.key, outcome);
    }
    if (
      error &&
      (entry
        ? entry.isSuite && error.failureType !== "subtestsFailed" && error.failureType !== "cancelledByParent"
        : !parent)
    ) {
      hookError ??= firstLines(causeOf(error));
      for (const { key } of unrun.splice(0))
        recorder.report(key, { status: "crash", message: `A hook failed: ${hookError}` });
    }
    parent?.unrun.push(...unrun);
    if (entry && !parent) reported++;
    if (recorder.timedOut()) finish();
    finishIfIdle();
  }
  finish();
}

async function load(): Promise<void> {
  try {
    await import(pathToFileURL(path).href);
  } catch (error) {
    // A loader given with `--require` teaches only `require` about TypeScript.
    if ((error as { code?: string }).code !== "ERR_UNKNOWN_FILE_EXTENSION" || !String(error).includes(path))
      throw error;
    createRequire(path)(path);
  }
}

// Not awaited: node:test imports this module as its reporter, and would wait for it while it waits for the tests.
process.argv[1] = path;
load().then(
  () => {
    loaded = true;
    if (file.children.length === 0) finish();
    finishIfIdle();
  },
  (error: unknown) =>
    end({ state: "broken", error: firstLines(error instanceof Error ? error : { message: String(error) }) }),
);
