import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { Context } from "../../core/context.ts";
import { requireGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, fromRoot, type Repository } from "../../core/repository.ts";
import { readTree } from "../../detect/files.ts";

/** The part of one repository that was asked about. */
export interface Scope {
  root: string;
  /** The way to it from the workspace, or "." where there is none. */
  repository: string;
  /** Files and folders from its root. The empty path is all of it. */
  paths: string[];
}

export const wayTo = (context: Context, { root }: Pick<Repository, "root">): string =>
  fromRoot(findRepository(context.cwd).root, root) || ".";

/** Where a typed path leads, from the current folder or else from the root. */
export function realPathOf(context: Context, typed: string): string | undefined {
  const found = [context.cwd, findRepository(context.cwd).root]
    .map((folder) => resolve(folder, typed))
    .find((path) => existsSync(path));
  return found && realpathSync(found);
}

/** Sorts paths by repository. A folder of clones stands for each of them, and no path at all for the root. */
export async function findScopes(context: Context, typed: string[]): Promise<Scope[]> {
  const scopes = new Map<string, Scope>();
  const add = (root: string, path: string): void => {
    const { paths = [] } = scopes.get(root) ?? {};
    scopes.set(root, { root, repository: wayTo(context, { root }), paths: [...paths, path] });
  };
  for (const each of typed.length > 0 ? typed : [findRepository(context.cwd).root]) {
    const path = realPathOf(context, each);
    if (!path) throw new Problem(`${each} does not exist.`, "Name a folder or a file.");
    const isFolder = statSync(path).isDirectory();
    const around = findRepository(isFolder ? path : dirname(path));
    const clones = isFolder ? [...((await readTree(context, path)).repositories?.keys() ?? [])] : [];
    if (clones.length === 0) requireGit(around);
    if (around.gitDir) add(around.root, fromRoot(around.root, path));
    for (const clone of clones) add(realpathSync(join(path, clone)), "");
  }
  return [...scopes.values()];
}
