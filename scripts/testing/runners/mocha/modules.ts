// Mocha has no way to run a file twice. Here the repository's own modules are loaded anew for each round, while its
// packages stay loaded.
import { existsSync, readFileSync } from "node:fs";
import Module, { createRequire, register } from "node:module";
import { dirname, isAbsolute, join, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { isModuleNamespaceObject } from "node:util/types";

const require = createRequire(import.meta.url);

type Table = Record<string, unknown>;
type Saved = Map<string, PropertyDescriptor | undefined>;

/** What a module can change beyond itself. */
const tables = [globalThis, process.env, require.extensions] as Table[];

const save = (table: Table): Saved =>
  new Map(Object.getOwnPropertyNames(table).map((name) => [name, Object.getOwnPropertyDescriptor(table, name)]));

/** The names whose value differs from the saved one. A built-in that Node has now loaded is no change. */
function changesIn(table: Table, saved: Saved): string[] {
  return [...new Set([...saved.keys(), ...Object.getOwnPropertyNames(table)])].filter((name) => {
    const [before, now] = [saved.get(name), Object.getOwnPropertyDescriptor(table, name)];
    return !name.startsWith("__groundwork") && (!before !== !now || !Object.is(before?.value, now?.value));
  });
}

function isEsm(path: string): boolean {
  if (/\.[cm][jt]s$/.test(path)) return /\.m[jt]s$/.test(path);
  let folder = dirname(path);
  while (!existsSync(join(folder, "package.json")) && dirname(folder) !== folder) folder = dirname(folder);
  const manifest = join(folder, "package.json");
  return existsSync(manifest) && /"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"));
}

const codeOf = (error: unknown): string => String((error as { code?: string } | undefined)?.code);

/** Loads a file in the way that its package says, unless only the other way has a loader for it. */
export async function load(path: string): Promise<unknown> {
  const imported = async (): Promise<unknown> => {
    const namespace = await import(pathToFileURL(path).href);
    return namespace.default ?? namespace;
  };
  const extension = /\.\w+$/.exec(path)?.[0] ?? "";
  const canRequire = extension === ".cjs" || extension in require.extensions;
  try {
    return isEsm(path) || !canRequire ? await imported() : require(path);
  } catch (error) {
    if (/^ERR_REQUIRE_(ESM|ASYNC_MODULE)$/.test(codeOf(error))) return imported();
    if (/^ERR_(UNKNOWN_FILE_EXTENSION|MODULE_NOT_FOUND|UNSUPPORTED_DIR_IMPORT)$/.test(codeOf(error)) && canRequire)
      return require(path);
    throw error;
  }
}

/** An ES module cannot be unloaded, so each round imports it under another address. */
const addressHook = `let round, root;
export const initialize = (data) => void ({ round, root } = data);
export async function resolve(specifier, context, next) {
  const found = await next(specifier, context);
  if (!found.url.startsWith(root) || found.url.includes("/node_modules/", root.length - 1)) return found;
  const url = new URL(found.url);
  if (!url.search.includes("groundwork-round=")) url.search += (url.search ? "&" : "") + "groundwork-round=" + round[0];
  return { ...found, url: url.href };
}`;

export interface Modules {
  isOwn(path: string): boolean;
  /** Undoes a round. False when something of the repository's cannot be unloaded. */
  unload(): boolean;
  /** Call it before each round but the first, which thus runs with no hook, as it would under mocha itself. */
  renew(): void;
}

export function watchModules(root: string): Modules {
  const isOwn = (path: string): boolean =>
    path.startsWith(root + sep) && !path.includes(`${sep}node_modules${sep}`, root.length);
  const baselines = new Map(tables.map((table) => [table, save(table)]));
  const cwd = process.cwd();
  const round = new Int32Array(new SharedArrayBuffer(4));

  // A package runs only once, so what it sets as it loads, such as `expect` or the variables of dotenv, must stay.
  const loader = Module.prototype as unknown as { load(path: string): void };
  const loadFile = loader.load;
  let isInPackage = false;
  loader.load = function (path) {
    if (isInPackage || isOwn(path) || !isAbsolute(path)) return loadFile.call(this, path);
    const before = new Map(tables.map((table) => [table, save(table)]));
    isInPackage = true;
    try {
      loadFile.call(this, path);
    } finally {
      isInPackage = false;
      for (const [table, saved] of before) {
        for (const name of changesIn(table, saved))
          baselines.get(table)?.set(name, Object.getOwnPropertyDescriptor(table, name));
      }
    }
  };

  return {
    isOwn,
    unload() {
      const paths = Object.keys(require.cache);
      // A test that fails early leaves its stubs on, and sinon refuses to stub a function twice.
      for (const path of paths.filter((each) => /[\\/]sinon[\\/]lib[\\/]sinon\.js$/.test(each)))
        require.cache[path]?.exports.restore?.();
      for (const [table, saved] of baselines) {
        for (const name of changesIn(table, saved)) {
          const descriptor = saved.get(name);
          if (descriptor) Reflect.defineProperty(table, name, descriptor);
          else Reflect.deleteProperty(table, name);
        }
      }
      process.chdir(cwd);
      const own = paths.filter(isOwn);
      // Node keeps for ever an ES module that `require` has loaded.
      const isStuck = own.some((path) => isModuleNamespaceObject(require.cache[path]?.exports));
      for (const path of own) delete require.cache[path];
      return !isStuck;
    },
    renew() {
      if (Atomics.add(round, 0, 1) > 0) return;
      const data = { round, root: pathToFileURL(root + sep).href };
      register(`data:text/javascript,${encodeURIComponent(addressHook)}`, { data });
    },
  };
}
