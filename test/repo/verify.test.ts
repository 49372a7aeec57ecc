import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { configPath, localConfigPath } from "../../scripts/core/config.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { hazardFinder } from "../../scripts/repo/verify/reach.ts";
import { call } from "../support/helper.ts";
import { type Files, makeFolder, makeRepository, read, write } from "../support/repository.ts";
import { edit, gw, init, manifest, result, sharedConfig } from "./setup.ts";

async function configured(commands: object, files: Files = {}) {
  const root = makeRepository({ ...files, [configPath]: `commands: ${JSON.stringify(commands)}\n` });
  await init(root);
  return root;
}

const results = ({ commands }) => Object.fromEntries(commands.map(({ role, result }) => [role, result]));

test("runs the checks only with --apply, and calls only a pass verified", async () => {
  const root = await configured({
    test: "touch ran",
    lint: "echo broken; echo TOKEN=hunter2; exit 3",
    typecheck: "no-such-program",
    format: "touch formatted",
    dev: "touch served",
  });
  const made = () => ["ran", "formatted", "served"].filter((name) => existsSync(join(root, name)));
  expect((await gw(root, "verify")).stdout).toContain("would run     test: touch ran");
  expect(made()).toEqual([]);

  const outcome = await gw(root, "verify", "--apply", "--json");
  expect([outcome.code, made()]).toEqual([1, ["ran"]]);
  expect(outcome.json().commands[1].output).toEqual(["broken", "(a line that may hold a secret)"]);
  expect(Object.values(sharedConfig(root).verified)).toEqual(["passed", "failed", "not-installed"]);
  expect(read(root, "CLAUDE.md").match(/.*verified.*/g)).toEqual(["- Test: `touch ran` (verified)"]);
  expect((await gw(root, "refresh", "--check")).code).toBe(0);

  edit(root, configPath, '"touch ran"', '"touch  ran"');
  await result(root, "refresh", "--apply");
  expect(read(root, "CLAUDE.md")).not.toContain("verified");
  await init(root, "--remove");
  expect(read(root, configPath)).not.toContain("verified");
});

test("a program that is missing behind make or npm is not installed", async () => {
  const files = { Makefile: "test:\n\tno-such-program\n", "package.json": manifest({ lint: "no-such-program" }) };
  const root = await configured({ test: "make test", lint: "npm run lint" }, files);
  expect(results(await result(root, "verify", "--apply"))).toEqual({ test: "not-installed", lint: "not-installed" });
});

test("a config that only `checks` wrote leaves the detected commands, and gets no guide", async () => {
  const config = "version: 1\ncommands:\nchecks:\n  sql: { extensions: [.sql], run: [lint, $FILE] }\n";
  const root = makeRepository({ "package.json": '{ "scripts": { "test": "node --test" } }', [configPath]: config });
  expect(results(await result(root, "verify", "--apply"))).toEqual({ test: "passed" });
  expect((await gw(root, "refresh", "--check", "--apply")).code).toBe(0);
  expect([read(root, configPath), existsSync(join(root, "CLAUDE.md"))]).toEqual([config, false]);
});

test("a command past its deadline loses its record", async () => {
  const root = await configured({ test: "test -e quick || sleep 30" }, { quick: "" });
  await gw(root, "verify", "--apply");
  rmSync(join(root, "quick"));
  expect(results(await result(root, "verify", "--apply", "--deadline", "1"))).toEqual({ test: "unfinished" });
  expect(sharedConfig(root).verified).toBeUndefined();
});

test("when time runs out, the next call goes on", async () => {
  const root = await configured({ test: "touch slow", lint: "true" });
  const now = () => new Date(existsSync(join(root, "slow")) ? 200_000 : 0);
  const first = await call(plugin, root, ["verify", "--apply", "--json"], { now });
  expect(results(first.json())).toEqual({ test: "passed", lint: "pending" });
  expect(results(await result(root, "verify", "--apply"))).toEqual({ lint: "passed" });
  expect(sharedConfig(root).verified).toEqual({ "touch slow": "passed", true: "passed" });
});

test("a personal command is recorded out of git, and a changed file is named", async () => {
  const root = await configured({ test: "false", lint: "false" }, { "a.txt": "" });
  write(root, { [localConfigPath]: "commands:\n  test: date > a.txt\n" });
  expect((await gw(root, "verify", "test", "--apply")).stdout).toContain("changed a.txt");
  expect(sharedConfig(root).verified).toBeUndefined();
  expect(read(root, localConfigPath)).toContain("verified:\n  date > a.txt: passed");
});

const scripts = (entries: object) => ({ "package.json": manifest(entries) });
const fix = "eslint . --fix";
const hazard = (command: string, files: Files) => hazardFinder(makeFolder(files), Object.keys(files))(command);

