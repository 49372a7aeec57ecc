import { expect, test } from "vitest";
import type { Files } from "../support/repository.ts";
import { detectIn, scripted } from "./detecting.ts";

const json = JSON.stringify;
const jest = scripted({ test: "jest" });
const pytest = '[project]\nname = "a"\n[dependency-groups]\ndev = ["pytest>=8"]\n';
const crate = '[package]\nname = "a"\n';

test.each<[string, string, string, Files]>([
  ["npm", "jest", "npm test", jest],
  ["pnpm", "jest", "pnpm test", { ...jest, "pnpm-lock.yaml": "", "package-lock.json": "" }],
  ["yarn", "jest", "yarn test", { ...jest, "yarn.lock": "" }],
  ["yarn", "jest", "yarn test", { ...scripted({ test: "jest" }, { packageManager: "yarn@4.0.0" }), "bun.lock": "" }],
  ["bun", "bun-test", "bun run test", { ...scripted({ test: "bun test" }), "bun.lockb": "" }],
  ["npm", "node-test", "npm test", scripted({ test: "node --import tsx --test" })],
  ["npm", "mocha", "npm test", scripted({ test: "npm run spec", spec: "mocha" }, { devDependencies: { jest: "1" } })],
  ["npm", "vitest", "npx vitest run", scripted({}, { devDependencies: { vitest: "4" } })],
  ["pip", "pytest", "python -m pytest", { "requirements.txt": "", "requirements-dev.txt": "Pytest_Cov==5\n" }],
  ["pip", "pytest", "python -m pytest", { "setup.py": 'setup(\n  tests_require=["pytest"],\n)' }],
  ["pip", "pytest", "tox", { "setup.py": "", "tox.ini": "[tox]\n[pytest]\n" }],
  ["pip", "django", "python manage.py test", { "manage.py": "import django" }],
  ["pip", "unittest", "python -m unittest discover -s tests", { "setup.py": "", "tests/test_a.py": "import unittest" }],
  ["uv", "pytest", "uv run pytest", { "pyproject.toml": pytest, "uv.lock": "" }],
  ["uv", "pytest", "uv run --group qa pytest", { "pyproject.toml": pytest.replace("dev =", "qa ="), "uv.lock": "" }],
  [
    "uv",
    "pytest",
    "uv run --extra test pytest",
    { "pyproject.toml": '[project.optional-dependencies]\ntest = ["pytest"]\n[tool.uv]\n' },
  ],
  ["poetry", "pytest", "poetry run pytest", { "pyproject.toml": '[tool.poetry.group.t.dependencies]\npytest = "8"' }],
  ["pdm", "pytest", "pdm run test", { "pyproject.toml": `${pytest}[tool.pdm.scripts]\ntest = "pytest"` }],
  ["pdm", "pytest", "pdm run pytest", { "pyproject.toml": `${pytest}[tool.pdm.scripts]\ntest = "ptw"` }],
  ["hatch", "pytest", "hatch test", { "pyproject.toml": `${pytest}[tool.hatch.envs.docs]\n` }],
  ["pip", "pytest", "python -m pytest", { "pyproject.toml": `${pytest}[tool.hatch.build]\n` }],
  ["go", "go-test", "go test ./...", { "go.mod": "module a\n" }],
  ["go", "go-test", "go test ./a/... ./b/...", { "go.work": "use (\n\t./a\n\t./b\n)", "a/go.mod": "", "b/go.mod": "" }],
  ["cargo", "cargo-test", "cargo test", { "Cargo.toml": crate, ...jest }],
  [
    "cargo",
    "cargo-test",
    "cargo test --workspace",
    { "Cargo.toml": 'workspace.members = ["*"]', "a/Cargo.toml": crate },
  ],
  ["npm", "jest", "cd 'my app' && npm test", { "my app/package.json": jest["package.json"] }],
])("%s with %s runs `%s`", async (packageManager, testFramework, command, files) => {
  const expected = { packageManager, testFramework, commands: { test: command }, warnings: [] };
  expect(await detectIn(files)).toMatchObject(expected);
});

