import { existsSync } from "node:fs";
import { join } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { javascript } from "../../languages/javascript/javascript.ts";
import { installedPackage } from "../installed.ts";
import { type Call, foldersAbove, packagesAbove, pickFlags, testCalls } from "../package-scripts.ts";
import type { Runner, TestFileFacts } from "../runner.ts";

const configNames = ["vitest.config", "vitest.workspace", "vite.config"].flatMap((stem) =>
  ["ts", "mts", "cts", "js", "mjs", "cjs"].map((extension) => `${stem}.${extension}`),
);
const takesValue = /^(-c|-r|--(config|root|dir|environment|mode|testTimeout|hookTimeout))$/;
const shapesTheRun = /^(-c|-r|--(config|root|dir|environment|mode|testTimeout|hookTimeout|globals|dom))$/;

/** Where the user would start vitest for this file: the nearest folder with a script for it, or with its config. */
function startingPoint({ root, path }: TestFileFacts): { folder: string; call?: Call } {
  const packages = packagesAbove(root, path);
  for (const folder of foldersAbove(path)) {
    const manifest = packages.find((each) => each.folder === folder);
    const [call] = manifest ? testCalls(manifest, /^vitest$/) : [];
    if (call || configNames.some((name) => existsSync(join(root, folder, name)))) return { folder, call };
  }
  return { folder: packages[0]?.folder ?? "." };
}

function installation(file: TestFileFacts, folder: string): string {
  const found = installedPackage(join(file.root, folder), "vitest");
  if (found) return found;
  throw new Problem(
    `${file.path} needs vitest, which is not installed.`,
    "Install the repository's packages (such as with `npm install`), then run the command again.",
  );
}

export const vitest: Runner = {
  id: "vitest",
  module: "vitest",
  owns: javascript.owns,
  traces: true,
  tracesByLine: true,
  rereads: true,
  reusesProcess: true,
  isSetUpFor({ root, path }) {
    const packages = packagesAbove(root, path);
    const decisive = packages.find((each) => testCalls(each, /^(vitest|jest|mocha|ava|--test)$/).length > 0);
    if (decisive) return testCalls(decisive, /^vitest$/).length > 0;
    return packages.some(({ dependencies, devDependencies }) => dependencies.vitest ?? devDependencies.vitest);
  },
  launch(file, runtime) {
    const { folder, call } = startingPoint(file);
    const flags = pickFlags(call?.args ?? [], shapesTheRun, takesValue);
    const args = [join(runtime, "vitest-driver.mjs"), installation(file, folder), ...flags];
    return { folder, command: process.execPath, args, env: call?.env ?? {} };
  },
  suite(file) {
    const { folder, call } = startingPoint(file);
    const args = [
      join(installation(file, folder), "vitest.mjs"),
      "run",
      ...pickFlags(call?.args ?? [], shapesTheRun, takesValue),
    ];
    return { folder, command: process.execPath, args, env: call?.env ?? {} };
  },
};
