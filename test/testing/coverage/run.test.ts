import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { listFiles } from "../../../scripts/core/git.ts";
import { exec } from "../../../scripts/core/process.ts";
import { findRepository } from "../../../scripts/core/repository.ts";
import { runTools } from "../../../scripts/testing/coverage/run/run.ts";
import { makeContext } from "../../support/helper.ts";
import { type Files, git, makeRepository, write } from "../../support/repository.ts";

async function run(root: string, options = {}, overrides = {}) {
  const context = makeContext("testing", root, overrides);
  const repository = { ...findRepository(root), files: await listFiles(context, root) };
  return runTools(context, repository, { within: null, budget: 100, fresh: false, ...options });
}

const inFolder = (folder: string, files: Files) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

const nodePackage = (body = "", script = "node --test") => ({
  "package.json": JSON.stringify({ scripts: { test: script } }),
  "sum.js": "module.exports = (a, b) => a + b;\n",
  "test/sum.test.js": `const sum = require("../sum.js");
require("node:test")("adds <two> & more", () => { sum(1, 2); ${body} });`,
});

test("node:test reports outside the work tree, with its script's variables and patterns", async () => {
  const script = "MODE=on node --test --watch --test-reporter dot test/*.test.js > log.txt";
  const files = nodePackage('if (process.env.MODE !== "on") throw 1;', script);
  const root = makeRepository({ ...files, "test/other.js": "throw 1;" });
  const { runs, reports, complete } = await run(root);
  expect(runs).toMatchObject([{ folder: ".", tool: "node:test", result: "passed", failingTests: [], output: null }]);
  expect(complete).toBe(true);
  expect(readFileSync(reports[0]?.path ?? "", "utf8")).toContain("SF:sum.js");
  expect(git(root, "status", "--porcelain", "--ignored")).toBe("");
});

test("a failing test is named, and still gives a report", async () => {
  const { runs, reports } = await run(makeRepository(nodePackage('throw new Error("boom")')));
  expect(runs).toMatchObject([
    { result: "failed", failingTests: ["adds <two> & more"], output: expect.stringContaining("boom") },
  ]);
  expect(reports).toHaveLength(1);
});

test.each(["", 'require("node:test").skip("later", () => {});'])("a file of %j is no pass", async (text) => {
  const { runs, reports } = await run(makeRepository({ ...nodePackage(), "test/sum.test.js": text }));
  expect(runs).toMatchObject([{ result: "broken", output: expect.stringContaining("No test ran.") }]);
  expect(reports).toEqual([]);
});

/** Real runs on a clock of its own, where each package takes the given seconds. */
function timed(seconds: Record<string, number>) {
  const started: string[] = [];
  let time = 0;
  const timedExec: typeof exec = async (command, args, options) => {
    if (command !== process.execPath) return exec(command, args, options);
    const name = options.cwd.at(-1) ?? "";
    const needs = (seconds[name] ?? 0) * 1000;
    started.push(name);
    time += Math.min(needs, options.deadlineMs);
    return exec(command, args, { ...options, deadlineMs: needs > options.deadlineMs ? 0 : 60_000 });
  };
  const root = makeRepository(Object.assign({}, ...Object.keys(seconds).map((name) => inFolder(name, nodePackage()))));
  const again = async (options = {}) => {
    started.length = 0;
    return { ...(await run(root, options, { exec: timedExec, now: () => new Date(time) })), started };
  };
  return { root, again };
}

test("the next call runs only the rest, and the one after a complete call runs afresh", async () => {
  const { again } = timed({ a: 60, b: 60 });
  expect(await again()).toMatchObject({ complete: false, runs: [{ result: "passed" }, { result: "unfinished" }] });
  const second = await again();
  expect(second).toMatchObject({ complete: true, started: ["b"], reports: [{ base: "a" }, { base: "b" }] });
  expect(second.reports.map(({ path }) => existsSync(path))).toEqual([true, true]);
  expect(await again({ within: ["a"] })).toMatchObject({ started: ["a"] });
  expect(second.reports.map(({ path }) => existsSync(path))).toEqual([false, false]);
});

