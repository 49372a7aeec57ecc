// Reads the repository's settings with its own mocha, and starts a worker with Node's share of them.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { serve } from "../worker/channel.ts";
import { runWorker } from "../worker/reuse.ts";
import { type SetUp, setUpVariable } from "./setup.ts";

type Options = SetUp["options"] & Partial<Record<"_" | "spec" | "file" | "node-option", string[]>>;

const [installation = "", scriptFlags = "[]", ...args] = process.argv.slice(2);
const require = createRequire(import.meta.url);
const fromCli = <Exports>(name: string): Exports =>
  require(
    [".cjs", ".js"].map((extension) => join(installation, "lib", "cli", name + extension)).find(existsSync) ?? name,
  );

const { loadOptions } = fromCli<{ loadOptions(args: string[]): Options }>("options");
const { isNodeFlag, unparseNodeFlags } = fromCli<{
  isNodeFlag(name: string): boolean;
  unparseNodeFlags(flags: object): string[];
}>("node-flags");
const collectFiles = fromCli<(options: object) => string[] | { files: string[] }>("collect-files");

const options = loadOptions(args);
const ownFlags = Object.entries(options).filter(([name]) => isNodeFlag(name));
const flags = [
  ...(JSON.parse(scriptFlags) as string[]),
  ...(options["node-option"]?.map((flag) => `--${flag}`) ??
    unparseNodeFlags(Object.fromEntries(ownFlags.map(([name, value]) => [name.replace(/^v8-/, ""), value])))),
].filter((flag) => !flag.startsWith("--inspect"));

const declaresTests = /^\s*(describe|context|suite|it|specify|test)[.(]/m;
const setsUp =
  /^(before|after|setup|teardown|suiteSetup)(Each)?\(|^\s*(global(This)?|process\.env)\.\w+\s*[?|]*=|\.(use|should)\(|register/m;

/** Many repositories keep root hooks and globals in a file that mocha loads only because it lies among the tests. */
function findHelpers(): string[] {
  const named = [...(options.spec ?? []), ...(options._ ?? [])];
  const worker = import.meta.filename;
  // With no file at all, mocha would end the process.
  const found = collectFiles({
    ignore: [],
    ...options,
    spec: named.length > 0 ? named : ["test"],
    file: [worker],
  });
  const among = (Array.isArray(found) ? found : found.files).filter((path) => {
    if (path === worker || /[\\/](__)?fixtures?(__)?[\\/]/.test(path.slice(process.cwd().length))) return false;
    const text = readFileSync(path, "utf8");
    return !declaresTests.test(text) && (setsUp.test(text) || named.some((each) => resolve(each) === path));
  });
  return [...new Set([...(options.file ?? []).map((path) => resolve(path)), ...among.map((path) => resolve(path))])];
}

const setUp: SetUp = { installation, options, helpers: findHelpers() };

await serve(({ root, origin }) =>
  runWorker([...flags, join(import.meta.dirname, "mocha-worker.mjs")], {
    ...process.env,
    [setUpVariable]: JSON.stringify(setUp),
    // Faults change the types that TypeScript infers for the target, which would fail the type check of a sound test.
    ...(root !== origin && { TS_NODE_LOG_ERROR: "true" }),
  }),
);
