import { readFileSync } from "node:fs";
import { join } from "node:path";

interface Locked {
  version: string;
  license?: string;
  engines?: Record<string, string>;
  dependencies?: Record<string, string>;
}

type Packages = Record<string, Locked>;

/** The lockfile entry that Node would resolve `name` to from the package at `from`. */
function locate(packages: Packages, from: string, name: string): string {
  const path = `${from && `${from}/`}node_modules/${name}`;
  if (packages[path]) return path;
  if (!from) throw new Error(`${name} is not in package-lock.json. Run npm install.`);
  return locate(packages, from.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, ""), name);
}

/** A plugin's `package.json` and `package-lock.json`: the root's, cut down to these packages and what they need. */
export function cutManifests(root: string, plugin: string, imported: string[]): Record<string, unknown> {
  const { packages } = JSON.parse(readFileSync(join(root, "package-lock.json"), "utf8")) as { packages: Packages };
  const { version, license, engines, dependencies: runtime = {} } = packages[""] as Locked;
  const stray = imported.find((name) => !runtime[name]);
  if (stray) throw new Error(`The ${plugin} plugin imports ${stray}, which is not under "dependencies".`);

  const needed = new Set(imported.map((name) => locate(packages, "", name)));
  for (const path of needed) {
    for (const name of Object.keys(packages[path]?.dependencies ?? {})) needed.add(locate(packages, path, name));
  }
  const name = `groundwork-${plugin}`;
  const dependencies = Object.fromEntries(imported.map((each) => [each, runtime[each]]));
  const kept = Object.fromEntries([...needed].sort().map((path) => [path, packages[path]]));
  const self = { name, version, license, dependencies, engines };
  return {
    "package.json": { ...self, private: true, type: "module" },
    "package-lock.json": { name, version, lockfileVersion: 3, requires: true, packages: { "": self, ...kept } },
  };
}
