import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { Context } from "../../core/context.ts";
import { runGit } from "../../core/git.ts";
import { findRepository } from "../../core/repository.ts";
import type { Mention } from "./mentions.ts";

const mostCommits = 5000;
const placeholder =
  /(^|[/_.-])(foo|bar|baz|x{3,}|y{3,}|n{3,}|my|your|some|example|name|path\/to)([/_.A-Z-]|$)|(^|\/)(My|Your|Foo|Xxx)|[A-Z]\w*Name\b|\.\.\.|YYYY|\bX\b/;

/** The paths that a mention may stand for, each without its line number or anchor. */
export function pathsIn({ form, text }: Mention): string[] {
  const words = text.split(/\s+/);
  // In a command, only the file that is run must exist. Any other may be its output.
  const run = words.filter((word, at) =>
    at === 0 ? word.startsWith("./") : /^(node|tsx|python3?|bash|sh|ruby|pytest|source)$/.test(words[at - 1] ?? ""),
  );
  const named = form === "link" || (form !== "shell" && words.length === 1) ? [text] : run;
  return named
    .map((path) => path.replace(/(::.*|:\d[\d:,-]*|[#?].*)$/, ""))
    .filter((path) => /^[\p{L}\d_.][\p{L}\d_./ +-]*$/u.test(path) && /\w/.test(path) && !placeholder.test(path))
    .filter((path) => form === "link" || /\/|\.[a-z]\w*$/i.test(path));
}

/** Every file and folder of a list, under each of its endings, as a guide often leaves the leading folders out. */
export function endingsOf(files: string[]): Set<string> {
  const endings = new Set<string>();
  const seen = new Set<string>();
  for (const file of files) {
    for (let path = file; path !== "." && !seen.has(path); path = posix.dirname(path)) {
      seen.add(path);
      const parts = path.split("/");
      for (const at of parts.keys()) {
        const ending = parts.slice(at).join("/");
        // An import leaves the extension out, or spells TypeScript's as .js.
        endings
          .add(ending)
          .add(ending.replace(/(?<=[^/])\.\w+$/, ""))
          .add(ending.replace(/\.([cm]?)tsx?$/, ".$1js").replace(/^(?!\.)/, "./"));
      }
    }
  }
  return endings;
}

/** Files that git has seen go, in the work tree or in recent history. A shallow clone knows of fewer. */
export async function deletedFiles(context: Context, root: string): Promise<string[]> {
  if (!findRepository(root).gitDir) return [];
  // A partial clone would otherwise fetch what it lacks.
  const offline = { ...context, env: { ...context.env, GIT_NO_LAZY_FETCH: "1" } };
  const deleted = ["-z", "--name-only", "--no-renames", "--diff-filter=D", "--no-ext-diff"];
  const lists = await Promise.all([
    runGit(offline, root, ["diff", ...deleted, "HEAD", "--"]),
    runGit(offline, root, ["log", ...deleted, "--format=", "--no-show-signature", `--max-count=${mostCommits}`]),
  ]).catch(() => []);
  return lists.flatMap(({ stdout }) => stdout.toString().split("\0")).filter(Boolean);
}

/** Where a path may lead from a guide: from the guide's folder, or from the root. Null if it may leave the repository. */
export function placesOf(guide: string, path: string): string[] | null {
  const beside = posix.join(posix.dirname(guide), path);
  if (beside.startsWith("..")) return null;
  return [...new Set([beside, posix.join(path)])]
    .filter((each) => !each.startsWith(".."))
    .map((each) => each.replace(/\/$/, ""));
}

export const isOnDisk = (root: string, path: string): boolean => existsSync(join(root, path));
