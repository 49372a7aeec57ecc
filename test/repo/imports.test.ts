import { expect, test } from "vitest";
import { configPath } from "../../scripts/core/config.ts";
import { looksSecret } from "../../scripts/repo/init/secrets.ts";
import { savedAs } from "../support/encodings.ts";
import { makeFolder, read, snapshot, write } from "../support/repository.ts";
import { edit, gw, init, project, result, sharedConfig } from "./setup.ts";

const json = JSON.stringify;
const check = { name: "ruff", command: "ruff", args: ["check", "$FILE"] };
const checker = (...checks: object[]) => json({ environments: [{ paths: ["."], checks: { ".py": checks } }] });

test.each([
  [
    ".ai/swe.json",
    json({ v: 1, autonomy: "ask", plan: "huge", paths: ["db/"] }),
    { preferences: { autonomy: "ask", paths: ["db/"] } },
    ["plan"],
  ],
  [
    ".ai/config.yaml",
    "build:\n  command: mvn package\n  test: mvn test\naem:\n  brands: [a]\n",
    { commands: { build: "mvn package", test: "mvn test" } },
    ["aem"],
  ],
  [
    ".ai/config.yaml",
    "scm: {wiki-id: Docs}\nconfluence: {url: wiki.test, space-key: ENG, pr-review-root: Reviews}\n",
    { reviews: { publish: { azure: { wiki: "Docs" }, confluence: { space: "ENG", parent: "Reviews" } } } },
    ["confluence.url"],
  ],
  [
    ".chalk/chalk.json",
    savedAs["UTF-16"](json({ project: { description: "A café" }, dev: { command: "up", port: 1 } })),
    { project: { purpose: "A café" }, commands: { dev: "up" } },
    ["dev.port"],
  ],
  [
    "REPO_PROFILE.json",
    json({
      commands: { lint: "none", build: "unknown", typecheck: "tsc" },
      quality_bar: { required_checks: ["lint"] },
    }),
    { commands: { lint: "npm run lint", typecheck: "tsc" }, project: { checks: ["lint"] } },
    ["commands.lint", "commands.build"],
  ],
  [
    ".claude/config.yaml",
    "testing:\n  unit: auto\n  typeCheck: mypy\nqa:\n  tdd: {maxRedAttempts: 2}\n",
    { commands: { test: "npm test", typecheck: "mypy" }, tdd: { maxRedAttempts: 2 } },
    ["testing.unit"],
  ],
  [
    ".claude/config.yaml",
    "qa:\n  tdd: {confirmBeforeGreen: false, confirmBeforeRefactor: often, maxRedAttempts: 0, autoStartServer: 'yes', x: 1}\n",
    { tdd: { confirmBeforeGreen: false, autoStartServer: true } },
    ["qa.tdd.confirmBeforeRefactor", "qa.tdd.maxRedAttempts", "qa.tdd.x"],
  ],
  [".claude/checker.json", checker(check), { checks: { ruff: { run: ["ruff", "check", "$FILE"] } } }, []],
  [".ai/swe.json", '// Ours\n{"v": "1", "plan": "Design",}', { preferences: { plan: "design" } }, []],
  ["repos.json", json({ repos: [] }), {}, ["repos"]],
  [".qt-test.json", json({ project_type: "cpp" }), {}, ["project_type"]],
  [".ai/swe.json", "{\n,", {}, [null]],
  [".ai/swe.json", json({ v: 2, plan: "design" }), {}, [null]],
])("%s is carried over, named where it is not, and left as it is (%#)", async (file, content, values, skipped) => {
  const root = makeFolder({ ...project, [file]: content });
  const before = snapshot(root)[file];
  const { imports } = await init(root);
  expect(sharedConfig(root)).toMatchObject(values);
  expect(imports).toMatchObject([{ file, skipped: skipped.map((name) => ({ name })) }]);
  expect((await init(root)).changes).toEqual([]);
  await init(root, "--remove");
  expect(snapshot(root)[file]).toBe(before);
  expect(Object.keys(snapshot(root))).not.toContain(configPath);
});

test("a value is taken once, and never over the user's", async () => {
  const profile = json({ commands: { test: "npm test", lint: "theirs", build: "theirs" } });
  const files = { "REPO_PROFILE.json": profile, ".ai/swe.json": json({ plan: "design", scope: "broad" }) };
  const root = makeFolder({ ...project, ...files, [configPath]: "commands:\n  build: mine\n" });
  expect((await gw(root, "init", "--scope", "minimal", "--apply")).stdout).toContain("commands.build is set already");
  expect(sharedConfig(root).preferences).toEqual({ plan: "design" });
  edit(root, configPath, "  plan: design\n", "");
  write(root, { "yarn.lock": "" });
  await result(root, "refresh", "--apply");
  await init(root);
  expect(sharedConfig(root)).toMatchObject({
    commands: { test: "yarn test", lint: "theirs", build: "mine" },
    preferences: null,
  });
});

test("preferences that were imported with --local stay local", async () => {
  const root = makeFolder({ ".ai/swe.json": json({ plan: "design" }) });
  await init(root, "--local");
  await init(root);
  expect(read(root, configPath)).not.toContain("design");
  expect(read(root, ".groundwork/local.yaml")).toContain("plan: design");
});

test("a secret reaches no file and no output", async () => {
  const theirs = {
    ".ai/config.yaml": "build:\n  test: API_TOKEN=hunter2 make\njira:\n  token: hunter2\n",
    ".claude/checkmate.json": checker({ ...check, args: ["--password", "hunter2", "$FILE"] }),
    "REPO_PROFILE.json": '{"a": hunter2}',
  };
  const root = makeFolder(theirs);
  const printed = [await gw(root, "init"), await gw(root, "init", "--apply", "--json")];
  const written = Object.entries(snapshot(root)).filter(([path]) => !(path in theirs));
  expect(json([printed, written])).not.toContain("hunter2");
  expect(printed[0].stdout.match(/may hold a secret/g)).toHaveLength(2);
});

test.each([
  ["mvn install -Dvault.password=admin", true],
  ["DATABASE_URL=postgres://app:pw@db/app pytest", true],
  ["curl -u admin:admin x", true],
  [`deploy ghp_${"a1".repeat(18)}`, true],
  ['curl -H "Authorization: Bearer abc123def456"', true],
  ["NPM_TOKEN=$NPM_TOKEN npm test", false],
  ["NODE_ENV=test jest --passWithNoTests tests/auth", false],
  ["A token service for login pages", false],
])("%s looks secret: %s", (text, expected) => {
  expect(looksSecret(text)).toBe(expected);
});
