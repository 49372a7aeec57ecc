import type { Context } from "../../core/context.ts";
import { runGit } from "../../core/git.ts";
import { findRepository } from "../../core/repository.ts";

const batch = 200;

/** Those of these paths that git ignores, whether or not they exist. None outside git, or without it. */
export async function ignoredAmong(context: Context, root: string, paths: string[]): Promise<Set<string>> {
  const ignored = new Set<string>();
  if (!findRepository(root).gitDir) return ignored;
  for (let at = 0; at < paths.length; at += batch) {
    // `check-ignore` refuses to run with literal pathspecs switched on.
    const args = ["--no-literal-pathspecs", "check-ignore", "--", ...paths.slice(at, at + batch)];
    const finished = await runGit(context, root, args).catch(() => null);
    for (const line of finished?.stdout.toString().split("\n") ?? []) ignored.add(line);
  }
  return ignored;
}
