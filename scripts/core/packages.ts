import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Context } from "./context.ts";
import { withLock } from "./lock.ts";
import { asProblem, Problem } from "./problem.ts";
import { ancestors } from "./repository.ts";

interface Manifest {
  version?: string;
  dependencies?: Record<string, string>;
}

const readManifest = (path: string): Manifest => JSON.parse(readFileSync(path, "utf8"));

/** The plugin's packages that Node would not find, or would find in another version. */
export function missingPackages(pluginFolder: string): string[] {
  const { dependencies = {} } = readManifest(join(pluginFolder, "package.json"));
  return Object.keys(dependencies).filter((name) => {
    const manifests = ancestors(pluginFolder).map((folder) => join(folder, "node_modules", name, "package.json"));
    const found = manifests.find((path) => existsSync(path));
    return !found || readManifest(found).version !== dependencies[name];
  });
}

/** Installs into a side folder first, so that an interrupted install never looks complete. */
async function install(context: Context, folder: string): Promise<void> {
  const draft = join(folder, ".install");
  rmSync(draft, { recursive: true, force: true });
  mkdirSync(draft);
  try {
    for (const name of ["package.json", "package-lock.json"]) copyFileSync(join(folder, name), join(draft, name));
    // Windows finds npm through a shell. `cross-spawn` is among the packages that are missing.
    const line = "npm ci --ignore-scripts --no-audit --no-fund --fetch-retries=0";
    const { code, stderr } = await context.exec(line, [], {
      cwd: draft,
      env: context.env,
      deadlineMs: 80_000,
      shell: true,
    });
    const cause = stderr.toString().match(/^(?!npm (warn|notice)).*\S/im)?.[0];
    if (code !== 0) throw new Problem(cause ?? "npm did not finish", "");
    rmSync(join(folder, "node_modules"), { recursive: true, force: true });
    renameSync(join(draft, "node_modules"), join(folder, "node_modules"));
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** Claude Code skips the package install for a marketplace added by path, and goes on when it fails. */
export async function ensurePackages(context: Context, notify: (notice: string) => void): Promise<void> {
  const folder = dirname(context.assets);
  const missing = missingPackages(folder);
  if (missing.length === 0) return;
  try {
    await withLock(join(folder, ".install.lock"), async () => {
      if (missingPackages(folder).length === 0) return;
      notify(`Installing Groundwork's packages in ${folder}. This happens once.`);
      await install(context, folder);
    });
  } catch (error) {
    throw new Problem(
      `Groundwork needs ${missing.join(", ")} and could not install them: ${asProblem(error).message}`,
      `With the npm registry in reach, run \`npm ci --ignore-scripts\` in ${folder}.`,
    );
  }
}
