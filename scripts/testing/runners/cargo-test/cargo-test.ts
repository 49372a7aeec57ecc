import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import type { Environment } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { fromRoot } from "../../../core/repository.ts";
import type { Runner } from "../runner.ts";
import { packageFolderOf } from "./cargo.ts";

function isInstalled(env: Environment): boolean {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter);
  return folders.some((folder) => ["cargo", "cargo.exe"].some((name) => existsSync(join(folder, name))));
}

export const cargoTest: Runner = {
  id: "cargo-test",
  module: "cargo test",
  owns: (path) => path.endsWith(".rs"),
  isDefault: true,
  traces: false,
  reusesProcess: false,
  rereads: true,
  isSetUpFor: ({ root, path }) => packageFolderOf(root, path) !== undefined,
  launch(_file, runtime, env) {
    if (!isInstalled(env)) throw new Problem("cargo is not installed.", "Install Rust, or add it to PATH.");
    return { folder: ".", command: process.execPath, args: [join(runtime, "cargo-test-driver.mjs")], env: {} };
  },
  suite: ({ root, path }) => ({
    folder: fromRoot(root, packageFolderOf(root, path) ?? root) || ".",
    command: "cargo",
    args: ["test", "--workspace"],
    env: {},
  }),
};
