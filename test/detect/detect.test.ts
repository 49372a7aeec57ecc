import { rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exec } from "../../scripts/core/process.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { call, runHelper } from "../support/helper.ts";
import { makeFolder, makeRepository, snapshot, write } from "../support/repository.ts";

const manifest = '{\n  "scripts": { "test": "jest" }\n}\n';
const detectIn = async (folder: string) => (await call(plugin, folder, ["detect", "--json"])).json();

test("an empty folder is all unknown", async () => {
  expect(await detectIn(makeFolder())).toEqual({
    language: null,
    packageManager: null,
    testFramework: null,
    frameworks: [],
    monorepo: false,
    packages: [],
    languages: [],
    frameworkDetails: [],
    projectType: null,
    devPort: null,
    layout: { source: [], tests: [] },
    defaultBranch: null,
    codeHost: null,
    repositories: [],
    sources: {},
    commands: { test: null, lint: null, typecheck: null, format: null, build: null, dev: null },
    warnings: [],
  });
});

test("from a subfolder it runs git alone, writes nothing, and skips ignored and deleted manifests", async () => {
  const root = makeRepository({ "package.json": manifest, "src/a.ts": "", "gone/go.mod": "", ".gitignore": "out\n" });
  write(root, { "out/package.json": manifest });
  rmSync(join(root, "gone"), { recursive: true });
  const before = snapshot(root);
  const started: string[] = [];
  const found = await call(plugin, join(root, "src"), ["detect", "--json"], {
    exec(command, ...rest) {
      started.push(command);
      return exec(command, ...rest);
    },
  });
  expect(found.json()).toMatchObject({ language: "typescript", packages: [], commands: { test: "npm test" } });
  expect(started).toEqual(["git"]);
  expect(snapshot(root)).toEqual(before);
});

test.each([
  ["package.json", '{\n  "a": 1\n  "b": 2\n}', "package.json:3 is malformed"],
  ["package.json", "[]", "package.json:1 is malformed"],
  ["pyproject.toml", "[a]\nb = = 1\n", "pyproject.toml:2 is malformed"],
  ["pnpm-workspace.yaml", "packages: [a\n", "pnpm-workspace.yaml:1 is malformed"],
  ["pom.xml", "<project>\n<a></project>", "pom.xml:2 is malformed"],
  ["deno.jsonc", "{\n// a\n,", "deno.jsonc:3 is malformed"],
  ["composer.json", "{", "composer.json:1 is malformed"],
  [".github/workflows/ci.yml", "run: [", "ci.yml:1 is malformed"],
  ["Cargo.toml", "\0\0\0", "Cargo.toml is binary"],
])("a broken %s is a warning", async (name, text, warning) => {
  const found = await detectIn(makeFolder({ "go.mod": "module a", "a.go": "", [name]: text }));
  expect(found).toMatchObject({ commands: { test: "go test ./..." }, warnings: [expect.stringContaining(warning)] });
});

test("a manifest that Windows saved reads the same", async () => {
  const saved = Buffer.from(`\ufeff${manifest.replaceAll("\n", "\r\n")}`, "utf16le");
  expect((await detectIn(makeFolder({ "package.json": saved }))).commands.test).toBe("npm test");
});

test("the built helper loads no package for a plain Node project", async () => {
  const refuse = `import { isBuiltin } from "node:module";
  export const resolve = (name, context, next) => {
    if (!/^(\\.|file:)/.test(name) && !isBuiltin(name)) throw new Error("loaded " + name);
    return next(name, context);
  };`;
  const root = makeFolder({
    "package.json": manifest,
    "refuse.mjs": refuse,
    // A loader sees imports only, and the one-file build requires its packages.
    "refuse.cjs": `const Module = require("node:module");
    const load = Module._load;
    Module._load = (name, ...rest) => {
      if (/^[\\w@][^:]*$/.test(name) && !Module.isBuiltin(name)) throw new Error("loaded " + name);
      return load(name, ...rest);
    };`,
    "pnpm-workspace.yaml": "packages:\n  - a/*\n",
    ".github/workflows/ci.yml": "jobs:\n  a:\n    steps:\n      - run: pnpm test\n",
  });
  const env = { NODE_OPTIONS: "--no-warnings --loader ./refuse.mjs --require ./refuse.cjs" };
  expect((await runHelper("repo", root, ["detect"], { env })).stdout).toContain("npm test");
  write(root, { "Cargo.toml": "" });
  expect((await runHelper("repo", root, ["detect"], { env })).stderr).toContain("loaded smol-toml");
});
