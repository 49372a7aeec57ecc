import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { configPath, localConfigPath } from "../../scripts/core/config.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { checkNode } from "../../scripts/repo/doctor/command.ts";
import { call, copyPlugin, runNode } from "../support/helper.ts";
import { makeFolder, makeRepository } from "../support/repository.ts";
import { gw } from "./setup.ts";

const statuses = ({ checks }) => checks.map(({ name, status }) => `${name} ${status}`).join(", ");

test("finds no fault in a sound setup", async () => {
  const { code, json } = await gw(makeRepository({ [configPath]: "version: 1\n" }), "doctor", "--json");
  expect([code, statuses(json())]).toEqual([0, "node ok, git ok, packages ok, config ok"]);
});

test("works without the packages, and installs none", async () => {
  const { folder, helper } = copyPlugin("repo");
  const { code, stdout } = await runNode(makeFolder(), [helper, "doctor", "--json"]);
  expect([code, statuses(JSON.parse(stdout))]).toEqual([1, "node ok, git ok, packages fault, config not-checked"]);
  expect(stdout).toContain(`npm ci --ignore-scripts\` in ${folder}`);
  expect(readdirSync(folder)).not.toContain("node_modules");
});

test("names each fault with its remedy", async () => {
  const root = makeFolder({
    [configPath]: "commands:\n  test: 1\n",
    [localConfigPath]: "preferences:\n  plan: huge\n",
  });
  const { code, stdout } = await call(plugin, root, ["doctor"], { env: { PATH: makeFolder() } });
  expect(code).toBe(1);
  expect(stdout).toMatch(/Install git.*config.yaml:2: commands.test.*local.yaml:2: preferences.plan.*Correct/s);
  expect(() => checkNode("20.9.0")).toThrow("too old");
});
