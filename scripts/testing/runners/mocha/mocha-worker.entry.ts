// Runs round after round with the user's own mocha. Each loads the repository's set-up files and modules anew.
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import type { Ending, Request, TestCase } from "../protocol.ts";
import { keyMaker } from "../worker/arrange.ts";
import { takeRequest, waitForRequest } from "../worker/channel.ts";
import { firstLines } from "../worker/failure.ts";
import { placeIn } from "../worker/place.ts";
import { beginRound, type Recorder } from "../worker/recorder.ts";
import { watchProcess, watchTimers } from "../worker/reuse.ts";
import { followRunner, type MochaRunner, type Runnable } from "./follow.ts";
import { load, watchModules } from "./modules.ts";
import { type SetUp, setUpVariable } from "./setup.ts";

interface Mocha {
  files: string[];
  suite: { emit(event: string, ...args: unknown[]): unknown };
  lazyLoadFiles(isLazy: boolean): unknown;
  run(done: () => void): MochaRunner;
}

interface Library {
  new (options: object): Mocha;
  Suite: { prototype: { addTest(test: Runnable): unknown } };
}

const { installation, options, helpers }: SetUp = JSON.parse(process.env[setUpVariable] ?? "");
delete process.env[setUpVariable];
const require = createRequire(join(installation, "package.json"));
const exported = require(installation);
const Mocha: Library = exported.default ?? exported;
const { PluginLoader = require("./lib/plugin-loader.js") } = require("./lib/plugin-loader.js");
const exit = process.exit.bind(process);

/** These would hide a result, or fail a run for what is no test's fault. */
const overrides = {
  bail: false,
  retries: 0,
  parallel: false,
  grep: undefined,
  fgrep: undefined,
  invert: false,
  dryRun: false,
  allowUncaught: false,
  forbidOnly: false,
  forbidPending: false,
  failZero: false,
  failHookAffectedTests: false,
  fullTrace: true,
  color: false,
};
const camelCase = (name: string): string => name.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
const settings = {
  ...Object.fromEntries(Object.entries(options).map(([name, value]) => [camelCase(name), value])),
  ...overrides,
};

/** The top of the stack, with the loader's source maps applied. */
function stackOf(depth: number): string {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = depth;
  const { stack = "" } = new Error();
  Error.stackTraceLimit = limit;
  return stack;
}

const first = waitForRequest();
// A package's timers serve its own state, which outlives the round.
const clearTimers = watchTimers(globalThis, () => {
  const caller = stackOf(4).split("\n").at(-1) ?? "";
  return !/[\\/]node_modules[\\/]|\bnode:/.test(caller);
});
const modules = watchModules(first.root);

let onTest = (_: Runnable): void => {};
const { addTest } = Mocha.Suite.prototype;
Mocha.Suite.prototype.addTest = function (test) {
  const suite = addTest.call(this, test);
  onTest(test);
  return suite;
};

/** Does what `--require` does, and gives the root hooks and global fixtures that the files export. */
async function loadRequired(): Promise<object> {
  const plugins = PluginLoader.create();
  for (const name of options.require ?? []) {
    const isPath = existsSync(name) || existsSync(`${name}.js`) || /^\.\.?[\\/]/.test(name);
    const loaded = await (isPath ? load(require.resolve(resolve(name))) : loadPackage(name));
    if (loaded && typeof loaded === "object") plugins.load(loaded);
  }
  return plugins.finalize();
}

/** Mocha's own function, so that a package is found and loaded as under its command. */
function loadPackage(name: string): Promise<unknown> {
  const path = ["cjs", "js"].map((extension) => join(installation, "lib", "nodejs", `esm-utils.${extension}`));
  return require(path.find(existsSync) ?? "").requireOrImport(name);
}

async function runFile(request: Request, recorder: Recorder): Promise<Pick<Ending, "state" | "error">> {
  const path = resolve(request.root, request.file);
  const declared = new Map<Runnable, TestCase>();
  const nextKey = keyMaker("");
  let finish = (): string | undefined => undefined;
  const reporter = function follow(runner: MochaRunner) {
    finish = followRunner(runner, declared, request, recorder);
  };
  let mocha: Mocha;
  try {
    mocha = new Mocha({ ...settings, ...(await loadRequired()), reporter });
    mocha.files = [...helpers.filter((each) => each !== path), path];
    mocha.lazyLoadFiles(true);
    onTest = (test) => {
      const place = placeIn(stackOf(30), path);
      declared.set(test, { key: nextKey(place), path: test.titlePath(), ...place });
    };
    for (const file of mocha.files) {
      mocha.suite.emit("pre-require", globalThis, file, mocha);
      mocha.suite.emit("require", await load(file), file, mocha);
      mocha.suite.emit("post-require", globalThis, file, mocha);
    }
  } catch (error) {
    return { state: "broken", error: firstLines(error instanceof Error ? error : { message: String(error) }) };
  }
  let hasStarted = false;
  await new Promise<void>((done) => {
    const runner = mocha.run(() => {
      runner.dispose();
      done();
    });
    runner.on("start", () => {
      hasStarted = true;
    });
  });
  const error = finish();
  return hasStarted ? { state: "finished", error } : { state: "broken", error: "mocha's global set-up failed" };
}

for (let request = takeRequest(); ; request = takeRequest()) {
  const isFit = watchProcess();
  const recorder = beginRound(request);
  const ending = await runFile(request, recorder);
  clearTimers();
  const isUnloaded = modules.unload();
  recorder.end(ending);
  if (!isUnloaded || !(await isFit(recorder.timedOut())) || waitForRequest().fresh) exit(0);
  modules.renew();
}
