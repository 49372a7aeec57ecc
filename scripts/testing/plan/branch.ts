import { posix } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { readCheckout } from "../../detect/checkout.ts";
import { type Codebase, wordsIn } from "../codebase.ts";
import { type Changes, findChanges } from "../coverage/judge/changes.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import { skipUnread } from "../targets/skip.ts";

/** What a branch changed, and what may feel it. */
export interface Branch extends Changes {
  /** Each unchanged source file that uses a changed one, with the first that it uses. */
  dependents: Map<string, string>;
}

/** Go and Java import a whole package, and need no import inside one, so there the names that a file uses decide. */
export async function usersOf({ importers, texts }: Codebase, path: string): Promise<string[]> {
  const importing = importers.get(path) ?? [];
  if (!/\.(go|java)$/.test(path)) return importing;
  const outline = await languageOf(path).outline({ path, text: texts.get(path) ?? "" });
  const names = outline.map(({ name }) =>
    path.endsWith(".go") ? name.replace(/^.*\./, "") : name.replace(/\..*/, ""),
  );
  const siblings = [...texts.keys()].filter(
    (other) => posix.dirname(other) === posix.dirname(path) && posix.extname(other) === posix.extname(path),
  );
  return [...new Set([...importing, ...siblings])].filter((other) => {
    const words = wordsIn(texts.get(other) ?? "");
    return other !== path && names.some((name) => words.has(name) && name !== "init");
  });
}

/** An empty `base` is the repository's main branch. */
export async function readBranch(context: Context, codebase: Codebase, base: string): Promise<Branch> {
  const name = base || readCheckout(codebase.root).defaultBranch?.value;
  if (!name) throw new Problem("The main branch is not known.", "Name it, as in `--diff main`.");
  const changes = await findChanges(context, codebase, name);
  const dependents = new Map<string, string>();
  for (const path of changes.lines.keys()) {
    const text = codebase.texts.get(path);
    if (text === undefined || isTestCode(path) || skipUnread(path, text, "") === "not product code") continue;
    for (const user of await usersOf(codebase, path))
      if (!changes.lines.has(user) && !dependents.has(user)) dependents.set(user, path);
  }
  return { ...changes, dependents };
}
