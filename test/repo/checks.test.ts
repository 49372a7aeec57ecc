import { rmSync, symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { findOnPath } from "../../scripts/repo/checks/programs.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { call } from "../support/helper.ts";
import { cleanEnv, commitAll, git, makeFolder, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { checksIn, configPath, installScript } from "./checks.ts";

/** Only git and the named programs are on this PATH, so the machine's own tools play no part. */
function pathWith(...programs: string[]) {
  const folder = makeFolder();
  symlinkSync(findOnPath(cleanEnv, folder, "git"), join(folder, "git"));
  for (const name of programs) installScript(folder, name);
  return { env: { ...cleanEnv, PATH: [folder, "."].join(delimiter) } };
}
const bare = pathWith();
const checks = async (root: string, given = bare) =>
  (await call(plugin, root, ["checks", "--apply", "--json"], given)).json();
const manifest = (...names: string[]) =>
  JSON.stringify({ devDependencies: Object.fromEntries(names.map((name) => [name, "1"])) });

function project(files: Record<string, string>, ...installed: string[]) {
  const root = makeRepository({ ".gitignore": "node_modules\n.venv\n", ...files });
  for (const path of installed) installScript(root, path, "touch ran");
  return root;
}
const web = { "package.json": manifest("prettier", "eslint"), "eslint.config.js": "", "a.ts": "", "q.sql": "" };
const bins = ["node_modules/.bin/prettier", "node_modules/.bin/eslint"];

test("a preview runs nothing, an apply is undone to the byte, and a second one changes nothing", async () => {
  const root = project({ ...web, [configPath]: "# Mine\r\nversion: 1\r\n" }, ...bins, "node_modules/.bin/tsc");
  const before = snapshot(root);
  const { stdout } = await call(plugin, root, ["checks"], bare);
  expect(stdout).toContain("./node_modules/.bin/eslint $FILE");
  expect(stdout).toContain("No check: .sql (1)");
  expect(snapshot(root)).toEqual(before);

  await checks(root);
  expect(Object.keys(checksIn(root))).toEqual(["prettier", "eslint"]);
  expect(read(root, configPath)).toContain('    run: ["eslint","$FILE"]\r\n');
  expect((await checks(root)).changes).toEqual([]);
  await call(plugin, root, ["undo"]);
  expect(snapshot(root)).toEqual(before);
});

test("a tool must be both asked for and installed", async () => {
  const root = project({ "package.json": manifest("prettier"), "a.js": "" }, "node_modules/.bin/eslint", "prettier");
  expect(await checks(root)).toMatchObject({
    checks: [],
    missing: [{ program: "prettier", source: "package.json" }],
    changes: [],
  });
});

test.each([
  [{ "go.mod": "", "a.go": "" }, ["gofmt", "rustfmt"], ["gofmt"]],
  [{ "deno.json": "{}", "a.ts": "" }, ["deno"], ["deno-fmt", "deno-lint"]],
  [{ "pyproject.toml": "[tool.ruff]", "a.py": "" }, ["ruff", "black"], ["ruff-format", "ruff-check"]],
  [{ "ruff.toml": "", "requirements.txt": "black==1", "a.py": "" }, ["ruff", "black"], ["black", "ruff-check"]],
  [
    { "biome.json": "{}", "package.json": manifest("prettier"), "a.ts": "" },
    ["biome", "prettier"],
    ["biome-format", "biome-lint"],
  ],
  [{ "biome.json": '{"formatter":{"enabled":false}}', "a.ts": "" }, ["biome"], ["biome-lint"]],
  [{ "biome.json": "{}", ".prettierrc": "", "a.ts": "" }, ["biome"], ["biome-lint"]],
  [{ Gemfile: 'gem "rubocop-rails"', "a.rb": "" }, ["rubocop"], ["rubocop"]],
  [{ ".formatter.exs": "", "a.ex": "" }, ["mix"], ["mix-format"]],
  [{ "build.gradle.kts": "id('ktlint')", "a.kt": "" }, ["ktlint"], ["ktlint"]],
  [{ ".csharpierrc": "", "a.cs": "" }, ["csharpier"], ["csharpier"]],
  [{ ".swiftlint.yml": "", "a.swift": "" }, ["swiftlint", "swiftformat"], ["swiftlint"]],
  [{ "composer.json": '{"require-dev":{"laravel/pint":"1"}}', "a.php": "" }, ["pint", "php"], ["pint", "php-syntax"]],
  [
    { ".clang-format": "", "a.cpp": "", "fixtures/go.mod": "", "fixtures/a.go": "" },
    ["clang-format", "gofmt"],
    ["clang-format"],
  ],
])("finds the tools of %j", async (files, programs, names) => {
  const found = await checks(project(files), pathWith(...programs));
  expect(found.checks.map(({ name }) => name)).toEqual(names);
});

test("a package gets a check of its own only where its tool, config or edition differs", async () => {
  const files = {
    ...web,
    "plain/package.json": manifest("prettier"),
    "plain/a.ts": "",
    "app/eslint.config.js": "",
    "app/a.ts": "",
    "api/ruff.toml": "",
    "api/a.py": "",
    "Cargo.toml": '[workspace.package]\nedition = "2021"',
    "new/Cargo.toml": "edition.workspace = true",
    "new/a.rs": "",
    "old/Cargo.toml": "[package]",
    "old/a.rs": "",
  };
  const root = project(files, ...bins, "api/.venv/bin/ruff");
  await checks(root, pathWith("rustfmt"));
  const written = checksIn(root);
  expect(Object.keys(written)).toHaveLength(7);
  expect(written).toMatchObject({
    eslint: { exclude: ["app"] },
    "eslint-app": { folder: "app" },
    "ruff-check-api": { folder: "api" },
    rustfmt: { run: expect.arrayContaining(["2021"]), exclude: ["old"] },
    "rustfmt-old": { run: expect.arrayContaining(["2015"]) },
  });
});

test("on a fresh clone too, checks that the user added, edited or deleted stay so", async () => {
  const origin = project({ ...web, ".stylelintrc": "", "a.css": "" }, ...bins, "node_modules/.bin/stylelint");
  await checks(origin);
  const mine = read(origin, configPath)
    .replace('["eslint",', '["eslint", "--fix",')
    .replace(/ {2}stylelint:\n( {4}.*\n)+/, "  sql: {extensions: [.sql], run: [sqlfluff, $FILE]} # Mine\n");
  write(origin, { [configPath]: mine });
  commitAll(origin);
  const root = makeFolder();
  git(root, "clone", "-q", origin, ".");
  expect((await checks(root)).changes).toEqual([]);

  for (const path of [...bins, "node_modules/.bin/stylelint"]) installScript(root, path);
  expect(await checks(root)).toMatchObject({
    changes: [],
    kept: [
      { name: "eslint", why: "edited" },
      { name: "stylelint", why: "deleted" },
    ],
  });

  write(root, { "package.json": manifest() });
  rmSync(join(root, "node_modules"), { recursive: true });
  await checks(root);
  expect(Object.keys(checksIn(root))).toEqual(["eslint", "sql"]);
  expect(read(root, configPath)).toContain("run: [sqlfluff, $FILE]} # Mine\n");
});

test.each(["prettier:", "kind: format"])("a comment after %j keeps a check whose tool is gone", async (line) => {
  const root = project(web, ...bins);
  await checks(root);
  write(root, {
    [configPath]: read(root, configPath).replace(line, `${line} # Agreed in March`),
    "package.json": "{}",
  });
  rmSync(join(root, "node_modules"), { recursive: true });
  await checks(root);
  expect(Object.keys(checksIn(root))).toEqual(["prettier"]);
});

test("a generated check follows the repository", async () => {
  const root = project(web, ...bins);
  await checks(root);
  write(root, { "app/eslint.config.js": "", "app/a.ts": "" });
  await checks(root);
  expect(checksIn(root).eslint.exclude).toEqual(["app"]);
  rmSync(join(root, "app"), { recursive: true });
  await checks(root);
  expect(checksIn(root).eslint).not.toHaveProperty("exclude");
  expect(Object.keys(checksIn(root))).toEqual(["prettier", "eslint"]);
});

test.each([[["checks", "--apply"]], [["init", "--quick", "--apply"]]])(
  "a check of the user's that %j imported is not doubled, and outlasts its file",
  async (argv) => {
    const own = { name: "eslint", command: "npx", args: ["eslint", "--quiet", "$FILE"] };
    const auto = { name: "prettier", command: "npx", args: ["prettier", "--write", "$FILE"], _auto: true };
    const checker = JSON.stringify({ environments: [{ paths: ["."], checks: { ".ts": [own, auto] } }] });
    const root = project({ ...web, ".claude/checker.json": checker }, ...bins);
    await call(plugin, root, argv, bare);
    await checks(root);
    rmSync(join(root, ".claude"), { recursive: true });
    expect((await checks(root)).changes).toEqual([]);
    expect(checksIn(root)).toEqual({
      eslint: expect.objectContaining({ run: ["npx", ...own.args] }),
      prettier: expect.objectContaining({ run: ["prettier", "--write", "--ignore-unknown", "$FILE"] }),
    });
  },
);

test.each([
  ["run: ruff check $FILE", "checks.a.run is not valid. Expected the program and its arguments as a list"],
  ["run: [a, $FILE]\n    folder: ../up", "config.yaml:5: checks.a.folder is not valid"],
])("a check with %j is refused", async (lines, message) => {
  const root = project({ [configPath]: `checks:\n  a:\n    extensions: [.py]\n    ${lines}\n` });
  expect(await call(plugin, root, ["checks", "--apply"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  });
});
