// Mutants only ever exist in a copy of the repository, so no crash and no `kill -9` can leave one in the user's files.
import fs, { constants, existsSync, lstatSync, mkdirSync, readdirSync, realpathSync, statSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { Context } from "../../core/context.ts";
import { gitPaths, runGit } from "../../core/git.ts";
import { errorCode } from "../../core/problem.ts";
import { ancestors, isInside } from "../../core/repository.ts";
import { type Codebase, isDependency } from "../codebase.ts";

/** What a copy is made of, by path from the root. */
export interface Contents {
  /** With size and time, which say whether saved results still hold. */
  files: Map<string, string>;
  links: string[];
  /** `node_modules` folders. */
  packages: string[];
}

/** An ignored folder, such as build output, is copied up to this many files, and linked beyond it. */
const mostIgnoredFiles = 3000;
const largestCopiedFile = 16 * 1024 * 1024;

function filesBelow(root: string, folder: string): string[] | null {
  const found: string[] = [];
  const queue = [folder];
  for (const path of queue) {
    for (const entry of readdirSync(join(root, path), { withFileTypes: true })) {
      if (entry.name === ".git") continue;
      (entry.isDirectory() && entry.name !== "node_modules" ? queue : found).push(`${path}/${entry.name}`);
    }
    if (found.length + queue.length > mostIgnoredFiles) return null;
  }
  return found;
}

/** What a tool compiled. A stale copy would hide a mutant, and through a link a mutant would be built into the user's. */
function isBuildState(root: string, path: string, tracked: Set<string>): boolean {
  if (/(^|\/)(__pycache__|\.(pytest|mypy|ruff)_cache|\.gradle|\.tox|\.nox)(\/|$)/.test(path)) return true;
  const above = /^(|.*?\/)target(\/|$)/.exec(path)?.[1];
  if (above === undefined || (tracked.has(path) && !/\/(classes|test-classes|debug|release)\//.test(path)))
    return false;
  return ["Cargo.toml", "pom.xml"].some((name) => existsSync(join(root, above, name)));
}

export async function listContents(context: Context, { root, files, pretended }: Codebase): Promise<Contents> {
  const ignored = await gitPaths(context, root, [
    "ls-files",
    "--others",
    "--ignored",
    "--exclude-standard",
    "--directory",
  ]);
  const folders = new Set(
    files.map((path) => dirname(path)).flatMap((folder) => (folder === "." ? [] : ancestors(folder))),
  );
  const besidePackages = [".", ...folders].map((folder) => join(folder, "node_modules").replaceAll("\\", "/"));
  const tracked = new Set(files);
  const contents: Contents = { files: new Map(), links: [], packages: [] };
  // Git lists an ignored file a second time inside a folder that holds nothing else.
  const queue = new Set([...files, ...ignored, ...besidePackages].map((path) => path.replace(/\/$/, "")));
  for (const path of queue) {
    const stat = lstatSync(join(root, path), { throwIfNoEntry: false });
    if (!stat || isBuildState(root, path, tracked)) continue;
    if (isDependency(path)) {
      if (/^((?!node_modules\/).)*node_modules$/.test(path) && existsSync(join(root, path)))
        contents.packages.push(path);
    } else if (stat.isDirectory()) {
      const below = existsSync(join(root, path, "pyvenv.cfg")) ? null : filesBelow(root, path);
      if (below === null) contents.links.push(path);
      for (const each of below ?? []) queue.add(each);
    } else if (stat.isFile() && stat.size <= largestCopiedFile) {
      contents.files.set(path, `${stat.size} ${stat.mtimeMs}`);
    } else if (stat.isFile() || stat.isSymbolicLink()) {
      contents.links.push(path);
    }
  }
  for (const [path, text] of pretended ?? []) {
    if (text === null) contents.files.delete(path);
    else contents.files.set(path, text);
  }
  const isOutsideLinks = (path: string): boolean => !contents.links.some((link) => path.startsWith(`${link}/`));
  return {
    files: new Map([...contents.files].filter(([path]) => isOutsideLinks(path))),
    links: contents.links.filter(isOutsideLinks),
    packages: contents.packages.filter(isOutsideLinks),
  };
}

/** A link that led to another place in the repository, as a workspace package's does, leads to that place in the copy. */
function link(root: string, copy: string, path: string): void {
  const original = join(root, path);
  if (!existsSync(original)) return;
  const real = realpathSync(original);
  const way = relative(root, real);
  const staysInside = real !== original && isInside(root, real) && !isDependency(way.replaceAll("\\", "/"));
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  fs.symlinkSync(
    staysInside ? join(copy, way) : real,
    join(copy, path),
    statSync(real).isDirectory() ? "junction" : "file",
  );
}

/** A folder of links rather than one link, so that runners write their caches into the copy. */
function linkPackages(root: string, copy: string, folder: string): void {
  mkdirSync(join(copy, folder), { recursive: true });
  for (const name of readdirSync(join(root, folder))) {
    if (name.startsWith("@")) linkPackages(root, copy, `${folder}/${name}`);
    else if (!/^\.(cache|vite|vitest|vite-temp)$/.test(name)) link(root, copy, `${folder}/${name}`);
  }
}

/** Tests that ask git about their repository get an answer, from a clone that cannot change the user's. */
async function cloneHistory(context: Context, { root, gitDir }: Codebase, copy: string): Promise<void> {
  await runGit(context, root, ["clone", "--quiet", "--shared", "--no-checkout", "--template=", "--", root, copy]);
  const index = join(gitDir ?? "", "index");
  if (existsSync(join(copy, ".git")) && existsSync(index)) fs.copyFileSync(index, join(copy, ".git", "index"));
}

export async function makeCopy(context: Context, codebase: Codebase, contents: Contents, copy: string): Promise<void> {
  const { root } = codebase;
  await cloneHistory(context, codebase, copy);
  for (const folder of new Set([...contents.files.keys()].map((path) => dirname(path)))) {
    mkdirSync(join(copy, folder), { recursive: true });
  }
  for (const path of contents.files.keys()) {
    try {
      fs.copyFileSync(join(root, path), join(copy, path), constants.COPYFILE_FICLONE);
    } catch (error) {
      // Another writer has removed it since it was listed.
      if (errorCode(error) !== "ENOENT") throw error;
    }
  }
  for (const path of contents.links) link(root, copy, path);
  for (const folder of contents.packages) linkPackages(root, copy, folder);

  const above = ancestors(dirname(root))
    .map((folder) => join(folder, "node_modules"))
    .find((path) => existsSync(path));
  const beside = join(dirname(copy), "node_modules");
  if (above && !existsSync(beside)) fs.symlinkSync(above, beside, "junction");
}
