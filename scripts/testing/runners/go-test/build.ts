import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join, posix } from "node:path";
import { packageOf } from "../../../syntax/go/text.ts";
import type { Request } from "../protocol.ts";
import { buildOnce, type Exit, runProgram } from "../worker/compiled.ts";
import { declaresMain, withHooks } from "./hooks.ts";
import {
  flagsFor,
  goEnv,
  includes,
  inPackage,
  type Listing,
  languageFlags,
  listArguments,
  listingIn,
  tagsFor,
} from "./toolchain.ts";

export type Build = { binary: string } | { state: "broken" | "excluded"; error: string };

const read = (...path: string[]): string => readFileSync(join(...path), "utf8");

const go = (request: Request, beside: string, args: string[]): Promise<Exit> =>
  runProgram("go", args, { cwd: dirname(join(request.root, beside)), env: goEnv(process.env, request) });

function testFilesBeside({ root }: Request, path: string): string[] {
  return readdirSync(dirname(join(root, path)))
    .filter((name) => /^[^._].*_test\.go$/.test(name))
    .map((name) => posix.join(posix.dirname(path), name));
}

function list(request: Request, beside: string, tags: string[]): Promise<string> {
  const key = { files: testFilesBeside(request, beside), variant: `list ${dirname(beside)} ${tags}` };
  return buildOnce(request, key, async () => (await go(request, beside, listArguments(tags))).output);
}

/** The package's test files with hooks, and the code that the hooks call, as a file for `go -overlay`. */
function writeOverlay(folder: string, output: string, { TestGoFiles = [], XTestGoFiles = [] }: Listing): string {
  const texts = new Map([...TestGoFiles, ...XTestGoFiles].map((name) => [name, withHooks(read(folder, name))]));
  let hasMain = [...texts.values()].some(declaresMain);
  for (const [at, [member]] of [TestGoFiles, XTestGoFiles].entries()) {
    if (member === undefined) continue;
    // The target's package has a journal already, so that of the tests gets another prefix.
    const runtime = (name: string): string =>
      inPackage(read(import.meta.dirname, "go", name), packageOf(read(folder, member))).replaceAll("_gw", "_gt");
    const main = hasMain ? "" : "\nfunc TestMain(all *_gttesting.M) { _gtArrange(all); all.Run() }\n";
    texts.set(`groundwork_journal${at}_test.go`, runtime("journal.go"));
    texts.set(`groundwork_hooks${at}_test.go`, runtime("hooks.go") + main);
    hasMain = true;
  }
  for (const [name, text] of texts) writeFileSync(join(output, name), text);
  const Replace = Object.fromEntries([...texts.keys()].map((name) => [join(folder, name), join(output, name)]));
  writeFileSync(join(output, "overlay.json"), JSON.stringify({ Replace }));
  return join(output, "overlay.json");
}

/** One binary serves all test files of a package. `ownTags` are those of the test file, for when `given` leave it out. */
export async function buildTests(request: Request, given: string[], ownTags: string[]): Promise<Build> {
  const { root, file, target } = request;
  const tags = [...given];
  const isIn = async (path: string): Promise<boolean> =>
    includes(listingIn(await list(request, path, tags)), basename(path));
  if (!(await isIn(target))) tags.push(...tagsFor(read(root, target)));
  if (!(await isIn(file))) tags.push(...ownTags);
  const listed = await list(request, file, tags);
  const listing = listingIn(listed);
  if (!listing) return { state: "broken", error: listed.trim() };
  if (!includes(listing, basename(file))) {
    const wanted = tagsFor(read(root, file));
    const remedy = wanted.length > 0 ? ` (GOFLAGS=-tags=${wanted} takes it in)` : "";
    return { state: "excluded", error: `Go leaves it out of the build, by its name or its constraint${remedy}` };
  }

  const home = listingIn(await list(request, target, tags));
  const language = home ? languageFlags(home).map((flag) => `-gcflags=${home.ImportPath}=${flag}`) : [];
  const key = { files: [target, ...testFilesBeside(request, file)], variant: `build ${tags}` };
  return buildOnce(request, key, async (output): Promise<Build> => {
    const binary = join(output, `${basename(listing.ImportPath)}.test${process.platform === "win32" ? ".exe" : ""}`);
    const overlay = writeOverlay(dirname(join(root, file)), output, listing);
    const flags = ["-c", "-vet=off", "-ldflags=-s -w", "-o", binary, "-overlay", overlay, ...language];
    const exit = await go(request, file, ["test", ...flags, ...flagsFor(tags), "."]);
    if (existsSync(binary)) return { binary };
    return { state: "broken", error: exit.output.replace(/^#.*\n|^\S*[\\/](?=\S+\.go:)/gm, "").trim() };
  });
}