test.each<[string, Files]>([
  ["npm run lint -- --fix", {}],
  ["npm run lint", scripts({ lint: "npm run a", a: "tsc && prettier -w ." })],
  ["npm test", scripts({ test: "jest", pretest: "biome check --write" })],
  ["npm t", scripts({ test: fix })],
  ["yarn lint", scripts({ lint: 'run-p "lint:*"', "lint:js": fix })],
  ["pnpm test", scripts({ test: "pnpm unit -u", unit: "vitest run" })],
  ["npm run build", scripts({ build: "webpack --watch" })],
  ["npm run build", scripts({ build: "rollup -c -w" })],
  ["npm run typecheck", scripts({ typecheck: "tsc --noEmit -w" })],
  ["npm run build", scripts({ build: "vite build && firebase deploy" })],
  ["npm run build", scripts({ build: "vite build", postbuild: "gh-pages -d dist" })],
  ["make build", { Makefile: "build:\n\tdocker buildx build --push .\n" }],
  ["sh build.sh", { "build.sh": "hugo\naws s3 sync public s3://site\n" }],
  ["npm run lint", scripts({ lint: "vue-cli-service lint" })],
  ["pnpm -r lint", { ...scripts({}), "a/package.json": manifest({ lint: fix }) }],
  ["cd 'my app' && npm run lint", { "my app/package.json": manifest({ lint: fix }) }],
  ["npm --prefix=a run lint", { "a/package.json": manifest({ lint: fix }) }],
  [
    "turbo run test",
    { "turbo.json": '{"tasks":{"test":{"dependsOn":["^tidy"]}}}', "a/package.json": manifest({ tidy: fix }) },
  ],
  ["npm run lint", { ...scripts({ lint: "./bin/lint" }), "bin/lint": "#!/bin/sh\nblack .\n" }],
  ["node lint.js", { "lint.js": 'spawn("eslint", ["--fix"])' }],
  ["make test", { Makefile: "GO = go\ntest: fmt\n\t$(GO) test\nfmt:\n\t@$(GO) fmt ./...\n" }],
  ["make", { Makefile: "all:\n\t$(MAKE) -C a tidy\n", "a/Makefile": "tidy:\n\tgofmt -s -w .\n" }],
  ["make -f ci.mk lint", { "ci.mk": "lint:\n\tisort .\n" }],
  ["make lint", { Makefile: "lint:\n\t$(BLACK) .\nBLACK := $(shell which black)\n" }],
  ["just lint", { justfile: "lint: fmt\n  cargo clippy\nfmt:\n  cargo fmt\n" }],
  ["task lint", { "Taskfile.yml": "tasks:\n  lint:\n    cmds: [rubocop -A]\n" }],
  ["composer lint", { "composer.json": '{"scripts":{"lint":["@style"],"style":"pint"}}' }],
  ["deno task check", { "deno.jsonc": '{"tasks":{"check":"deno fmt"}} // c' }],
  [
    "hatch run lint:all",
    { "pyproject.toml": '[tool.hatch.envs.lint.scripts]\nall = ["style"]\nstyle = "ruff format"' },
  ],
  ["tox -e style", { "tox.ini": "[testenv:style]\ncommands = black .\n" }],
  ["tox", { "tox.ini": "[tox]\nenvlist = py3,\n  style\n[testenv:style]\ncommands =\n  black .\n" }],
  ["nox -s lint", { "noxfile.py": 'def lint(session):\n    session.run("ruff", "check", "--fix")\n' }],
  ["uv run ruff check .", { "pyproject.toml": "[tool.ruff]\nfix = true\n" }],
  ["golangci-lint run", { ".golangci.yml": "issues:\n  fix: true\n" }],
  ["pre-commit run --all-files", {}],
  ["./gradlew spotlessApply check", {}],
  ["mix lint", { "mix.exs": 'defp aliases, do: [lint: ["format", "credo"]]' }],
])("%s is never run (%#)", async (command, files) => {
  expect(await hazard(command, files)).toMatch(/rewrite|does not end|deploy or publish/);
});

test.each<[string, Files]>([
  ["npm run lint", scripts({ lint: "eslint --fix-dry-run . && prettier --check .", "lint:fix": fix, format: fix })],
  ["npm test", scripts({ test: "npm test && jest --watchAll=false" })],
  ["make lint", { Makefile: 'fmt:\n\tblack .\nlint:\n\tblack --check . || echo "run make fmt; or --fix"\n' }],
  ["composer run lint", { "composer.json": '{"scripts":{"lint":"pint --test","lint:fix":"pint"}}' }],
  ["npm test", scripts({ test: "prisma migrate deploy && mocha --ui tdd test/deploy.js" })],
  ["cargo build --release", {}],
  ["cargo fmt --all -- --check && cargo clippy", {}],
  ["tox -e py312", { "tox.ini": "[testenv]\ncommands = pytest\n[testenv:style]\ncommands = black .\n" }],
  ["ruff check --no-fix", { "ruff.toml": "fix = true\n" }],
  ["cd a && npm run lint", { ...scripts({ lint: fix }), "a/package.json": manifest({ lint: "eslint" }) }],
])("%s may run (%#)", async (command, files) => {
  expect(await hazard(command, files)).toBeNull();
});
