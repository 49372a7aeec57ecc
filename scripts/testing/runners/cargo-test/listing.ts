// Builds a test file's program, and finds the file's own tests in it.
import { cpSync, existsSync, linkSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, dirname, extname, join } from "node:path";
import { ancestors, isInside } from "../../../core/repository.ts";
import { isTest, itemsOf, lineAt } from "../../../syntax/rust/items.ts";
import type { Ending, Request, TestCase } from "../protocol.ts";
import { buildOnce, runProgram } from "../worker/compiled.ts";
import { noteIn, rootsBuilt } from "./builds.ts";
import { type Build, build, type Cargo, type Program, packageFolderOf } from "./cargo.ts";
import { markerOf, prepareFile, takesTurns } from "./prepare.ts";

export interface Listing extends Pick<Build, "workspace" | "holdsTarget"> {
  program: Program;
  /** In the order of the file. A key is the name that libtest knows. */
  tests: TestCase[];
  /** The keys of those that can wait for their turn. */
  orderly: string[];
  /** The keys of those that libtest skips, and that so never take their turn. */
  ignored: string[];
  /** For what is learnt about this build. */
  folder: string;
}

const runtime = import.meta.dirname;
const cargo: Cargo = (args, cwd, env) => runProgram("cargo", args, { cwd, env });

async function namesIn({ path, cwd, env }: Program, ...flags: string[]): Promise<string[]> {
  const { output } = await runProgram(path, ["--list", ...flags], { cwd, env, deadlineMs: 60_000 });
  return output.match(/^\S+(?=: test\r?$)/gm) ?? [];
}

/** A test that a macro makes has no line. One in a module with a file of its own is that file's. */
function testsOf(text: string, names: string[], prefix: string): Pick<Listing, "tests" | "orderly"> {
  const items = itemsOf(text).filter((item) => isTest(item) || (item.kind === "mod" && item.open === null));
  const owners = new Map(items.map((item) => [[...item.modules, item.name].join("::").replaceAll("r#", ""), item]));
  const found = names
    .filter((name) => name.startsWith(prefix) && !name.includes("groundwork_marker_"))
    .map((key) => {
      const path = key.slice(prefix.length).replaceAll("r#", "").split("::");
      return { key, path, item: path.map((_, at) => owners.get(path.slice(0, at + 1).join("::"))).find(Boolean) };
    })
    .filter(({ item }) => item?.kind !== "mod")
    .sort((one, other) => (one.item?.start ?? text.length) - (other.item?.start ?? text.length));
  return {
    tests: found.map(({ key, path, item }) => ({
      key,
      path,
      line: item ? lineAt(text, item.start) : 0,
      column: 0,
      declaredAs: item ? [...item.modules, item.name] : path,
    })),
    orderly: found.filter(({ item }) => item && takesTurns(item)).map(({ key }) => key),
  };
}

/**
 * A plain copy stands in for the repository where cargo would write a missing lock file, and where no copy has shown yet
 * which program holds the file's tests.
 */
function withoutWriting(request: Request): Request {
  const { root, origin, scratch, file } = request;
  const folders = ancestors(packageFolderOf(root, file) ?? root).filter((folder) => isInside(root, folder));
  const isLocked = folders.some((folder) => existsSync(join(folder, "Cargo.lock")));
  if (root !== origin || (isLocked && existsSync(join(scratch, markerOf(file))))) return request;
  const plain = join(scratch, "plain", basename(root));
  const filter = (path: string): boolean =>
    !/^(\.git|node_modules)$/.test(basename(path)) && !existsSync(join(path, "CACHEDIR.TAG"));
  if (!existsSync(plain)) cpSync(root, plain, { recursive: true, filter, verbatimSymlinks: true });
  return { ...request, root: plain };
}

/** The next build replaces the program. It stays in its folder, from where a test may look for the crate's others. */
function keep(program: string, scratch: string, folder: string): string {
  const call = `kept-${basename(scratch)}-`;
  const own = `${call}${basename(folder)}${extname(program)}`;
  for (const name of readdirSync(dirname(program))) {
    const isLeftOver = name.startsWith("kept-groundwork") && !name.startsWith(call);
    if (isLeftOver || name === own) rmSync(join(dirname(program), name));
  }
  linkSync(program, join(dirname(program), own));
  return join(dirname(program), own);
}

async function list(request: Request, folder: string): Promise<Listing | Ending> {
  const { root, origin, scratch, file } = request;
  const place = { ...withoutWriting(request), runtime };
  if (place.root !== root) prepareFile(place, file);
  const { programs, failure, workspace, holdsTarget } = await build(cargo, place, file, "own");
  if (failure !== undefined) return { state: "broken", error: failure };

  // The repository itself has no marker, so there the file is taken to be where it was in the copy.
  const marker = markerOf(file);
  const note = join(scratch, marker);
  for (const [at, built] of programs.entries()) {
    const isKnown = place.root === origin && noteIn(note).startsWith(`${at} `);
    if (!isKnown && !readFileSync(built.path).includes(marker)) continue;
    const program = { ...built, path: keep(built.path, scratch, folder) };
    const names = await namesIn(program);
    const prefix = isKnown
      ? noteIn(note).split(" ")[1]
      : names.find((name) => name.endsWith(marker))?.replace(marker, "");
    if (prefix === undefined) continue;
    writeFileSync(note, `${at} ${prefix}`);
    const ignored = await namesIn(program, "--ignored");
    return {
      program,
      ignored,
      workspace,
      holdsTarget,
      folder,
      ...testsOf(readFileSync(join(root, file), "utf8"), names, prefix),
    };
  }
  if (place.root === origin) return { state: "finished" };
  return { state: "excluded", error: "cargo builds no libtest program from it with the default features" };
}

export async function listingFor(request: Request): Promise<Listing | Ending> {
  const files = [request.file, request.target];
  for (const path of files) prepareFile({ ...request, runtime }, path);
  // A build from other files replaces the crate's programs, which the tests may start.
  const roots = rootsBuilt(request);
  const variant = String(roots.length + Number(roots.at(-1) !== request.root));
  return buildOnce(request, { files, variant }, (folder) => list(request, folder));
}
