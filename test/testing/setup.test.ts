import { expect, test } from "vitest";
import { plugin } from "../../scripts/testing/commands.ts";
import { withPomChild } from "../../scripts/testing/setup/pom.ts";
import { cleanEnv, type Files, makeRepository, read, snapshot } from "../support/repository.ts";
import { result, testing } from "./project.ts";

const pom = "<project>\n\t<artifactId>shop</artifactId>\n</project>\n";
const stacks: [string, Files, object][] = [
  [
    "npm",
    { "package.json": "{}", "a.js": "" },
    {
      framework: "vitest",
      testCommand: "npm test",
      install: expect.stringMatching(/^npm install --save-dev vitest@(\d) @vitest\/coverage-v8@\1$/),
    },
  ],
  ["no manifest", { "a.ts": "export {};" }, { framework: "vitest" }],
  [
    "pnpm with mocha",
    { "package.json": '{"devDependencies": {"mocha": "12"}}', "pnpm-lock.yaml": "", "a.js": "" },
    { framework: "mocha", coverageTool: "c8", install: "pnpm add --save-dev c8" },
  ],
  [
    "pip",
    { "requirements.txt": "", "a.py": "" },
    {
      framework: "pytest",
      install: "python3 -m venv .venv && .venv/bin/python -m pip install pytest pytest-cov -r requirements.txt",
    },
  ],
  [
    "uv",
    { "pyproject.toml": '[project]\nname = "a"', "uv.lock": "", "src/a.py": "" },
    { testCommand: "uv run python -m pytest", install: "uv add --dev pytest pytest-cov" },
  ],
  ["Go", { "go.mod": "module a\n", "a.go": "package a\n" }, { testCommand: "go test ./...", install: null }],
  ["Cargo", { "Cargo.toml": '[package]\nname = "a"\n', "src/lib.rs": "" }, { testCommand: "cargo test" }],
  [
    "Maven",
    { "pom.xml": pom, "src/main/java/A.java": "" },
    { framework: "junit", coverageTool: "JaCoCo", testCommand: "mvn test" },
  ],
];

test.each(stacks)(
  "%s: a preview writes nothing, a second apply changes nothing, and undo restores",
  async (_, files, proposal) => {
    const root = makeRepository(files);
    const before = snapshot(root);
    const preview = await result(root, "test-setup");
    expect(preview).toMatchObject(proposal);
    expect(snapshot(root)).toEqual(before);
    await result(root, "test-setup", "--apply");
    expect(read(root, "TESTING.md")).toContain(`\n${preview.testCommand}\n`);
    expect((await result(root, "test-setup", "--apply")).changes).toEqual([]);
    await result(root, "undo");
    expect(snapshot(root)).toEqual(before);
  },
);

test.each([
  [
    '{\r\n\t"files": ["a"]\r\n}\r\n',
    '{\r\n\t"files": ["a"],\r\n\t"scripts": {\r\n\t\t"test": "vitest run"\r\n\t}\r\n}\r\n',
  ],
  ['{\n  "scripts": { "a": "b" }\n}', '{\n  "scripts": { "a": "b", "test": "vitest run" }\n}'],
  [
    '{\n  "scripts": {\n    "test": "echo \\"Error: no test specified\\" && exit 1"\n  }\n}',
    '{\n  "scripts": {\n    "test": "vitest run"\n  }\n}',
  ],
  ['{"scripts": {"test": "./check.sh"}}', '{"scripts": {"test": "./check.sh"}}'],
])("the manifest %j keeps its style and its own script", async (before, after) => {
  const root = makeRepository({ "package.json": before, "a.js": "", "TESTING.md": "Mine\n" });
  await result(root, "test-setup", "--apply");
  expect(read(root, "package.json")).toBe(after);
  expect(read(root, "TESTING.md")).toBe("Mine\n");
});

test("a path names the package, whose manager is its workspace's", async () => {
  const root = makeRepository({
    "package.json": "{}",
    "pnpm-workspace.yaml": "packages: [web]\n",
    ".gitignore": "node_modules\n/coverage\n",
    "web/package.json": "{}",
    "web/src/a.ts": "",
    "api/pyproject.toml": "",
    "api/src/a.py": "",
  });
  expect(await result(root, "test-setup", "web/src/a.ts", "--apply")).toMatchObject({
    folder: "web",
    install: expect.stringContaining("cd web && pnpm add"),
  });
  expect(read(root, "web/.gitignore")).toBe("coverage/\n");
  expect(await result(root, "test-setup", "api", "--apply")).toMatchObject({ folder: "api", framework: "pytest" });
  expect(read(root, "api/pyproject.toml")).toContain('pythonpath = ["src"]');
});

test.each([
  ["<project>\n  <a/>\n</project>", "<project>\n  <a/>\n  <b>\n    <c/>\n  </b>\n</project>"],
  ["<project>\n  <b />\n</project>", "<project>\n  <b>\n    <c/>\n  </b>\n</project>"],
  [
    "<project>\n  <a><b></b></a><!-- </b> -->\n  <b></b>\n</project>",
    "<project>\n  <a><b></b></a><!-- </b> -->\n  <b>\n    <c/>\n  </b>\n</project>",
  ],
])("a pom %j gains a child in the right place", (before, after) => {
  expect(withPomChild("pom.xml", before, ["b"], ["<c/>"])).toBe(after);
});

test.each([
  [["test-setup"], { "package.json": '{\n"a": }', "a.js": "" }, "package.json:2"],
  [["test-setup"], { "pom.xml": "<project>\n<a></project>", "A.java": "" }, "pom.xml:2"],
  [["test-setup"], { "build.gradle": "", "src/A.kt": "class A" }, "no package"],
  [["test-setup", "missing"], {}, "does not exist"],
  [["test-install"], { "pom.xml": pom, "A.java": "" }, "test-setup --apply"],
])("%j refuses %j", async (argv, files, cause) => {
  expect(await testing(makeRepository(files), argv)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
});

test("only test-install needs consent, and it says when the manager fails", async () => {
  const effects = (name: string) => plugin.commands.find((each) => each.name === name)?.effects;
  expect(effects("test-install")).toContain("needs-consent");
  expect(effects("test-setup")).toEqual(["reads", "writes"]);
  const root = makeRepository({ "package.json": "{}", "a.js": "" });
  const env = { ...cleanEnv, npm_config_offline: "true", npm_config_update_notifier: "false" };
  expect(await testing(root, ["test-install"], { env })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("ENOTCACHED"),
  });
});
