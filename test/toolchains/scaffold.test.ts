import { spawnSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, type Files, makeRepository, projectRoot } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { hostileSpecs, hostileTitles } from "../testing/scaffold-specs.ts";
import { pom } from "./coverage-projects.ts";
import { installed, virtualEnvironment } from "./packages.ts";

const cache = join(projectRoot, ".cache", "toolchains");
const total = hostileSpecs("").length;

/** Scaffolds a new file, adds to it, and gives what a command then prints. The command must pass. */
async function accepted(files: Files, file: string, line: string, modules?: string) {
  const root = makeRepository(files);
  if (modules) symlinkSync(modules, join(root, "node_modules"));
  for (const specs of [hostileSpecs(file).slice(0, 3), hostileSpecs(file)]) {
    const stdin = async () => Buffer.from(JSON.stringify(specs));
    expect((await testing(root, ["scaffold", "-", "--apply"], { stdin })).stderr).toBe("");
  }
  const { HOME, JAVA_HOME, RUSTUP_HOME = `${HOME}/.rustup` } = process.env;
  const env = {
    ...cleanEnv,
    JAVA_HOME,
    RUSTUP_HOME,
    NO_COLOR: "1",
    LC_ALL: "C.UTF-8",
    MAVEN_OPTS: `-Dmaven.repo.local=${join(cache, "maven")}`,
    GOCACHE: join(cache, "go-build"),
  };
  const { status, stdout, stderr } = spawnSync(line, { cwd: root, env, shell: true, encoding: "utf8" });
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

const manifest = (test: string) => ({ "package.json": JSON.stringify({ scripts: { test } }) });
const others = () => installed("jest@30.5.2", "mocha@12.0.3");

test.each([
  ["vitest", "cart.test.ts", "run --reporter=json", () => join(projectRoot, "node_modules")],
  ["jest", "cart.test.js", "--json", others],
])("%s has each title as it was given", async (runner, file, flags, modules) => {
  const output = await accepted(manifest(runner), file, `node_modules/.bin/${runner} ${flags}`, modules());
  const { numTodoTests, testResults } = JSON.parse(output);
  expect(numTodoTests).toBe(total);
  expect(testResults[0].assertionResults.slice(0, -2).map(({ title }) => title)).toEqual(hostileTitles);
});

test("mocha", async () => {
  const output = await accepted(manifest("mocha"), "test/cart.js", "node_modules/.bin/mocha --reporter json", others());
  expect(JSON.parse(output).stats).toMatchObject({ tests: total, pending: total });
});

test.each(["cart.test.js", "cart.test.mjs"])("node:test in %s", async (file) => {
  expect(await accepted({}, file, "node --test --test-reporter=tap")).toContain(`# todo ${total}\n`);
});

test("pytest", async () => {
  const python = join(virtualEnvironment("pytest==9.2.0", "coverage==7.18.0"), "bin", "python");
  expect(await accepted({}, "tests/test_cart.py", `'${python}' -m pytest -W error`)).toContain(` ${total} skipped in`);
});

test("go test, go vet and gofmt", async () => {
  const line = 'test -z "$(gofmt -l .)" && go vet ./... && go test -v ./...';
  const output = await accepted({ "go.mod": "module shop\n\ngo 1.19\n" }, "go/cart_test.go", line);
  expect(output.match(/^--- SKIP/gm)).toHaveLength(total);
});

test.each(["tests/cart.rs", "src/lib.rs"])("cargo test and rustfmt in %s", async (file) => {
  const files = {
    "Cargo.toml": '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n',
    "src/lib.rs": "pub fn total() {}\n",
  };
  const line = `rustfmt --check ${file} && RUSTFLAGS=-Dwarnings cargo test --offline`;
  expect(await accepted(files, file, line)).toContain(`0 failed; ${total} ignored`);
});

const jupiter = pom().replace(
  /<groupId>junit.*4\.13\.2/,
  "<groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><version>5.11.4",
);

test.each([
  ["4", pom()],
  ["5", jupiter],
])("JUnit %s under Maven", async (_, text) => {
  const output = await accepted({ "pom.xml": text }, "src/test/java/shop/CartTest.java", "mvn --batch-mode test");
  expect(output).toContain(`Tests run: ${total}, Failures: 0, Errors: 0, Skipped: ${total}`);
});