test("a saved run is dropped when its source changes, or on request", async () => {
  const { root, again } = timed({ a: 100, b: 1 });
  expect(await again()).toMatchObject({ started: ["a"], complete: false });
  write(root, { "a/sum.js": "module.exports = () => 3;\n" });
  expect(await again()).toMatchObject({ started: ["a"], complete: false });
  expect(await again({ fresh: true })).toMatchObject({ started: ["a"], complete: false });
});

test("a package that outlasts the budget says so, and does not hold the others up", async () => {
  const { again } = timed({ a: 200, b: 1 });
  const tooLong = { result: "unfinished", output: expect.stringContaining("Raise --budget") };
  expect((await again()).runs).toMatchObject([tooLong, { result: "unfinished" }]);
  expect((await again()).runs).toMatchObject([tooLong, { result: "passed" }]);
  expect(await again({ budget: 300 })).toMatchObject({ complete: true, started: ["a"] });
});

/** With nothing on the PATH but git, every package that would run is missing its tool, or says what it would run. */
async function planned(files: Files, within: string[] | null = null) {
  const nothingThere: typeof exec = (command, args, options) =>
    exec(command === "git" ? command : "no-such-program", args, options);
  const { runs, missing } = await run(makeRepository(files), { within }, { exec: nothingThere });
  return [...missing, ...runs];
}

const manifest = (script: string, more = {}) => ({
  "package.json": JSON.stringify({ scripts: { test: script }, ...more }),
  "a.test.js": "",
});
const hasVitest = { "node_modules/vitest/package.json": '{"version":"3.2.4","bin":{"vitest":"vitest.mjs"}}' };
const pytest = { "pyproject.toml": "[tool.pytest.ini_options]\n", "test_a.py": "" };
const xunit = '<Project><PackageReference Include="xunit" /></Project>';

test.each([
  [{ ...manifest("vitest"), ...hasVitest }, "npm install --save-dev @vitest/coverage-v8@3.2.4"],
  [
    { ...manifest("vitest --coverage.provider istanbul"), ...hasVitest, "yarn.lock": "" },
    "yarn add --dev @vitest/coverage-istanbul@3.2.4",
  ],
  [
    { ...manifest("vitest"), ...hasVitest, "pnpm-workspace.yaml": "packages: [a]" },
    "pnpm add --save-dev -w @vitest/coverage-v8@3.2.4",
  ],
  [
    manifest("vitest", { devDependencies: { vitest: "^2.1.0" } }),
    "npm install --save-dev '@vitest/coverage-v8@^2.1.0'",
  ],
  [manifest("vitest", { devDependencies: { vitest: "2", "@vitest/coverage-v8": "2" } }), "npm install"],
  [inFolder("my app", { ...manifest("jest"), "bun.lock": "" }), "cd 'my app' && bun add --dev jest"],
  [manifest("mocha"), "npm install --save-dev c8"],
  [manifest("nyc mocha"), "npm install --save-dev nyc"],
  [pytest, "python3 -m pip install pytest pytest-cov"],
  [{ "test_a.py": "import unittest\n" }, "python3 -m pip install coverage"],
  [{ ...pytest, "uv.lock": "" }, "uv add --dev pytest pytest-cov"],
  [{ ...pytest, "poetry.lock": "" }, "poetry add --group dev pytest pytest-cov"],
  [{ "pyproject.toml": '[dependency-groups]\ndev = ["pytest", "pytest-cov"]', "uv.lock": "" }, "uv sync"],
  [{ "Cargo.toml": "[package]" }, "cargo install cargo-llvm-cov --locked && rustup component add llvm-tools-preview"],
  [
    { "App.sln": "", "Tests/Tests.csproj": xunit, "Tests/A.cs": "" },
    "dotnet add Tests/Tests.csproj package coverlet.collector",
  ],
  [{ Gemfile: 'gem "rspec"', ".rspec": "" }, "bundle add simplecov --group test"],
  [{ "CMakeLists.txt": "project(a)\nenable_testing()" }, "pipx install gcovr"],
  [
    {
      "build.gradle": "",
      gradlew: "",
      "gradle/wrapper/gradle-wrapper.properties": "distributionUrl=x/gradle-8.5-bin.zip",
    },
    "./gradlew testClasses",
  ],
])("the install command %# is exact", async (files, install) => {
  expect(await planned(files)).toMatchObject([{ install }]);
});

