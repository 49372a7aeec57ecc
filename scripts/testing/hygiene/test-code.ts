import { posix } from "node:path";
import type { Codebase } from "../codebase.ts";
import { isTestCode } from "../languages/languages.ts";
import { loadedFrom } from "../sources.ts";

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

/** These files, and the shared test code that they load. */
export const withSharedCode = (codebase: Codebase, ...paths: string[]): string[] =>
  loadedFrom(
    codebase,
    paths.flatMap((path) => [path, ...conftestsAbove(codebase, path)]),
  ).filter((each) => paths.includes(each) || isOnlyForTests(codebase, each));
