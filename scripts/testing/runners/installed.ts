import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "../../core/problem.ts";
import { ancestors } from "../../core/repository.ts";

/** The real folder of an npm package as Node would find it from `folder`, or null. */
export function installedPackage(folder: string, name: string): string | null {
  const found = ancestors(folder)
    .map((each) => join(each, "node_modules", name))
    .find((path) => existsSync(join(path, "package.json")));
  return found ? realpathSync(found) : null;
}

/** The same for the runner that a test file needs. `folder` is from the root. */
export function installedRunner({ root, path }: { root: string; path: string }, folder: string, name: string): string {
  const found = installedPackage(join(root, folder), name);
  if (found) return found;
  throw new Problem(
    `${path} needs ${name}, which is not installed.`,
    "Install the repository's packages (such as with `npm install`), then run the command again.",
  );
}
