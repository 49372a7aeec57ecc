import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { type Codebase, factsOf } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { findLanguage, languageOf } from "../languages/languages.ts";
import { findRunner } from "../runners/runners.ts";
import type { Contents } from "./copy.ts";
import { digest } from "./notebook.ts";

const isTestFile = (path: string): boolean => findLanguage(path)?.isTestFile(path) ?? false;

/** The folders whose time changes when a package is installed. */
function packageFolders(root: string, { packages, links }: Contents): string[] {
  const inEnvironments = links
    .filter((folder) => existsSync(join(root, folder, "pyvenv.cfg")) && existsSync(join(root, folder, "lib")))
    .flatMap((folder) =>
      ["", ...readdirSync(join(root, folder, "lib"))].map((name) => join(folder, "lib", name, "site-packages")),
    );
  return [...packages, ...inEnvironments].map((folder) => join(root, folder)).filter((path) => existsSync(path));
}

/** A digest of the helper, the installed packages and the files that `counts`: source by its text, the rest by size and time. */
export function digestOfFiles(
  context: Context,
  { root, texts }: Codebase,
  contents: Contents,
  counts: (path: string) => boolean,
): string {
  const files = [...contents.files].filter(([path]) => counts(path) && !path.startsWith(".groundwork/"));
  return digest(
    process.version,
    readFileSync(join(context.assets, "groundwork.mjs"), "utf8"),
    ...packageFolders(root, contents).map((folder) => String(statSync(folder).mtimeMs)),
    files.map(([path, stamp]) => `${path} ${texts.has(path) ? digest(texts.get(path) ?? "") : stamp}`).join("\0"),
  );
}

/**
 * Gives a digest of all that a test file's results depend on, but for the file itself. `source` is the target without
 * any tests of its own. Of the other test files only those count that it loads, so writers of other files disturb nothing.
 */
export function worldFinder(
  context: Context,
  codebase: Codebase,
  contents: Contents,
  source: SourceFile,
): (path: string) => string {
  const { texts } = codebase;
  const known = new Map<string, string>();
  const withoutFile = new Map<string, string>();
  return (path) => {
    const own = isTestFile(path) ? source.path : path;
    const counts = (each: string): boolean => each !== own && each !== source.path && !isTestFile(each);
    if (!withoutFile.has(own)) withoutFile.set(own, digestOfFiles(context, codebase, contents, counts));
    if (!known.has(path)) {
      const loaded = new Set([path]);
      for (const from of loaded) {
        for (const specifier of languageOf(from).specifiers(texts.get(from) ?? ""))
          for (const each of codebase.resolve(from, specifier).filter(isTestFile)) loaded.add(each);
      }
      const helpers = [...loaded].slice(1).map((each) => texts.get(each) ?? "");
      const facts = factsOf(codebase, { path, text: texts.get(path) ?? "" });
      const installed = findRunner(facts)?.installed?.(facts, context.env) ?? "";
      known.set(path, digest(withoutFile.get(own) ?? "", installed, source.text, ...helpers));
    }
    return known.get(path) ?? "";
  };
}
