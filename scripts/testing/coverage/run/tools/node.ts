import { existsSync, readdirSync } from "node:fs";
import { delimiter, join, posix } from "node:path";
import picomatch from "picomatch";
import type { Environment } from "../../../../core/context.ts";
import { ancestors } from "../../../../core/repository.ts";
import { type Call, type NodePackage, packagesAbove, testCalls } from "../../../runners/package-scripts.ts";
import type { Machine, Package, Tool } from "../tool.ts";

const anyRunner = /(^|\/)(vitest|jest(\.js)?|react-scripts|mocha|ava|jasmine|tape?|uvu|c8|nyc|--test)$/;
const runnerConfig = /^(vitest|jest)\.(config|workspace|projects)\.\w+$/;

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

export const javascript: Pick<Tool, "source" | "testFiles" | "isRunBy" | "onlyDelegates"> = {
  source: /\.([cm]?[jt]sx?|vue|svelte|astro)$/,
  testFiles: /(^|[/._-])(tests?|specs?)([/._-].*)?\.[cm]?[jt]sx?$/,
  onlyDelegates: (each) => !callOf(each, anyRunner) && settingsOf(each) === "",
  isRunBy(each, outer) {
    if (each.framework !== outer.framework) return false;
    const isSetUp = manifestOf(each).scripts.test || each.folder.names.some((name) => runnerConfig.test(name));
    return listsProjects(outer) || (!isSetUp && Boolean(callOf(outer, anyRunner)));
  },
};
