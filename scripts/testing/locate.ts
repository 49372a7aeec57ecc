import { existsSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Context } from "../core/context.ts";
import { Problem } from "../core/problem.ts";
import { fromRoot, isInside, type Repository } from "../core/repository.ts";

/** A path that the user typed, from the root. It is looked for in the current folder, then at the root, as reports spell it. */
export function locate({ root }: Repository, context: Context, typed: string): string | null {
  const path = [context.cwd, root].map((folder) => resolve(folder, typed)).find((each) => existsSync(each));
  if (path === undefined) return null;
  const real = realpathSync(path);
  if (!isInside(root, real))
    throw new Problem(`${typed} is outside the repository at ${root}.`, "Name a path inside it.");
  return fromRoot(root, real);
}
