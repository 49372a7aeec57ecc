import { join, posix } from "node:path";
import { parse } from "jsonc-parser";
import { z } from "zod";
import { readText } from "../../core/text.ts";

const strings = z.record(z.string(), z.string()).catch({});
const manifestSchema = z.object({ scripts: strings, dependencies: strings, devDependencies: strings });

export interface NodePackage extends z.infer<typeof manifestSchema> {
  folder: string;
}

/** The folders from a file's own up to the root, which is ".". */
export function foldersAbove(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === "." ? [folder] : [folder, ...foldersAbove(folder)];
}

/** The packages that hold a file, nearest first. */
export function packagesAbove(root: string, path: string): NodePackage[] {
  return foldersAbove(path).flatMap((folder) => {
    const file = readText(join(root, folder, "package.json"), posix.join(folder, "package.json"));
    const manifest = manifestSchema.safeParse(file && parse(file.text));
    return manifest.success ? [{ ...manifest.data, folder }] : [];
  });
}

/** One program call in a package script. */
export interface Call {
  env: Record<string, string>;
  program: string;
  args: string[];
}

const shellToken = /&&|\|\|?|;|(?:"(?:\\.|[^"\\])*"|'[^']*'|[^\s"';|&]|&(?!&))+/g;
const unquote = (word: string): string =>
  word.replace(
    /"((?:\\.|[^"\\])*)"|'([^']*)'/g,
    (_, double?: string, single?: string) => single ?? double?.replace(/\\"/g, '"') ?? "",
  );

function callsIn(script: string, program: RegExp): Call[] {
  const commands: string[][] = [[]];
  for (const word of script.match(shellToken) ?? []) {
    if (/^(&&|\|\|?|;)$/.test(word)) commands.push([]);
    else commands.at(-1)?.push(unquote(word));
  }
  return commands.flatMap((words) => {
    const at = words.findIndex((word) => program.test(word));
    if (at < 0) return [];
    // A value with `$` needs a shell to mean anything.
    const settings = words
      .slice(0, at)
      .flatMap((word) => (/^[A-Za-z_]\w*=[^$]*$/.test(word) ? [word.split(/=(.*)/s)] : []));
    return [{ env: Object.fromEntries(settings), program: words[at] ?? "", args: words.slice(at + 1) }];
  });
}

/** How a package's test scripts call a program: `test` first, then the likeliest of the others. */
export function testCalls({ scripts }: NodePackage, program: RegExp): Call[] {
  const rank = (name: string): number =>
    name === "test" ? 0 : /unit/.test(name) ? 1 : /e2e|integration|browser/.test(name) ? 3 : 2;
  return Object.keys(scripts)
    .filter((name) => /test|unit|spec|cover/.test(name))
    .sort((one, other) => rank(one) - rank(other))
    .flatMap((name) => callsIn(scripts[name] ?? "", program));
}

/** The flags among `args` that `wanted` matches, each with the value after it where `takesValue` says it has one. */
export function pickFlags(args: string[], wanted: RegExp, takesValue: RegExp): string[] {
  return args.flatMap((word, at) => {
    if (!wanted.test(word.replace(/=.*/s, ""))) return [];
    return takesValue.test(word) ? args.slice(at, at + 2) : [word];
  });
}
