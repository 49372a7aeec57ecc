// Starts the user's own jest on one file, and steps in where jest would run it. From there it runs round after round,
// each as jest runs any file: in a new environment, with a new module registry.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { extname, join, resolve } from "node:path";
import vm from "node:vm";
import type { Ending, Request } from "../protocol.ts";
import { endRequest, takeRequest, waitForRequest } from "../worker/channel.ts";
import { forgetStartUp } from "../worker/contain.ts";
import { type Failure, firstLines } from "../worker/failure.ts";
import { beginRound } from "../worker/recorder.ts";
import { watchProcess, watchTimers } from "../worker/reuse.ts";
import { type CircusEvent, type CircusState, type Follower, followCircus } from "./circus.ts";
import { compilePackagesOnce, shareSources } from "./scripts.ts";

interface ProjectConfig {
  globalSetup?: string | null;
  extensionsToTreatAsEsm: string[];
  runtime?: string;
  testRunner: string;
  transform: [pattern: string, transformer: string, options: object][];
}

interface JestTest {
  path: string;
  context: { config: ProjectConfig };
}

interface Environment {
  global: typeof globalThis;
  handleTestEvent?(event: CircusEvent, state: CircusState): unknown;
}

interface TestRunner {
  _globalConfig: { globalSetup?: string | null };
  _context: object;
  on(event: "test-file-failure", listener: (data: [JestTest, Failure]) => void): unknown;
  runTests(tests: JestTest[], watcher: object, options: object): Promise<void>;
}

interface Jest {
  run(argv: string[]): Promise<void>;
  SearchSource: new (context: object) => { isTestFilePath(path: string): boolean };
}

type Class<Instance> = (new (...args: unknown[]) => Instance) & { prototype: Instance };

const [installation = "", ...flags] = process.argv.slice(2);
const first = waitForRequest();
process.env.NODE_ENV ??= "test";
compilePackagesOnce();

/** Each package is found from the one that depends on it, as pnpm demands. */
const requireBelow = (...names: string[]): NodeJS.Require =>
  names.reduce((from, name) => createRequire(from.resolve(name)), createRequire(join(installation, "package.json")));
const jest: Jest = requireBelow()(installation);
const Runner: Class<TestRunner> = requireBelow("@jest/core")("jest-runner").default;
const { runTests } = Runner.prototype;
let onEnvironment = (_: Environment): void => {};

/** The runtime is the first thing to be handed the environment, before any set-up file can load the target. */
function interceptRuntime({ runtime = "jest-runtime" }: ProjectConfig): void {
  const require = requireBelow("@jest/core", "jest-runner");
  const exported = require(runtime);
  const watched = new Proxy<Class<object>>(exported.default ?? exported, {
    construct(Runtime, args) {
      onEnvironment(args[1]);
      shareSources(args[4]);
      return new Runtime(...args);
    },
  });
  Object.assign(require.cache[require.resolve(runtime)] ?? {}, {
    exports: { ...exported, __esModule: true, default: watched },
  });
}

/** Faults change the types that TypeScript infers for the target, which would fail the type check of a sound test. */
function withoutTypeCheck(config: ProjectConfig): ProjectConfig {
  const transform = config.transform.map(([pattern, transformer, options]): ProjectConfig["transform"][number] => [
    pattern,
    transformer,
    /[\\/](ts-jest|jest-preset-angular)[\\/]/.test(transformer) ? { ...options, diagnostics: false } : options,
  ]);
  return { ...config, transform };
}

/** ts-jest takes seconds to start. In a round, that time would raise the limit that a hanging test has to wait out. */
async function warmUp(config: ProjectConfig, path: string): Promise<void> {
  const isEsm = "SourceTextModule" in vm && config.extensionsToTreatAsEsm.includes(extname(path));
  const options = { instrument: false, supportsStaticESM: isEsm, supportsDynamicImport: isEsm };
  try {
    const transformer = await requireBelow("@jest/core")("@jest/transform").createScriptTransformer(config);
    transformer.transformSource(path, readFileSync(path, "utf8"), options);
  } catch {
    // The round meets the same error, and reports it.
  }
}

