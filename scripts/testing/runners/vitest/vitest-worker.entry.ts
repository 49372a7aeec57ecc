// A custom vitest runner. It runs round after round in one worker, by putting the file back on the worker's own
// list, so vitest itself resets modules, mocks and snapshots in between. Should a version of vitest not take the
// file again, the worker ends and the driver starts another.
import { canary, type Ending, type Outcome, type Request, type TestCase } from "../protocol.ts";
import { arrange, keyMaker } from "../worker/arrange.ts";
import { takeRequest, waitForRequest } from "../worker/channel.ts";
import { type Failure, failureOutcome, firstLines } from "../worker/failure.ts";
import { rememberGlobals } from "../worker/globals.ts";
import { beginRound, type Recorder } from "../worker/recorder.ts";
import { importVitest, vitestVariable } from "./api.ts";

interface Task {
  name: string;
  mode: string;
  location?: { line: number; column: number };
  tasks?: Task[];
  result?: { state: string; errors?: Failure[] };
}

declare class VitestRunner {
  config: {
    testTimeout: number;
    hookTimeout: number;
    includeTaskLocation: boolean;
    snapshotOptions?: { snapshotEnvironment?: { resolvePath(file: string): Promise<string> } };
  };
  workerState: { ctx: { files: unknown[] }; current?: Task };
  onBeforeCollect?(paths: string[]): unknown;
  onBeforeRunFiles?(files: Task[]): unknown;
  onBeforeRunTask?(test: Task): unknown;
  onAfterRunTask?(test: Task): unknown;
  onAfterRunSuite?(suite: Task): unknown;
  onAfterRunFiles?(files: Task[]): unknown;
}

interface Api {
  TestRunner?: typeof VitestRunner;
  VitestTestRunner?: typeof VitestRunner;
  vi: Record<"useRealTimers" | "unstubAllEnvs" | "unstubAllGlobals", () => unknown>;
}

const folder = process.env[vitestVariable] ?? "";
const { vi, TestRunner } = (await importVitest<Api>(folder, ".")) as Api;
const Base = (TestRunner ?? (await importVitest<Api>(folder, "./runners"))?.VitestTestRunner) as typeof VitestRunner;

/** Lists a suite's tests, skips those that the round leaves out, and puts the rest in the round's order. */
function prepare(
  suite: Task,
  parent: Pick<TestCase, "key" | "path">,
  request: Request,
  tests: Map<Task, TestCase>,
): boolean {
  const nextKey = keyMaker(parent.key);
  let runsAny = false;
  for (const task of suite.tasks ?? []) {
    const place = task.location ?? { line: 0, column: 0 };
    const entry = { key: nextKey(place), path: [...parent.path, task.name], line: place.line, column: place.column };
    Object.assign(task, { concurrent: false, shuffle: false, retry: 0 });
    if (!task.tasks) tests.set(task, entry);
    const isWanted = task.tasks ? prepare(task, entry, request, tests) : (request.only?.includes(entry.key) ?? true);
    if (!isWanted && request.only) task.mode = "skip";
    runsAny ||= isWanted;
  }
  suite.tasks &&= arrange(suite.tasks, request.order);
  return runsAny;
}

/** Skipping tests leaves their snapshots unused, which is no failure. A file without tests gets our own message. */
const errorOf = (task: Task): Failure | undefined =>
  task.result?.errors?.find(({ message }) => !/^(Obsolete snapshots|No test suite found)/.test(message ?? ""));

const tasksIn = (suite: Task): Task[] => (suite.tasks ?? []).flatMap((task) => [task, ...tasksIn(task)]);

/** Vitest tells its server of every task and asks it where snapshots are, which takes longer than a short round, and no reporter is listening. */
function silence(runner: VitestRunner): void {
  const handBack = async (_test: Task, item: unknown): Promise<unknown> => item;
  Object.assign(runner, {
    onTaskUpdate: async () => {},
    onCollected: undefined,
    onCollectStart(file: Task) {
      runner.workerState.current = file;
    },
    onTestAnnotate: handBack,
    onTestArtifactRecord: handBack,
  });
  const snapshots = runner.config.snapshotOptions?.snapshotEnvironment;
  const resolvePath = snapshots?.resolvePath.bind(snapshots);
  const paths = new Map<string, Promise<string>>();
  if (!snapshots || !resolvePath) return;
  snapshots.resolvePath = (file) => {
    const path = paths.get(file) ?? resolvePath(file);
    paths.set(file, path);
    return path;
  };
}

