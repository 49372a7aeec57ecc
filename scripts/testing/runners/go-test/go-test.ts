import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import type { Environment } from "../../../core/context.ts";
import { go } from "../../languages/go/go.ts";
import type { Runner, TestFileFacts } from "../runner.ts";
import { repositoryTags } from "./tags.ts";
import { flagsFor, noDownload, tagsFor } from "./toolchain.ts";

/** A tag often keeps tests from running unasked, so a file's own are set only while it is being worked on. */
function ownTags({ root, path, text }: TestFileFacts, env: Environment): string[] {
  const tags = tagsFor(text);
  const args = ["--no-optional-locks", "--literal-pathspecs", "status", "--porcelain", "--", path];
  return tags.length > 0 && spawnSync("git", args, { cwd: root, env }).stdout?.length ? tags : [];
}

function moduleAbove(root: string, path: string): string {
  const folder = posix.dirname(path);
  return folder === "." || existsSync(join(root, folder, "go.mod")) ? folder : moduleAbove(root, folder);
}

export const goTest: Runner = {
  id: "go-test",
  module: "testing",
  owns: go.owns,
  isDefault: true,
  traces: false,
  reusesProcess: false,
  rereads: true,
  isSetUpFor: () => true,
  launch(file, runtime, env) {
    const settings = { tags: repositoryTags(file.root, env), ownTags: ownTags(file, env) };
    const args = [join(runtime, "go-test-driver.mjs"), JSON.stringify(settings)];
    return { folder: ".", command: process.execPath, args, env: {} };
  },
  suite: ({ root, path }, _, env) => ({
    folder: moduleAbove(root, path),
    command: "go",
    args: ["test", ...flagsFor(repositoryTags(root, env)), "./..."],
    env: noDownload(env),
  }),
};
