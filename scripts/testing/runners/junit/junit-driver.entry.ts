// Serves rounds from one warm JVM, which loads the project's classes anew for each. A fresh round gets a JVM of its
// own with one plain class path.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { errorMessage } from "../../../core/problem.ts";
import { type Ending, isFailure, loadProbe, type Outcome, type Request, type TestCase } from "../protocol.ts";
import { send } from "../worker/channel.ts";
import { runProgram, serveCompiled } from "../worker/compiled.ts";
import { type Jvm, startJvm } from "./jvm.ts";
import { inFileOrder } from "./listing.ts";
import { type Program, programFor } from "./program.ts";
import type { Site } from "./site.ts";

/** Less than the helper waits, so that the test which hangs can be named. */
const usualPatienceMs = 80_000;
/** Libraries hold on to old classes, so a JVM does not serve for ever. */
const mostRounds = 400;

const programs = new Map<string, Program>();
let warm: { identity: string; jvm: Jvm; rounds: number } | undefined;

const siteOf = (request: Request): Site => ({
  ...request,
  runtime: dirname(fileURLToPath(import.meta.url)),
  env: process.env,
  run: (command, args, cwd, env) => runProgram(command, args, { cwd, env, wholeOutput: true }),
});

async function boot(program: Program, folders: string[]): Promise<Jvm> {
  const jvm = startJvm(program.jvm, folders);
  const first = await jvm.next(usualPatienceMs);
  if (first.type !== "ready") throw new Error(first.type === "gone" ? first.error : "The JVM did not start.");
  return jvm;
}

async function jvmFor({ fresh }: Request, program: Program): Promise<Jvm> {
  if (fresh) return boot(program, program.folders);
  const identity = JSON.stringify(program.jvm);
  if (warm?.identity !== identity || !warm.jvm.isAlive() || ++warm.rounds > mostRounds) {
    warm?.jvm.stop();
    warm = { identity, jvm: await boot(program, []), rounds: 1 };
  }
  return warm.jvm;
}

async function prepare(request: Request): Promise<{ program: Program; jvm: Jvm } | Ending> {
  const { root, file, target } = request;
  try {
    const identity = [root, file, target, ...[file, target].map((path) => readFileSync(join(root, path), "utf8"))].join(
      "\0",
    );
    const known = programs.get(identity);
    const program = known && existsSync(known.jvm.cwd) ? known : await programFor(siteOf(request), file);
    if ("state" in program) return program;
    programs.set(identity, program);
    return { program, jvm: await jvmFor(request, program) };
  } catch (error) {
    return { state: "broken", error: errorMessage(error) };
  }
}

interface Progress {
  tests: Map<string, TestCase>;
  outcomes: Map<string, Outcome>;
}

/** One pass over the tests that have no result yet. */
async function pass(request: Request, program: Program, jvm: Jvm, { tests, outcomes }: Progress): Promise<Ending> {
  const { mutant, limits, order, only, fresh } = request;
  const given = (value: string | number | undefined): string[] => (value === undefined ? [] : [String(value)]);
  jvm.ask({
    ...program.settings,
    folders: fresh ? [] : program.folders,
    mutant: given(mutant),
    steps: given(limits?.steps),
    order: given(order),
    // Rows exist only once they run, so to list them is to run them all.
    only: only ?? [],
    done: [...outcomes.keys()],
  });
  const isWanted = (key: string): boolean => only?.includes(key) ?? true;
  const record = (key: string, outcome: Outcome): void => {
    // JUnit 4 lets two rows share a name.
    if (isFailure(outcomes.get(key))) return;
    outcomes.set(key, outcome);
    if (isWanted(key)) send(request, { type: "result", key, outcome: limits ? { status: outcome.status } : outcome });
  };
  let running: string | undefined;
  for (;;) {
    const report = await jvm.next(limits && running !== undefined ? limits.testMs : usualPatienceMs);
    if (report.type === "test") {
      const { key, path, declaredAs } = report;
      tests.set(key, { key, path, declaredAs, line: 0, column: 0 });
    } else if (report.type === "started") {
      running = report.key;
      if (isWanted(running)) send(request, report);
    } else if (report.type === "result") {
      const { type: _, key, ...outcome } = report;
      running = undefined;
      record(key, outcome);
    } else if (report.type === "ended") {
      const { broken, error, probes, steps } = report;
      return { state: broken ? "broken" : "finished", error, probes, steps };
    } else if (report.type === "gone") {
      if (running !== undefined) record(running, { status: "crash", message: report.error });
      // One test that calls `System.exit` must not hide the others' results.
      if (running === undefined || limits) return { state: "died", error: report.error };
      const next = await jvmFor(request, program);
      return pass(request, program, next, { tests, outcomes }).finally(() => fresh && next.stop());
    } else {
      if (running !== undefined) record(running, { status: "timeout", message: "It never ends." });
      return { state: "hung" };
    }
  }
}

await serveCompiled(prepare, async (request, prepared) => {
  if ("state" in prepared) return prepared;
  const { program, jvm } = prepared;
  const progress: Progress = { tests: new Map(), outcomes: new Map() };
  const ending = await pass(request, program, jvm, progress);
  if (request.fresh) jvm.stop();
  send(request, { type: "listed", tests: inFileOrder([...progress.tests.values()], program.text) });
  return { ...ending, probes: [...(program.hasTarget ? [loadProbe] : []), ...(ending.probes ?? [])] };
});