test.each<[object, string | null]>([
  [{ test: "vitest run" }, "npm test"],
  [{ test: "jest -w 2 --watchAll=false --watchman" }, "npm test"],
  [{ test: "npm run vitest", vitest: "vitest run" }, "npm test"],
  [{ test: "npm run unit -- --run", unit: "vitest" }, "npm test"],
  [{ test: "vitest" }, "npm test -- --run"],
  [{ test: "eslint . && vitest --coverage" }, "npm test -- --run"],
  [{ test: "vitest && eslint ." }, "CI=true npm test"],
  [{ test: "run-s check:*", "check:unit": "vitest" }, "CI=true npm test"],
  [{ test: "vitest", "test:run": "vitest run" }, "npm run test:run"],
  [{ test: "react-scripts test" }, "npm test -- --watchAll=false"],
  [{ test: "ng test" }, "npm test -- --watch=false"],
  [{ test: "jest --watchAll --config a.js" }, "npx jest --config a.js"],
  [{ test: "mocha --ui tdd" }, "npm test"],
  [{ test: "mocha --ui ./my-style.js --watch" }, "npx mocha --ui ./my-style.js"],
  [{ test: "turbo run test --ui stream" }, "npm test"],
  [{ test: "jest --watchAll false" }, "npm test"],
  [{ test: "jest --watchAll true" }, "npx jest"],
  [{ test: "mocha test/unit/deploy.js" }, "npm test"],
  [{ test: "jest && node scripts/deploy.js" }, "npx jest"],
  [{ test: "vitest watch" }, "npx vitest run"],
  [{ test: "node --test --watch" }, "node --test"],
  [{ test: "jest --watch", "test:ci": "jest" }, "npm run test:ci"],
  [{ test: "npm run a", a: "npm run test && mocha -w" }, null],
  [{ test: "nodemon --exec mocha" }, null],
  [{ test: "jest", pretest: "tsc --watch" }, "npx jest"],
  [{ test: 'echo "Error: no test specified" && exit 1' }, null],
  [{ test: 7 }, null],
])("the scripts %j give %s", async (scripts, command) => {
  expect((await detectIn(scripted(scripts))).commands.test).toBe(command);
});

test.each([
  [{}, "jest", "npm test --workspaces --if-present"],
  [{}, "vitest", "CI=true npm test --workspaces --if-present"],
  [{}, "jest --watch", "cd a && npx jest && cd ../b && npx jest"],
  [{ test: "turbo run test" }, "jest --watch", "cd a && npx jest && cd ../b && npx jest"],
])("a workspace with %j over `%s` gives %s", async (scripts, inner, command) => {
  const member = json({ scripts: { test: inner } });
  const files = { ...scripted(scripts, { workspaces: ["*"] }), "a/package.json": member, "b/package.json": member };
  expect((await detectIn(files)).commands.test).toBe(command);
});

test.each([
  "packages:\n  - 'packages/**'\n  # old\n  - ./examples/*/\n  - \"!packages/old\"\n",
  "packages: [packages/**, examples/*, '!packages/old']",
])("fixtures, examples and vendored code are no packages under %j", async (workspace) => {
  const folders = "packages/a packages/test packages/old packages/a/test/x packages/a/__fixtures__/y examples/z other";
  const manifests = `${folders} vendor/v`.split(" ").map((path) => [`${path}/package.json`, jest["package.json"]]);
  const found = await detectIn({ "pnpm-workspace.yaml": workspace, ...Object.fromEntries(manifests) });
  expect(found).toMatchObject({ monorepo: true, packages: [{ path: "packages/a" }, { path: "packages/test" }] });
});

test("a nested manifest that only sets the module type is no package", async () => {
  const found = await detectIn({ ...jest, "lib/package.json": '{"type":"module"}', "tests/x/go.mod": "" });
  expect(found).toMatchObject({ monorepo: false, packages: [] });
});

test("unit tests of one stack come before end-to-end tests of another", async () => {
  const found = await detectIn({
    ...scripted({ test: "playwright test" }, { dependencies: { react: "19" }, devDependencies: { express: "5" } }),
    "src/app.tsx": "",
    "api/pyproject.toml": pytest.replace('name = "a"', 'dependencies = ["FastAPI[all]>=1"]'),
  });
  expect(found).toMatchObject({
    language: "typescript",
    frameworks: ["fastapi", "react"],
    commands: { test: "cd api && python -m pytest" },
  });
});

test("a stray package.json does not speak for a project in another language", async () => {
  const sources = Object.fromEntries([..."abcde"].map((name) => [`${name}.rb`, ""]));
  const found = await detectIn({ ...jest, ...sources });
  expect(found).toMatchObject({ language: "ruby", packageManager: null, commands: { test: null } });
});

test("an indirect Go requirement is no framework", async () => {
  const required = "require (\n\tgithub.com/gin-gonic/gin v1 // indirect\n\tgithub.com/labstack/echo/v4 v4\n)\n";
  expect((await detectIn({ "go.mod": required })).frameworks).toEqual(["echo"]);
});
