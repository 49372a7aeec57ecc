import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { pluginNames } from "../packaging/plugins.ts";
import { builtFolder, builtRoot } from "../support/helper.ts";
import { makeFolder } from "../support/repository.ts";
import { claude } from "./harness/claude.ts";

test("the marketplace, and each plugin that offers something, pass strict validation", async () => {
  const home = makeFolder();
  const offered = pluginNames.filter((name) => name === "groundwork" || existsSync(join(builtFolder(name), "skills")));
  expect(offered).toEqual(expect.arrayContaining(["groundwork", "journal"]));
  for (const target of [[builtRoot()], ...offered.map((plugin) => ["--profile", "directory", builtFolder(plugin)])]) {
    const { code, stdout, stderr } = await claude(home, home, ["plugin", "validate", "--strict", ...target]);
    expect(code, stdout + stderr).toBe(0);
  }
});
