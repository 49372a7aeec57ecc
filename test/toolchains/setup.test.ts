import { join } from "node:path";
import { expect, test } from "vitest";
import { start } from "../support/helper.ts";
import { registryEnv } from "../support/registry.ts";
import { cleanEnv, git, makeRepository, projectRoot, write } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { pom } from "./coverage-projects.ts";

const cache = join(projectRoot, ".cache", "toolchains");
const env = {
  ...cleanEnv,
  ...registryEnv(),
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => name.startsWith("PIP_"))),
  npm_config_cache: join(cache, "npm"),
  npm_config_audit: "false",
  PIP_CACHE_DIR: join(cache, "pip"),
  JAVA_HOME: process.env.JAVA_HOME,
  MAVEN_OPTS: `-Dmaven.repo.local=${join(cache, "maven")}`,
  LC_ALL: "C.UTF-8",
  NO_COLOR: "1",
};
const barePom = pom().replace(/<dependencies>.*<\/dependencies>|<plugin>((?!<plugin>).)*surefire.*?<\/plugin>/gs, "");

test.each([
  [
    "npm",
    { "package.json": '{"type": "module"}', "one.js": "export const one = () => 1;\n" },
    {
      "one.test.js":
        'import { expect, it } from "vitest";\nimport { one } from "./one.js";\nit("is 1", () => expect(one()).toBe(1));\n',
    },
    "1 passed",
  ],
  [
    "pip",
    { "pyproject.toml": '[project]\nname = "shop"\n', "src/one.py": "def one():\n    return 1\n" },
    { "tests/test_one.py": "from one import one\n\ndef test_one():\n    assert one() == 1\n" },
    "1 passed",
  ],
  [
    "Maven",
    { "pom.xml": barePom, "src/main/java/One.java": "class One { static int one() { return 1; } }\n" },
    {
      "src/test/java/OneTest.java":
        "class OneTest { @org.junit.jupiter.api.Test void one() { assert One.one() == 1; } }\n",
    },
    "Tests run: 1, Failures: 0",
  ],
])("under %s, a first test runs and is measured after the set-up and the install", async (_, files, tests, passed) => {
  const root = makeRepository(files);
  const run = async (...argv: string[]) => {
    const outcome = await testing(root, [...argv, "--json"], { env });
    expect(outcome.stderr).toBe("");
    return outcome.json();
  };
  const { install, testCommand } = await run("test-setup", "--apply");
  expect(await run("test-install", "--budget", "170")).toEqual({ command: install });
  write(root, tests);
  expect((await start("sh", root, ["-c", testCommand], { env }).finished).stdout).toContain(passed);
  expect((await run("coverage")).totals.lines.covered).toBeGreaterThan(0);
  expect(git(root, "status", "--porcelain", "-uall")).not.toMatch(/node_modules|\.venv|cache|target|\.coverage/);
  expect((await run("test-setup")).changes).toEqual([]);
});
