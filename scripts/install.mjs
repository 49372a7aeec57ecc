// Runs before any package is there, so it is plain JavaScript and imports only from Node.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, resolve } from "node:path";

const root = resolve(import.meta.dirname, "..");

function readJson(...path) {
  try {
    return JSON.parse(readFileSync(join(root, ...path), "utf8"));
  } catch {
    return undefined;
  }
}

/** npm writes its own copy of the lockfile last, so an interrupted install does not look complete. */
function isInstalled() {
  const wanted = readJson("package-lock.json")?.packages;
  const installed = readJson("node_modules/.package-lock.json")?.packages;
  if (!wanted || !installed) return false;
  // npm leaves out an optional package that is for another platform.
  const expected = Object.keys(wanted).filter((path) => path && (installed[path] || !wanted[path].optional));
  return expected.every((path) => readJson(path, "package.json")?.version === wanted[path].version);
}

if (!isInstalled()) {
  console.error("Installing the packages in package-lock.json.");
  // Windows finds npm only through a shell. Its output goes to stderr, to keep the next command's output clean.
  const line = "npm ci --include=dev --include=optional --ignore-scripts --no-audit --no-fund";
  if (spawnSync(line, { cwd: root, shell: true, stdio: ["ignore", 2, 2] }).status !== 0) {
    console.error("The packages could not be installed. Mend what npm reports above, then run the command again.");
    process.exitCode = 2;
  }
}