const members = { ...inFolder("packages/a", manifest("vitest")), ...inFolder("packages/b", manifest("vitest")) };
const workspace = (script: string) => ({
  "package.json": JSON.stringify({ workspaces: ["packages/*"], scripts: { test: script } }),
  ...members,
});
const goModule = { "go.mod": "module a", "a_test.go": "" };
const crate = { "Cargo.toml": "[package]", "src/lib.rs": "" };

test.each([
  ["each package", workspace("npm test --workspaces"), null, ["packages/a", "packages/b"]],
  [
    "no root that only hands on",
    { ...workspace("turbo test"), "test/setup.js": "" },
    null,
    ["packages/a", "packages/b"],
  ],
  ["node:test without a manifest", { "a.test.mjs": 'import "node:test";' }, null, ["."]],
  ["nothing where no tool fits", { "mix.exs": "", "test/a_test.exs": "" }, null, []],
  ["no root without tests", workspace("vitest"), null, ["packages/a", "packages/b"]],
  ["a root that lists projects", { ...workspace("vitest"), "vitest.config.js": "projects: []" }, ["packages/a"], ["."]],
  [
    "a root for a package without a script",
    { ...workspace("vitest"), "packages/b/package.json": "{}" },
    null,
    [".", "packages/a"],
  ],
  ["the package of a file", workspace("vitest"), ["packages/b/a.test.js", "README.md"], ["packages/b"]],
  ["the package of a manifest", workspace("vitest"), ["packages/b/package.json"], ["packages/b"]],
  ["the packages in a folder", { ...workspace("vitest"), ...goModule }, ["packages"], ["packages/a", "packages/b"]],
  [
    "each Go module",
    { "go.work": "use (\n./a\n./b\n)", ...inFolder("a", goModule), ...inFolder("b", goModule) },
    null,
    ["a", "b"],
  ],
  ["a Cargo workspace once", { "Cargo.toml": '[workspace]\nmembers = ["a"]', ...inFolder("a", crate) }, null, ["."]],
  [
    "a Gradle build once",
    { "settings.gradle": 'include "a"', "a/build.gradle": "", "a/src/test/A.java": "" },
    null,
    ["."],
  ],
])("it runs %s", async (_, files, within, folders) => {
  expect((await planned(files, within)).map(({ folder }) => folder)).toEqual(folders);
});

test("under Plug'n'Play, yarn starts the tool", async () => {
  const files = { ...manifest("jest", { devDependencies: { jest: "30" } }), "yarn.lock": "", ".pnp.cjs": "" };
  expect(await planned(files)).toMatchObject([{ command: expect.stringMatching(/^yarn run --binaries-only jest /) }]);
});

test.each([
  [{ "mix.exs": "", "test/a_test.exs": "" }, 'No known coverage tool runs the exunit tests in "."'],
  [{ "pyproject.toml": "[project" }, "pyproject.toml:1 is malformed"],
])("what cannot be run is said", async (files, warning) => {
  expect(await run(makeRepository(files))).toMatchObject({ runs: [], warnings: [expect.stringContaining(warning)] });
});

test("a toolchain that is not there is named", async () => {
  expect(await planned(goModule)).toMatchObject([{ result: "broken", output: "go is not on the PATH." }]);
});
