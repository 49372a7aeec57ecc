import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { ancestors, fromRoot, isInside } from "../../../core/repository.ts";
import type { Place } from "../protocol.ts";
import { claimBuildFolder, noteRoot, rootsBuilt } from "./builds.ts";
import { prepareFolder } from "./prepare.ts";

/** Runs cargo with these variables added. The helper and the driver each have their own way. */
export type Cargo = (
  args: string[],
  cwd: string,
  env: Record<string, string>,
) => Promise<{ code: number | null; output: string }>;

export interface Span {
  /** From the root. */
  file: string;
  line: number;
  column: number;
}

/** An error. Its main span comes first. */
export interface Diagnostic {
  code: string;
  message: string;
  spans: Span[];
}

/** A test program, and how cargo would start it. */
export interface Program {
  path: string;
  cwd: string;
  env: Record<string, string>;
}

export interface Build {
  programs: Program[];
  /** The folder that the compiler's paths start from. */
  workspace: string;
  /** The compiler read the target for one of the programs, or for a crate that they link. */
  holdsTarget: boolean;
  errors: Diagnostic[];
  failure?: string;
}

interface Crate {
  name: string;
  kind: string[];
  src_path: string;
  "required-features"?: string[];
}

interface Package {
  name: string;
  version: string;
  manifest_path: string;
  targets: Crate[];
  dependencies: { name: string }[];
}

interface RawSpan {
  file_name: string;
  line_start: number;
  column_start: number;
  is_primary: boolean;
  expansion: { span: RawSpan } | null;
}

/** The lines of cargo's output that are used here. */
interface Line {
  packages?: Package[];
  workspace_root?: string;
  message?: { level: string; message: string; code: { code: string } | null; spans: RawSpan[] };
  target?: Crate;
  profile?: { test: boolean };
  filenames?: string[];
  program?: Program;
}

function linesIn(output: string): Line[] {
  return output.split("\n").flatMap((line) => {
    try {
      return line.startsWith("{") ? [JSON.parse(line)] : [];
    } catch {
      // A build script or a macro printed it.
      return [];
    }
  });
}