/** Even with `--ci`, jest writes a snapshot file again when one of its entries went unused. */
function keepSnapshots({ global }: Environment): void {
  const { snapshotState } = Reflect.get(global, Symbol.for("$$jest-matchers-object"))?.state ?? {};
  if (snapshotState) snapshotState.save = () => ({ deleted: false, saved: false });
}

function connect(environment: Environment, follower: Follower): void {
  const own = environment.handleTestEvent?.bind(environment);
  environment.handleTestEvent = (event, state) => {
    if (event.name === "run_start") keepSnapshots(environment);
    // Circus waits for some handlers and not for others, so this one stays synchronous where it can.
    const result = own?.(event, state);
    const handle = (): void => follower.handle(event, state);
    return result instanceof Promise ? result.then(handle) : handle();
  };
  const theSwitch: unknown = Reflect.get(globalThis, "__groundwork");
  Object.defineProperty(environment.global, "__groundwork", { value: theSwitch, configurable: true });
  // A retry would hide a flaky test.
  Object.defineProperty(environment.global, Symbol.for("RETRY_TIMES"), { get: () => 0, set() {}, configurable: true });
}

/** Says whether the process can serve another round. */
async function play(request: Request, test: JestTest, { _globalConfig, _context }: TestRunner): Promise<boolean> {
  const cwd = process.cwd();
  const isFit = watchProcess();
  const recorder = beginRound(request);
  const follower = followCircus(request, recorder);
  let clearTimers = (): void => {};
  let failure: string | undefined;
  onEnvironment = (environment) => {
    connect(environment, follower);
    clearTimers = watchTimers(environment.global);
  };
  const runner = new Runner({ ..._globalConfig, testNamePattern: undefined, randomize: false }, _context);
  runner.on("test-file-failure", ([, error]) => {
    failure = reasonIn(error);
  });
  await runTests.call(runner, [test], { isInterrupted: () => false }, { serial: true });
  clearTimers();
  process.chdir(cwd);
  const state: Ending["state"] = follower.hasStarted() ? "finished" : "broken";
  recorder.end({ state, error: follower.error() ?? failure });
  return isFit(recorder.timedOut());
}

/** Jest puts a page of general advice before a syntax error. */
function reasonIn(error: Failure): string {
  const message = String(error?.message ?? error);
  return firstLines({ name: error?.name, message: message.replace(/^.*Jest encountered.*?Details:\S*\s*/s, "") });
}

function refuse(error: string): void {
  endRequest(takeRequest(), { state: "excluded", error });
}

let wasCalled = false;

Runner.prototype.runTests = async function serveRounds(this: TestRunner, [test]) {
  if (!test || wasCalled) return;
  wasCalled = true;
  const { config } = test.context;
  if (!/jest-circus/.test(config.testRunner)) return refuse("it runs under another test runner than jest-circus");
  interceptRuntime(config);
  // Two processes would each run a global set-up, which may start a server or reset a database.
  if (!config.globalSetup && !this._globalConfig.globalSetup) forgetStartUp();
  const context = { ...test.context, config: first.root === first.origin ? config : withoutTypeCheck(config) };
  await warmUp(context.config, test.path);
  const project = new jest.SearchSource(test.context);
  for (let request = takeRequest(); ; request = takeRequest()) {
    if (!(await play(request, { path: resolve(request.root, request.file), context }, this))) return;
    const next = waitForRequest();
    if (next.fresh || !project.isTestFilePath(resolve(next.root, next.file))) return;
  }
};

const settings = ["--ci", "--runInBand", "--silent", "--coverage=false", "--watchman=false", "--reporters=default"];
const caches = `--cacheDirectory=${join(first.scratch, "caches", "jest")}`;
// Jest ends the process itself when its config is wrong, and otherwise only with this code.
process.on("exit", (code) => {
  if (code === 0 && !wasCalled) refuse("jest's config does not include it");
});
await jest.run([
  ...["--runTestsByPath", resolve(first.root, first.file)],
  ...[...flags, ...settings, caches, "--passWithNoTests", "--forceExit"],
]);
