import { posix } from "node:path";
import type { Codebase } from "../codebase.ts";
import { isTestCode } from "../languages/languages.ts";

/** A folder named `test` or `fixtures` may hold a part of the product, which the product then loads. */
export const isOnlyForTests = ({ importers }: Codebase, path: string): boolean =>
  isTestCode(path) && (importers.get(path) ?? []).every((each) => isTestCode(each) || /\.config\.\w+$/.test(each));

/** The nearest first. */
export function conftestsAbove({ texts }: Codebase, path: string): string[] {
  if (!path.endsWith(".py")) return [];
  return path
    .split("/")
    .map((_, up, parts) => posix.join(...parts.slice(0, parts.length - 1 - up), "conftest.py"))
    .filter((each) => each !== path && texts.has(each));
}

const imports = new WeakMap<Codebase, Map<string, string[]>>();

/** The importers turned round, which is far cheaper than reading each file's imports again for every test file. */
function importsOf(codebase: Codebase): Map<string, string[]> {
  const known = imports.get(codebase) ?? new Map<string, string[]>();
  if (imports.has(codebase)) return known;
  for (const [loaded, importers] of codebase.importers)
    for (const importer of importers) if (!known.get(importer)?.push(loaded)) known.set(importer, [loaded]);
  imports.set(codebase, known);
  return known;
}

/** These files, and the shared test code that they load. */
export function withSharedCode(codebase: Codebase, ...paths: string[]): string[] {
  const found = new Set(paths.flatMap((path) => [path, ...conftestsAbove(codebase, path)]));
  for (const path of found) {
    for (const loaded of importsOf(codebase).get(path) ?? [])
      if (!found.has(loaded) && isOnlyForTests(codebase, loaded)) found.add(loaded);
  }
  return [...found].filter((path) => codebase.texts.has(path));
}