const complaintIn = (output: string): string =>
  /^error\b[\s\S]*/m.exec(output.replace(/^\{.*\n/gm, ""))?.[0] ?? output.slice(-400);

export const packageFolderOf = (root: string, path: string): string | undefined =>
  ancestors(dirname(join(root, path))).find(
    (folder) => isInside(root, folder) && existsSync(join(folder, "Cargo.toml")),
  );

/** The crates that may hold a file: the one that starts there, or else those that start in the nearest folder above. */
function cratesFor({ targets }: Package, file: string): Crate[] {
  const crates = targets.filter(({ kind }) => !kind.includes("custom-build"));
  const own = crates.filter(({ src_path }) => resolve(src_path) === file);
  const nearest = ancestors(dirname(file)).map((folder) =>
    crates.filter(({ src_path }) => dirname(src_path) === folder),
  );
  return [own, ...nearest].find((found) => found.length > 0) ?? crates;
}

function flagsFor({ name, kind: [kind = ""], "required-features": features = [] }: Crate): string[] {
  const choice = /^(bin|test|example|bench)$/.test(kind) ? `--${kind}=${name}` : "--lib";
  return [choice, ...features.map((feature) => `--features=${feature}`)];
}

function usersOf(own: Package, all: Package[]): string[] {
  const names = new Set([own.name]);
  for (const name of names) {
    for (const user of all) if (user.dependencies.some((each) => each.name === name)) names.add(user.name);
  }
  return all.filter(({ name }) => names.has(name)).map(({ name, version }) => `--package=${name}@${version}`);
}

/** The compiler lists what it read beside each thing that it makes, but cargo names only its link to a program. */
function listsFor(made: string): string[] {
  const stem = basename(made).replace(/^lib(.*)\.\w+$|\.exe$/, "$1");
  const deps = join(dirname(made), "deps");
  const names = existsSync(deps) ? readdirSync(deps) : [];
  const own = names.filter((name) => name.startsWith(`${stem.replaceAll("-", "_")}-`) && name.endsWith(".d"));
  return [join(dirname(made), `${stem}.d`), ...own.map((name) => join(deps, name))].filter((path) => existsSync(path));
}

/** A macro's crate does not count, since it runs only inside the compiler. */
function wasRead(lines: Line[], workspace: string, file: string): boolean {
  return lines
    .filter(({ target, profile }) => profile?.test || !/proc-macro|custom-build/.test(target?.kind.join() ?? ""))
    .filter(({ target }) => target && isInside(workspace, target.src_path))
    .flatMap(({ filenames = [] }) => filenames)
    .flatMap(listsFor)
    .flatMap((path) => readFileSync(path, "utf8").split(/(?<!\\)\s+/))
    .some((read) => resolve(workspace, read.replaceAll("\\ ", " ")) === file);
}

/** Cargo starts this in place of each test program, and so shows the variables that it would set. */
const showProgram = `const { argv, env } = process; const outer = JSON.parse(env.GROUNDWORK_NAMES);
const own = Object.entries(env).filter(([name]) => !outer.includes(name) || /^CARGO|^(LD_|DYLD_.*)?(LIBRARY_)?PATH$/i.test(name));
console.log("\\n" + JSON.stringify({ program: { path: argv[1], cwd: process.cwd(), env: Object.fromEntries(own) } }));`;

/** Builds the tests of the crates that may hold `file`, or with `users` every test that depends on its package. */
export async function build(
  cargo: Cargo,
  place: Place & { runtime: string },
  file: string,
  scope: "own" | "users",
): Promise<Build> {
  const { root } = place;
  const cwd = packageFolderOf(root, file);
  const refuse = (failure: string): Build => ({
    programs: [],
    workspace: root,
    holdsTarget: false,
    errors: [],
    failure,
  });
  if (!cwd) return refuse(`there is no Cargo.toml above ${file}`);
  const folder = await claimBuildFolder(place);
  const env = {
    CARGO_TARGET_DIR: join(folder, "target"),
    CARGO_BUILD_BUILD_DIR: join(folder, "target"),
    CARGO_PROFILE_DEV_DEBUG: "0",
    CARGO_PROFILE_TEST_DEBUG: "0",
    CARGO_TERM_COLOR: "never",
    GROUNDWORK_NAMES: JSON.stringify(Object.keys(process.env)),
  };
  const run = (...args: string[]): ReturnType<Cargo> =>
    cargo([...args, "--quiet", ...(root === place.origin ? ["--locked"] : [])], cwd, env);

  const metadata = await run("metadata", "--no-deps", "--format-version=1");
  const { packages = [], workspace_root: workspace = root } = linesIn(metadata.output)[0] ?? {};
  const own = packages.find(({ manifest_path }) => dirname(manifest_path) === cwd);
  if (!own) return refuse(metadata.code === 0 ? `${file} is in no package` : complaintIn(metadata.output));
  // Cargo goes by the times of files and not by their place, so it would take another copy's crates for this one's.
  if (rootsBuilt(place).at(-1) !== root) {
    const clean =
      existsSync(env.CARGO_TARGET_DIR) && (await run("clean", ...packages.map(({ name }) => `--package=${name}`)));
    if (clean && clean.code !== 0) return refuse(complaintIn(clean.output));
    noteRoot(place);
  }

  const crates = cratesFor(own, join(root, file));
  if (root !== place.origin) {
    const folders = [...crates.map(({ src_path }) => dirname(src_path)), dirname(join(root, place.target))];
    for (const each of new Set(folders)) prepareFolder(place, fromRoot(root, each) || ".");
  }
  const host = /^host: (.+)$/m.exec((await cargo(["-vV"], cwd, env)).output)?.[1];
  const runner = `target.${host}.runner=${JSON.stringify([process.execPath, "-e", showProgram, "--"])}`;
  const choice = scope === "own" ? crates.flatMap(flagsFor) : ["--no-run", "--tests", ...usersOf(own, packages)];
  const { code, output } = await run("test", "--message-format=json", "--config", runner, ...new Set(choice));

  const lines = linesIn(output);
  const spansOf = ({ file_name, line_start: line, column_start: column, expansion }: RawSpan): Span[] => [
    { file: fromRoot(root, resolve(workspace, file_name)), line, column },
    ...(expansion ? spansOf(expansion.span) : []),
  ];
  const errors = lines.flatMap(({ message: said }): Diagnostic[] => {
    if (said?.level !== "error" || said.spans.length === 0) return [];
    const spans = said.spans.toSorted((one, other) => Number(other.is_primary) - Number(one.is_primary));
    return [{ code: said.code?.code ?? "", message: said.message, spans: spans.flatMap(spansOf) }];
  });
  const where = errors[0]?.spans.find((span) => !span.file.startsWith(".."));
  return {
    programs: lines.flatMap(({ program }) => program ?? []),
    workspace,
    holdsTarget: wasRead(lines, workspace, join(root, place.target)),
    errors,
    failure:
      code === 0 ? undefined : where ? `${where.file}:${where.line}: ${errors[0]?.message}` : complaintIn(output),
  };
}
