import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

/** Where the driver tells its workers that the user's vitest is installed. */
export const vitestVariable = "GROUNDWORK_VITEST";

type Exports = string | { [condition: string]: Exports };

function importTarget(entry: Exports | undefined): string | undefined {
  return typeof entry === "object" ? importTarget(entry.import ?? entry.default) : entry;
}

/** Imports from the user's own vitest, whichever version that is. Undefined when it has no such entry point. */
export async function importVitest<Module>(folder: string, subpath: string): Promise<Module | undefined> {
  const { exports } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8")) as {
    exports: Record<string, Exports>;
  };
  const target = importTarget(exports[subpath]);
  return target ? import(pathToFileURL(join(folder, target)).href) : undefined;
}
