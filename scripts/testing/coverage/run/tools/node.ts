import { existsSync, readdirSync, readFileSync } from "node:fs";
import { delimiter, join, posix } from "node:path";
import picomatch from "picomatch";
import { z } from "zod";
import type { Environment } from "../../../../core/context.ts";
import { ancestors } from "../../../../core/repository.ts";
import { shellWord } from "../../../../core/words.ts";
import { installedPackage } from "../../../runners/installed.ts";
import { type Call, type NodePackage, packagesAbove, testCalls } from "../../../runners/package-scripts.ts";
import { jsonIn } from "../results.ts";
import type { Lack, Machine, Package, Tool } from "../tool.ts";

const adding: Record<string, string> = {
  npm: "npm install --save-dev",
  pnpm: "pnpm add --save-dev",
  yarn: "yarn add --dev",
  bun: "bun add --dev",
};
const runnerConfig = /^(vitest|jest)\.(config|workspace|projects)\.\w+$/;

export const isNode = ({ manager }: Package): boolean => manager in adding;

export function manifestOf({ directory }: Package): NodePackage {
  return (
    packagesAbove(directory, "package.json")[0] ?? { folder: ".", scripts: {}, dependencies: {}, devDependencies: {} }
  );
}

/** How the package's scripts call a program, without what only a shell can make sense of. */
export function callOf(each: Package, program: RegExp, fits: (call: Call) => boolean = () => true): Call | undefined {
  const call = testCalls(manifestOf(each), program).find(fits);
  const end = call?.args.findIndex((word) => /^\d?[<>]|^&$|\$[({\w@]|`/.test(word)) ?? -1;
  return call && end >= 0 ? { ...call, args: call.args.slice(0, end) } : call;
}

/** Arguments without the flags that match: `switches` stand alone, and `valued` ones take the next word. */
export function withoutFlags(args: string[], switches: RegExp, valued: RegExp): string[] {
  return args.filter((word, at) => {
    const flag = word.replace(/=.*/s, "");
    return !switches.test(flag) && !valued.test(flag) && !valued.test(args[at - 1] ?? "");
  });
}

/** Does the shell's work, for programs that take no patterns. Built tests are on disk, but not listed. */
export function expand({ directory, files }: Package, word: string): string[] {
  const { isGlob, base } = picomatch.scan(word);
  if (!isGlob || word.startsWith("-")) return [word];
  const onDisk =
    base && existsSync(join(directory, base))
      ? readdirSync(join(directory, base), { recursive: true, encoding: "utf8" })
      : null;
  const fits = picomatch(word, { ignore: "**/node_modules/**" });
  const found = (onDisk?.map((path) => posix.join(base, path.replaceAll("\\", "/"))) ?? files).filter((path) =>
    fits(path),
  );
  return found.length > 0 ? found.sort() : [word];
}

const installedManifest = z.object({
  version: z.string(),
  bin: z.union([z.string(), z.record(z.string(), z.string())]),
});

/** The script behind an installed package's program of the same name. */
export function programOf({ directory }: Package, name: string): { path: string; version: string } | null {
  const home = installedPackage(directory, name);
  if (!home) return null;
  const { data } = installedManifest.safeParse(jsonIn(readFileSync(join(home, "package.json"), "utf8")));
  const script = typeof data?.bin === "string" ? data.bin : data?.bin[posix.basename(name)];
  return data && script ? { path: join(home, script), version: data.version } : null;
}

export function rangeOf(each: Package, name: string): string | undefined {
  return [each, ...each.outer]
    .map(manifestOf)
    .map(({ dependencies, devDependencies }) => devDependencies[name] ?? dependencies[name])
    .find(Boolean);
}

/** The command that brings these packages, each as a name and perhaps a version. Declared ones only need an install. */
export function lacking(each: Package, ...wanted: [name: string, version?: string][]): Lack {
  const undeclared = wanted.filter(([name]) => !rangeOf(each, name));
  if (undeclared.length === 0) return { install: `${each.manager} install` };
  // These two refuse to add to a workspace's root unless told to.
  const isClassicYarn = each.manager === "yarn" && !each.folder.has(".yarnrc.yml");
  const atRoot = !each.isWorkspace ? [] : each.manager === "pnpm" ? ["-w"] : isClassicYarn ? ["-W"] : [];
  const names = undeclared.map((parts) => shellWord(parts.filter(Boolean).join("@")));
  return { install: [adding[each.manager], ...atRoot, ...names].join(" ") };
}

/** The script's variables, and the PATH that a package manager would give it. */
export function scriptEnv({ directory }: Package, { env }: Machine, call: Call | undefined): Environment {
  const name = Object.keys(env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
  const programs = ancestors(directory).map((folder) => join(folder, "node_modules", ".bin"));
  return { ...call?.env, [name]: [...programs.filter(existsSync), env[name]].join(delimiter) };
}

/** The text of the settings that vitest or jest would read. */
export function settingsOf({ folder }: Package): string {
  const names = folder.names.filter((name) => runnerConfig.test(name) || name.startsWith("vite.config."));
  return names.map(folder.text).join("\n");
}

function listsProjects(each: Package): boolean {
  return (
    each.folder.names.some((name) => /^vitest\.(workspace|projects)\./.test(name)) ||
    /\b(projects|workspace)["']?\s*:/.test(settingsOf(each)) ||
    /"projects"\s*:|--projects\b/.test(each.folder.text("package.json"))
  );
}

export const javascript: Pick<Tool, "source" | "testFiles" | "isRunBy"> = {
  source: /\.([cm]?[jt]sx?|vue|svelte|astro)$/,
  testFiles: /(^|[/._-])(tests?|specs?)([/._-].*)?\.[cm]?[jt]sx?$/,
  isRunBy(each, outer) {
    if (each.framework !== outer.framework) return false;
    const isSetUp = manifestOf(each).scripts.test || each.folder.names.some((name) => runnerConfig.test(name));
    return listsProjects(outer) || (!isSetUp && Boolean(callOf(outer, /^(vitest|jest|mocha|ava|--test)$/)));
  },
};
