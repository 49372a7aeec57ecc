import { execFileSync } from "node:child_process";
import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNode } from "../support/helper.ts";
import { cleanEnv, makeFolder, projectRoot, read, write } from "../support/repository.ts";

const offline = { npm_config_offline: "true", npm_config_update_notifier: "false" };

/** Gives the project one dev dependency, from a tarball so that no registry is needed. */
function depend(root: string, version: string) {
  const source = makeFolder({ "package/package.json": JSON.stringify({ name: "tool", version }) });
  execFileSync("tar", ["-czf", join(root, `${version}.tgz`), "package"], { cwd: source, env: cleanEnv });
  const manifest = { name: "project", devDependencies: { tool: `file:${version}.tgz` } };
  const packages = { "": manifest, "node_modules/tool": { version, resolved: `file:${version}.tgz`, dev: true } };
  write(root, {
    "package.json": JSON.stringify(manifest),
    "package-lock.json": JSON.stringify({ lockfileVersion: 3, packages }),
  });
}

test("the install script installs when packages are missing or the lockfile changed, and only then", async () => {
  const root = makeFolder({ "scripts/install.mjs": read(projectRoot, "scripts/install.mjs") });
  const install = () => runNode(root, ["scripts/install.mjs"], { env: { ...offline, NODE_ENV: "production" } });
  const installed = () => JSON.parse(read(root, "node_modules/tool/package.json")).version;

  depend(root, "1.0.0");
  expect(await install()).toMatchObject({ code: 0, stdout: "" });
  expect(installed()).toBe("1.0.0");
  expect(await install()).toEqual({ code: 0, stdout: "", stderr: "" });

  depend(root, "2.0.0");
  await install();
  expect(installed()).toBe("2.0.0");

  rmSync(join(root, "node_modules/tool"), { recursive: true });
  await install();
  expect(existsSync(join(root, "node_modules/tool"))).toBe(true);

  rmSync(join(root, "package-lock.json"));
  expect(await install()).toMatchObject({ code: 2, stderr: expect.stringContaining("could not be installed") });
});
