// node:test can neither shuffle nor pick one of two tests with the same name, so the tests get these functions instead.
import { AsyncLocalStorage } from "node:async_hooks";
import { readFileSync } from "node:fs";
import Module, { createRequire, register } from "node:module";
import { pathToFileURL } from "node:url";
import type { Request, TestCase } from "../protocol.ts";
import { arrange, keyMaker } from "../worker/arrange.ts";
import type { Recorder } from "../worker/recorder.ts";

// Not imported: a module's named exports are fixed by its first import, which must come after they are replaced.
const realTest: typeof import("node:test") = createRequire(import.meta.url)("node:test");

type Call = (this: unknown, ...args: unknown[]) => unknown;

/** A test or a suite, or the file itself. */
export interface Entry extends TestCase {
  isSuite: boolean;
  /** In the order that the file declares them. */
  children: Entry[];
  /** Handed to node:test, in that order, and not yet seen in its report. */
  unreported: Entry[];
  started: boolean;
  nextKey: ReturnType<typeof keyMaker>;
  /** Declarations that wait to be put in the round's order. */
  waiting: (() => void)[];
}

function newEntry(place: TestCase, isSuite: boolean): Entry {
  return { ...place, isSuite, children: [], unreported: [], started: false, nextKey: keyMaker(place.key), waiting: [] };
}

/** The first place in the test file on the stack. Loaders map it back to the source. */
function callerIn(path: string): { line: number; column: number } {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 30;
  const frames = String(new Error().stack).split("\n");
  Error.stackTraceLimit = limit;
  const frame = frames.find((each) => each.includes(`${path}:`) || each.includes(pathToFileURL(path).href));
  const [, line = 0, column = 0] = /:(\d+):(\d+)\)?$/.exec(frame ?? "") ?? [];
  return { line: Number(line), column: Number(column) };
}

/** Makes both `import` and `require` of node:test give `api`. */
function substitute(api: object, testCode: string): void {
  const loader = Module as unknown as { _load: Call };
  const load = loader._load;
  loader._load = function (name, ...rest) {
    return name === "node:test" ? api : load.call(this, name, ...rest);
  };
  for (const name of ["test", "it", "describe", "suite", "skip", "todo", "only"])
    Reflect.set(realTest, name, Reflect.get(api, name));

  // Only a loader hook can replace a default import, and its thread costs as much as starting Node.
  const needsHook =
    !testCode.includes("node:test") || /import\s+(?!\{)[^;"']*["']node:test|import\s*\(|\bdefault as\b/.test(testCode);
  const hadPreload =
    process.execArgv.some((flag) => /^(-r|--import|--require)\b/.test(flag)) || process.env.NODE_OPTIONS;
  if (!needsHook && !hadPreload) return;
  Object.defineProperty(globalThis, "__groundworkNodeTest", { value: api });
  const source = `const api = globalThis.__groundworkNodeTest; export default api; export const {${Object.keys(api)}} = api;`;
  const asModule = (code: string): string => `data:text/javascript,${encodeURIComponent(code)}`;
  const answer = JSON.stringify({ url: asModule(source), format: "module", shortCircuit: true });
  register(
    asModule(`export const resolve = (name, context, next) => name === "node:test" ? ${answer} : next(name, context);`),
  );
}

/** Takes over node:test's declaring functions, and returns the entry of the file, which fills as it loads. */
export function interceptDeclarations(
  path: string,
  request: Request,
  recorder: Recorder,
  onDeclared: (test: Entry) => void,
): Entry {
  const file = newEntry({ key: "", path: [], line: 0, column: 0 }, true);
  const current = new AsyncLocalStorage<Entry>();
  const flush = (suite: Entry): void => {
    for (const declare of arrange(suite.waiting.splice(0), request.order)) declare();
  };

  const suiteBody = (entry: Entry, body: Call): Call =>
    function (...args) {
      const result = current.run(entry, () => body.apply(this, args));
      flush(entry);
      return result instanceof Promise ? result.finally(() => flush(entry)) : result;
    };

  const testBody = (entry: Entry, body: Call): Call => {
    const wrapped: Call = function (...args) {
      const context = args[0] as { after(hook: () => void): void };
      if (recorder.timedOut()) throw new Error("not run");
      entry.started = true;
      recorder.startTest(entry.key);
      context.after(() => recorder.endTest(entry.key));
      return current.run(entry, () => body.apply(this, args));
    };
    // A second parameter is how a test asks for a `done` callback.
    return Object.defineProperty(wrapped, "length", { value: body.length });
  };

  const wrap = (real: Call, isSuite: boolean): Call =>
    function (...args) {
      const parent = current.getStore() ?? file;
      if (!parent.isSuite) return real.apply(this, args);
      const body = args.find((arg): arg is Call => typeof arg === "function");
      const name = (typeof args[0] === "string" && args[0]) || body?.name || "<anonymous>";
      const place = callerIn(path);
      const entry = newEntry({ key: parent.nextKey(place), path: [...parent.path, name], ...place }, isSuite);
      parent.children.push(entry);
      if (!isSuite) onDeclared(entry);

      const isWanted = request.only?.some((key) => key === entry.key || key.startsWith(`${entry.key}/`)) ?? true;
      const options = {
        ...(args.find((arg) => typeof arg === "object") as object | undefined),
        concurrency: false,
        ...(request.limits && !isSuite && { timeout: request.limits.testMs }),
        ...(!isWanted && !(isSuite && request.only?.length === 0) && { skip: true }),
      };
      const declare = (): unknown => {
        parent.unreported.push(entry);
        return real(name, options, (isSuite ? suiteBody : testBody)(entry, body ?? (() => {})));
      };
      if (request.order === undefined) return declare();
      if (parent === file) queueMicrotask(() => flush(file));
      const declared = new Promise((done) => parent.waiting.push(() => done(declare())));
      return parent === file ? declared : Promise.resolve();
    };

  const withModifiers = (real: object, isSuite: boolean): Call => {
    const functions = real as Call & Record<string, Call>;
    const modifiers = ["skip", "todo", "only"].map((name) => [name, wrap(functions[name] as Call, isSuite)]);
    return Object.assign(wrap(functions, isSuite), Object.fromEntries(modifiers));
  };
  const test = withModifiers(realTest, false);
  const suite = withModifiers(realTest.describe, true);
  const inherited = Object.entries(realTest).filter(([name]) => !(name in test));
  substitute(
    Object.assign(test, Object.fromEntries(inherited), { test, it: test, describe: suite, suite }),
    readFileSync(path, "utf8"),
  );
  return file;
}