export default class GroundworkRunner extends Base {
  #request = {} as Request;
  #recorder = {} as Recorder;
  #tests = new Map<Task, TestCase>();
  #ran = new Set<Task>();
  #skipped = new Set<Task>();
  /** Where each task is declared, and the probes that declaring them passes. Finding the places is slow. */
  #layout: { places: Task["location"][]; probes: Set<number> } | undefined;
  #restore = (): void => {};
  #deadlines = { testTimeout: this.config.testTimeout, hookTimeout: this.config.hookTimeout };

  override async onBeforeCollect(paths: string[]): Promise<void> {
    this.#request = takeRequest();
    this.#restore = rememberGlobals(this.#request.root);
    this.#recorder = beginRound(this.#request);
    this.#tests.clear();
    this.#ran.clear();
    const limit = this.#request.limits?.testMs;
    Object.assign(this.config, limit ? { testTimeout: limit, hookTimeout: limit } : this.#deadlines);
    const { mutant } = this.#request;
    const mayMove = mutant !== undefined && (mutant === canary || this.#layout?.probes.has(mutant) === true);
    this.config.includeTaskLocation = !this.#layout || !limit || mayMove;
    if (!this.#layout) silence(this);
    await super.onBeforeCollect?.(paths);
  }

  #locate(tasks: Task[]): void {
    const { mutant } = this.#request;
    const probes = this.#recorder.passedOutside();
    if (!this.config.includeTaskLocation) {
      for (const [at, task] of tasks.entries()) task.location = this.#layout?.places[at];
    } else if (mutant === undefined || (mutant !== canary && !probes.has(mutant))) {
      this.#layout = { places: tasks.map(({ location }) => location), probes };
    }
  }

  override async onBeforeRunFiles(files: Task[]): Promise<void> {
    this.#locate(files.flatMap(tasksIn));
    for (const file of files) prepare(file, { key: "", path: [] }, this.#request, this.#tests);
    this.#skipped = new Set([...this.#tests.keys()].filter(({ mode }) => mode === "skip" || mode === "todo"));
    this.#recorder.list([...this.#tests.values()]);
    await super.onBeforeRunFiles?.(files);
  }

  override async onBeforeRunTask(test: Task): Promise<void> {
    if (this.#recorder.isSettled()) test.mode = "skip";
    await super.onBeforeRunTask?.(test);
    const entry = this.#tests.get(test);
    if (entry && (test.mode === "run" || test.mode === "queued")) this.#recorder.startTest(entry.key);
  }

  override async onAfterRunTask(test: Task): Promise<void> {
    const entry = this.#tests.get(test);
    if (entry && !this.#ran.has(test)) {
      this.#ran.add(test);
      this.#recorder.endTest(entry.key);
      this.#recorder.report(entry.key, this.#outcomeOf(test));
    }
    await super.onAfterRunTask?.(test);
  }

  /** At a file's end vitest saves its snapshots, which a round with a mutant has no use for. */
  override async onAfterRunSuite(suite: Task): Promise<void> {
    if (!this.#request.limits || !("filepath" in suite)) await super.onAfterRunSuite?.(suite);
  }

  #outcomeOf({ result }: Task): Outcome {
    if (result?.state !== "fail") return { status: result?.state === "pass" ? "passed" : "skipped" };
    return failureOutcome(result.errors ?? [], this.#request);
  }

  /** Vitest marks the tests under a failed `beforeAll` as skipped. They did not pass, so they are reported as crashed. */
  #reportUnrun(task: Task, hookError: Failure | undefined): Failure | undefined {
    const entry = this.#tests.get(task);
    if (!entry) {
      const error = errorOf(task) ?? hookError;
      return (task.tasks ?? []).map((child) => this.#reportUnrun(child, error)).find(Boolean) ?? errorOf(task);
    }
    const isWanted = this.#request.only?.includes(entry.key) ?? true;
    if (isWanted && !this.#ran.has(task) && !this.#recorder.isSettled()) {
      const message = hookError && `A hook failed: ${firstLines(hookError)}`;
      this.#recorder.report(
        entry.key,
        message && !this.#skipped.has(task) ? { status: "crash", message } : { status: "skipped" },
      );
    }
    return undefined;
  }

  override async onAfterRunFiles(files: Task[]): Promise<void> {
    await super.onAfterRunFiles?.(files);
    const failure = files.map((file) => this.#reportUnrun(file, undefined)).find(Boolean);
    const state: Ending["state"] = failure && this.#tests.size === 0 ? "broken" : "finished";
    vi.useRealTimers();
    vi.unstubAllEnvs();
    vi.unstubAllGlobals();
    this.#restore();
    this.#recorder.end({ state, error: failure && firstLines(failure) });

    // A test that timed out may still be running, so its worker serves no other round.
    if (this.#recorder.timedOut()) return;
    const next = waitForRequest();
    const queue = this.workerState.ctx.files;
    if (next.file === this.#request.file && !next.fresh) queue.push(queue[0]);
  }
}
