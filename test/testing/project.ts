import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Context } from "../../scripts/core/context.ts";
import { plugin } from "../../scripts/testing/commands.ts";
import { call } from "../support/helper.ts";
import { type Files, makeRepository, projectRoot } from "../support/repository.ts";

/** A committed package with this project's vitest and tsx installed. */
export function makeProject(files: Files, manifest: object = {}, packages = join(projectRoot, "node_modules")) {
  const root = makeRepository({
    "package.json": JSON.stringify({ type: "module", ...manifest }),
    ".gitignore": "node_modules\n",
    ...files,
  });
  symlinkSync(packages, join(root, "node_modules"));
  return root;
}

export const testing = (root: string, argv: string[], overrides?: Partial<Context>) =>
  call(plugin, root, argv, overrides);

/** The result of a call that must succeed. */
export async function result(root: string, ...argv: string[]) {
  const outcome = await testing(root, [...argv, "--json"]);
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

export const verdicts = ({ tests }) => tests.map(({ name, verdict }) => [name, verdict]);

/** The first lines of a test file in which `it`, its hooks and `assert` work alike under both runners. */
export const heads = {
  vitest: `import assert from "node:assert/strict";
import { describe, it, beforeAll as before, afterEach } from "vitest";`,
  "node:test": `import assert from "node:assert/strict";
import { describe, it, before, afterEach } from "node:test";`,
};

export const bothRunners = Object.entries(heads);
