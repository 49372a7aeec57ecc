import { existsSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { ancestors } from "../../core/repository.ts";

/** The real folder of an npm package as Node would find it from `folder`, or null. */
export function installedPackage(folder: string, name: string): string | null {
  const found = ancestors(folder)
    .map((each) => join(each, "node_modules", name))
    .find((path) => existsSync(join(path, "package.json")));
  return found ? realpathSync(found) : null;
}
