import { copyFileSync, existsSync, mkdtempSync, rmSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context } from "../../../core/context.ts";
import { git, gitPaths, requireGit, runGit } from "../../../core/git.ts";
import { Problem } from "../../../core/problem.ts";
import type { Repository } from "../../../core/repository.ts";
import { isCode } from "./sources.ts";

export interface Changes {
  base: string;
  mergeBase: string | null;
  /** By today's path, the lines that were added or changed. Null stands for all of a file's lines. */
  lines: Map<string, Set<number> | null>;
  warnings: string[];
}

async function ask(context: Context, root: string, args: string[]): Promise<string | null> {
  const { code, stdout } = await runGit(context, root, args);
  return code === 0 ? stdout.toString().trim() : null;
}

export const commitOf = (context: Context, root: string, revision: string): Promise<string | null> =>
  ask(context, root, ["rev-parse", "--quiet", "--verify", "--end-of-options", `${revision}^{commit}`]);

const escapes: Record<string, string> = { a: "\x07", b: "\b", t: "\t", n: "\n", v: "\v", f: "\f", r: "\r" };

/** Git ends a name that has a space with a tab, and quotes one that has a control character, a quote or a backslash. */
function pathIn(header: string): string {
  const name = header.replace(/\t$/, "");
  if (!name.startsWith('"')) return name;
  const unescaped = (_: string, code: string): string =>
    code.length === 3 ? String.fromCharCode(Number.parseInt(code, 8)) : (escapes[code] ?? code);
  return name.slice(1, -1).replace(/\\([0-7]{3}|.)/g, unescaped);
}

/** Reads a diff without context lines or prefixes. A hunk's lines are skipped by count, as they can look like headers. */
export function addedLines(diff: string): Map<string, Set<number>> {
  const files = new Map<string, Set<number>>();
  let current = new Set<number>();
  let left = 0;
  for (const row of diff.split("\n")) {
    if (left > 0) {
      if (!row.startsWith("\\")) left--;
    } else if (row.startsWith("+++ ") && row !== "+++ /dev/null") {
      current = new Set();
      files.set(pathIn(row.slice(4)), current);
    } else if (row.startsWith("@@ ")) {
      const [, removed = "1", start = "0", added = "1"] = /^@@ -\d+(?:,(\d+))? \+(\d+)(?:,(\d+))?/.exec(row) ?? [];
      for (let line = 0; line < Number(added); line++) current.add(Number(start) + line);
      left = Number(removed) + Number(added);
    }
  }
  return files;
}

/** Git sees a file that was moved but not staged as a rename only when an index knows it, so a copy of the index is told. */
async function withUntracked<Result>(
  context: Context,
  { root, gitDir }: Repository,
  paths: string[],
  work: (context: Context) => Promise<Result>,
): Promise<Result> {
  if (paths.length === 0) return work(context);
  const folder = mkdtempSync(join(context.env.TMPDIR ?? tmpdir(), "groundwork-index-"));
  try {
    const [index, own, list] = [join(gitDir ?? "", "index"), join(folder, "index"), join(folder, "paths")];
    if (existsSync(index)) {
      copyFileSync(index, own);
      // Git rereads a file that is as new as the index, and a later time here would hide an edit from that second.
      utimesSync(own, context.now(), statSync(index).mtime);
    }
    writeFileSync(list, paths.join("\0"));
    const told = { ...context, env: { ...context.env, GIT_INDEX_FILE: own } };
    await runGit(told, root, ["add", "--intent-to-add", `--pathspec-from-file=${list}`, "--pathspec-file-nul"]);
    return await work(told);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function findStart(
  context: Context,
  root: string,
  base: string,
  flag: string,
): Promise<Pick<Changes, "mergeBase" | "warnings"> & { start: string }> {
  for (const name of [base, `origin/${base}`]) {
    const mergeBase = await ask(context, root, ["merge-base", "--end-of-options", name, "HEAD"]);
    if (mergeBase) return { start: mergeBase, mergeBase, warnings: [] };
  }
  const commit = (await commitOf(context, root, base)) ?? (await commitOf(context, root, `origin/${base}`));
  const isShallow = (await ask(context, root, ["rev-parse", "--is-shallow-repository"])) === "true";
  const deepen = "`git fetch --unshallow` (in GitHub Actions, `fetch-depth: 0`)";
  if (!commit)
    throw new Problem(
      `git does not know "${base}".`,
      isShallow ? `This clone is shallow. Fetch that branch, with ${deepen}.` : `Give ${flag} a branch, tag or commit.`,
    );
  if (!isShallow)
    throw new Problem(
      `${base} and HEAD have no commit in common.`,
      `Give ${flag} the branch that this one started from.`,
    );
  const warning = `This shallow clone lacks the merge base, so the change is taken against ${base} itself, and may hold lines that are not yours. For the exact change, run ${deepen}.`;
  return { start: commit, mergeBase: null, warnings: [warning] };
}

/** All that differs in the work tree from the merge base: committed, staged, unstaged and untracked. */
export async function findChanges(
  context: Context,
  repository: Repository,
  base: string,
  flag = "--diff",
): Promise<Changes> {
  requireGit(repository);
  const { root } = repository;
  const [{ start, ...rest }, untracked] = await Promise.all([
    findStart(context, root, base, flag),
    gitPaths(context, root, ["ls-files", "--others", "--exclude-standard"]),
  ]);
  const plain = [
    "--no-color",
    "--no-ext-diff",
    "--no-textconv",
    "--no-relative",
    "--ignore-submodules",
    "--ignore-cr-at-eol",
    "--find-renames",
  ];
  const told = untracked.filter((path) => isCode(path) && !path.includes("node_modules/"));
  const diff = await withUntracked(context, repository, told, (own) =>
    git(own, root, ["diff", ...plain, "--no-prefix", "--unified=0", "--inter-hunk-context=0", start, "--"]),
  );
  const lines: Changes["lines"] = new Map(addedLines(diff));
  const renamed = new Set([...diff.matchAll(/^rename to (.*)$/gm)].map(([, path = ""]) => pathIn(path)));
  // Git gives no lines for what it takes to be binary, such as source in UTF-16.
  const binary = [...diff.matchAll(/^Binary files .* and (?!\/dev\/null)(.*) differ$/gm)].map(([, path = ""]) =>
    pathIn(path),
  );
  for (const path of [...untracked, ...binary]) if (!lines.has(path) && !renamed.has(path)) lines.set(path, null);
  return { base, ...rest, lines };
}
