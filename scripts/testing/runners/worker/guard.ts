// A mutated path can turn a test's clean-up into `rm -rf` of a parent folder. The copy of the repository protects the
// user's files from relative paths. This protects all the rest: under a mutant, a test may change only temporary
// files, what it made itself, and what it changed when nothing was mutated.
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { devNull } from "node:os";
import { basename, dirname, join, resolve, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Request } from "../protocol.ts";
import { intercept } from "./intercept.ts";

type Action = "write" | "remove" | "make";

const { existsSync, realpathSync, rmSync } = fs;
let check: (path: string, action: Action) => void = () => {};

/** What each function does to its first and second argument. */
const actions: Record<string, (Action | null)[]> = {
  rm: ["remove"],
  rmdir: ["remove"],
  unlink: ["remove"],
  rename: ["remove", "write"],
  writeFile: ["write"],
  appendFile: ["write"],
  truncate: ["write"],
  chmod: ["write"],
  open: ["write"],
  createWriteStream: ["write"],
  mkdir: ["make"],
  copyFile: [null, "write"],
  cp: [null, "write"],
  symlink: [null, "make"],
  link: [null, "make"],
};

function real(path: string): string {
  return existsSync(path) || dirname(path) === path ? realpathSync(path) : join(real(dirname(path)), basename(path));
}

function checkArgument(argument: unknown, action: Action): void {
  if (typeof argument !== "string" && !(argument instanceof URL) && !Buffer.isBuffer(argument)) return;
  const path = resolve(argument instanceof URL ? fileURLToPath(argument) : String(argument));
  // Removing a link leaves what it points to.
  check(action === "remove" ? join(real(dirname(path)), basename(path)) : real(path), action);
}

function checkFileCall(name: string, args: unknown[]): void {
  const flags = args[1];
  const onlyReads = typeof flags === "number" ? (flags & 3) === 0 : typeof flags !== "string" || !/[wa+]/.test(flags);
  if (name === "open" && onlyReads) return;
  for (const [at, action] of (actions[name] ?? []).entries()) if (action) checkArgument(args[at], action);
}

function checkCommand([program, second]: unknown[]): void {
  const words = [program, ...(Array.isArray(second) ? second : [])].map(String);
  const pieces = words
    .flatMap((word) => word.match(/"[^"]*"|'[^']*'|[^\s;&|]+/g) ?? [])
    .map((word) => word.replace(/^["']|["']$/g, ""));
  const at = pieces.findIndex((word) => /(^|[\\/])(rm|rmdir|rd|del|rimraf|shred|mv)$/.test(word));
  if (at < 0) return;
  for (const word of [...pieces.slice(at + 1), ...words.slice(1)]) {
    if (word !== "" && !word.startsWith("-")) checkArgument(word.replace(/[^\\/]*\*.*/s, "") || ".", "remove");
  }
}

for (const name of Object.keys(actions)) {
  const before = (args: unknown[]): void => checkFileCall(name, args);
  intercept(fs, name, before);
  intercept(fs, `${name}Sync`, before);
  intercept(fs.promises, name, before, true);
}
for (const name of ["execFileSync", "execSync", "spawnSync"]) intercept(childProcess, name, checkCommand);
// Every asynchronous way to start a program ends here, with the program as the first of `args`.
intercept(childProcess.ChildProcess.prototype, "spawn", ([options]) => {
  const [program, ...args] = (options as { args: string[] }).args;
  checkCommand([program, args]);
});
syncBuiltinESMExports();

const isWithin = (folder: string, path: string): boolean => path === folder || path.startsWith(folder + sep);

function firstMissing(path: string): string {
  return existsSync(dirname(path)) ? path : firstMissing(dirname(path));
}

/** Watches a round's writes. The function that it returns ends that, and gives what an unmutated round wrote to. */
export function guardFiles({ root, scratch, events, limits }: Request): () => string[] {
  const touched = new Set<string>();
  const made: string[] = [];
  const temporary = join(scratch, "tmp") + sep;
  const isKnown = (path: string): boolean =>
    path.startsWith(temporary) || [...made, ...(limits?.writable ?? [])].some((known) => isWithin(known, path));
  const mayMake = (path: string): boolean =>
    isKnown(path) || isWithin(root, path) || (limits?.writable ?? []).some((known) => dirname(known) === dirname(path));

  check = (path, action) => {
    if (isWithin(join(scratch, "caches"), path)) return;
    const exists = existsSync(path);
    if (dirname(path) === dirname(events) || path === devNull || action === (exists ? "make" : "remove")) return;
    const subject = exists ? path : firstMissing(path);
    if (!limits) {
      if (!path.startsWith(temporary)) touched.add(subject);
    } else if (!(exists ? isKnown(path) : mayMake(subject))) {
      throw Object.assign(new Error(`Groundwork kept a mutant from changing ${path}`), { code: "EACCES" });
    } else if (!exists) {
      made.push(subject);
    }
  };

  return () => {
    check = () => {};
    // A test that fails early skips its own clean-up, and the next round must not find its files.
    for (const path of made) rmSync(path, { recursive: true, force: true });
    return [...touched];
  };
}
