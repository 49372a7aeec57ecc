import { execSync, spawnSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { describe, expect, test } from "vitest";
import { plugin } from "../../scripts/testing/commands.ts";
import { call } from "../support/helper.ts";
import { cleanEnv, type Files, git, makeRepository, projectRoot, read, write } from "../support/repository.ts";
import * as projects from "./coverage-projects.ts";
import { installed, virtualEnvironment } from "./packages.ts";

const cache = join(projectRoot, ".cache", "toolchains");
const modules = () =>
  installed(
    ...["vitest", "@vitest/coverage-v8", "@vitest/coverage-istanbul"].map((name) => `${name}@4.1.12`),
    ...["jest@30.5.2", "c8@12.0.0", "nyc@18.0.0", "mocha@12.0.3"],
  );
const withPytestCov = () => virtualEnvironment("pytest==9.2.0", "pytest-cov==7.1.0", "coverage==7.18.0", "gcovr==8.9");
const withCoverage = () => virtualEnvironment("pytest==9.2.0", "coverage==7.18.0");
const env = {
  ...cleanEnv,
  NO_COLOR: "1",
  // Without it, Java cannot open a folder whose name is not ASCII.
  LC_ALL: "C.UTF-8",
  JAVA_HOME: process.env.JAVA_HOME,
  MAVEN_OPTS: `-Dmaven.repo.local=${join(cache, "maven")}`,
  GOCACHE: join(cache, "go-build"),
};

function project(files: Files, links: Record<string, string> = {}) {
  const root = makeRepository({ ".gitignore": "node_modules\n.venv\ntarget\n", ...files });
  for (const [name, folder] of Object.entries(links)) symlinkSync(folder, join(root, name));
  return root;
}

/** Runs the command, which must leave the work tree as it was. */
async function coverage(root: string, more = {}) {
  const before = git(root, "status", "--porcelain");
  const outcome = await call(plugin, root, ["coverage", "--json"], { env: { ...env, ...more } });
  expect(outcome.stderr).toBe("");
  expect(git(root, "status", "--porcelain")).toBe(before);
  return outcome.json();
}

/** What a tool prints when the user runs it. */
function own(root: string, line: string) {
  const PATH = [join(root, "node_modules", ".bin"), join(root, ".venv", "bin"), env.PATH].join(delimiter);
  return spawnSync(line, { cwd: root, shell: true, encoding: "utf8", env: { ...env, PATH } }).stdout;
}

function numbers(text: string, pattern: RegExp) {
  expect(text).toMatch(pattern);
  return (pattern.exec(text) ?? []).slice(1).map(Number) as [number, number, number, number];
}

function expectRun(result, run) {
  expect(result.runs, JSON.stringify([result.runs, result.missingTools])).toMatchObject([run]);
  expect(result.unmatched).toEqual([]);
  expect(result.stale).toEqual([]);
}

describe("JavaScript", () => {
  const summary = (text: string) =>
    Object.fromEntries(
      ["Lines", "Branches", "Statements"].map((name) => {
        const [covered, total] = numbers(text, new RegExp(`${name} *: [\\d.]+% \\( (\\d+)/(\\d+) \\)`));
        return [name.toLowerCase(), { covered, total }];
      }),
    );
  const vitestWith = (settings: object) => (top?: string) => ({
    ...projects.vitest(top),
    "vitest.config.js": `export default ${JSON.stringify({ test: { coverage: settings } })};`,
  });
  const vitestLine = "vitest run --coverage --coverage.reporter=text-summary";
  const script = (line: string) => (top?: string) => projects.javascript(line, top);
  const cases = [
    ["vitest", "v8", vitestWith({ thresholds: { lines: 100 } }), vitestLine, "test/grade.test.js > top"],
    ["vitest", "istanbul", vitestWith({ provider: "istanbul" }), vitestLine, "test/grade.test.js > top"],
    [
      "jest",
      "a threshold",
      script(`jest --watch --coverageThreshold='{"global":{"lines":100}}'`),
      "jest --coverage --coverageReporters=text-summary",
      "test/grade.test.js > grade > top",
    ],
    ["c8", "plain mocha", script("mocha"), "c8 -r text-summary mocha", "grade top"],
    ["c8", "a threshold", script("c8 --100 -o out -r html mocha"), "c8 -r text-summary mocha", "grade top"],
    ["nyc", "a threshold", script("nyc --check-coverage mocha"), "nyc -r text-summary mocha", "grade top"],
  ] as const;

  test.each(cases)("%s with %s gives its own figures, and names a failing test", async (tool, _, files, line, name) => {
    const root = project(files(), { node_modules: modules() });
    const passed = await coverage(root);
    expectRun(passed, { tool, result: "passed" });
    write(root, files("wrong"));
    const failed = await coverage(root);
    expectRun(failed, { tool, result: "failed", failingTests: [name] });
    expect(failed.totals).toEqual(passed.totals);
    write(root, files());
    expect(passed.totals).toEqual(summary(own(root, line)));
  });

  test("c8 measures node:test where the package has it, and gets TypeScript's lines right", async () => {
    const files = {
      "package.json": projects.manifest("tsx --test a.test.ts", { type: "module", devDependencies: { c8: "12" } }),
      "a.ts": "export function pick(a: number): number {\n  if (a) {\n    return 1;\n  }\n  return 2;\n}\n",
      "a.test.ts":
        'import test from "node:test";\nimport { pick } from "./a.ts";\ntest("picks", () => void pick(1));\n',
    };
    const PATH = [join(projectRoot, "node_modules", ".bin"), env.PATH].join(delimiter);
    const result = await coverage(project(files, { node_modules: modules() }), { PATH });
    expectRun(result, { tool: "c8", result: "passed" });
    expect(result.gaps).toMatchObject([{ path: "a.ts", line: 5 }]);
  });

  test("vitest does not raise the thresholds in the user's config", async () => {
    const config = "export default { test: { coverage: { thresholds: { lines: 1, autoUpdate: true } } } };\n";
    const root = project({ ...projects.vitest(), "vitest.config.js": config }, { node_modules: modules() });
    expectRun(await coverage(root), { result: "passed" });
    expect(read(root, "vitest.config.js")).toBe(config);
  });

  test.each(["vitest --passWithNoTests", "jest --passWithNoTests", "mocha --pass-on-failing-test-suite -g none"])(
    "%s without a test is no pass",
    async (line) => {
      const files = { "package.json": projects.manifest(line), "test/a.js": "" };
      const { runs } = await coverage(project(files, { node_modules: modules() }));
      expect(runs).toMatchObject([{ result: "broken", output: expect.stringContaining("No test ran.") }]);
    },
  );

  test.each([
    ["vitest", (top?: string) => projects.vitest(top)],
    ["jest", script("jest")],
  ])("%s at a workspace's root leaves a package's tests to the package", async (tool, files) => {
    const inner = Object.entries(files("wrong")).map(([path, text]) => [`packages/a/${path}`, text]);
    const top = projects.manifest(tool, {
      type: tool === "vitest" ? "module" : "commonjs",
      workspaces: ["packages/*"],
    });
    const root = project(
      { ...files(), ...Object.fromEntries(inner), "package.json": top },
      { node_modules: modules() },
    );
    const result = await coverage(root);
    expect(result.runs).toMatchObject([
      { folder: ".", result: "passed" },
      { folder: "packages/a", result: "failed" },
    ]);
    expect(result.files.map(({ path }) => path).sort()).toEqual(["packages/a/src/grade.js", "src/grade.js"]);
  });
});

describe("Python", () => {
  const pytest = "[tool.pytest.ini_options]\n";
  const source = '[tool.coverage.run]\nsource = ["marks"]\n[tool.coverage.report]\nfail_under = 100';
  const report = (run: string) => `coverage run --branch ${run} && coverage report`;
  const inPytest = "tests.test_grade.Grade > test_top";

  test.each([
    ["pytest-cov", "no settings", withPytestCov, pytest, "pytest --cov=. --cov-branch", inPytest],
    [
      "pytest-cov",
      "addopts",
      withPytestCov,
      `${pytest}addopts = [\n  "-x",\n  "--cov=marks",\n]`,
      "pytest --cov-branch",
      inPytest,
    ],
    ["pytest-cov", "a source", withPytestCov, pytest + source, "pytest --cov --cov-branch", inPytest],
    ["coverage.py", "pytest", withCoverage, pytest + source, report("-m pytest"), inPytest],
    [
      "coverage.py",
      "unittest",
      withCoverage,
      "",
      report("--source=. -m unittest"),
      expect.stringMatching(/^test_top \(/),
    ],
  ])("%s with %s gives its own figures, and names a failing test", async (tool, _, venv, settings, line, name) => {
    const root = project(projects.python(settings, "wrong"), { ".venv": venv() });
    expectRun(await coverage(root), { tool, result: "failed", failingTests: [name] });
    write(root, projects.python(settings));
    const result = await coverage(root);
    expectRun(result, { tool, result: "passed" });
    const [total, missed, branches, partial] = numbers(own(root, line), /TOTAL +(\d+) +(\d+) +(\d+) +(\d+)/);
    expect(result.totals.lines).toEqual({ covered: total - missed, total });
    expect(result.totals.branches).toEqual({ covered: branches - partial, total: branches });
  });
});

describe("Go", () => {
  test("go gives its own figure, and names a failing test", async () => {
    const root = project(projects.go("wrong"));
    const output = expect.stringMatching(/^ *grade_test.go:7: wrong grade$/m);
    expectRun(await coverage(root), { result: "failed", failingTests: ["example.com/marks/grade > TestTop"], output });
    write(root, projects.go());
    const result = await coverage(root);
    expectRun(result, { tool: "go", result: "passed" });
    const { covered, total } = result.totals.statements;
    expect(own(root, "go test -cover ./...")).toContain(`coverage: ${((100 * covered) / total).toFixed(1)}% of`);
  });

  test("a module that cannot be downloaded is named as missing", async () => {
    const files = projects.go();
    const hash = `h1:${"A".repeat(43)}=`;
    const root = project({
      ...files,
      "go.mod": `${files["go.mod"]}require example.com/other v1.0.0\n`,
      "go.sum": `example.com/other v1.0.0 ${hash}\nexample.com/other v1.0.0/go.mod ${hash}\n`,
      "grade/other.go": 'package grade\nimport _ "example.com/other"\n',
    });
    expect((await coverage(root, { GOPROXY: "off" })).missingTools).toEqual([
      { folder: ".", tool: "go", install: "go mod download" },
    ]);
  });
});

describe("JaCoCo under Maven", () => {
  /** Fills the tests' own Maven repository, where the pom lacks JaCoCo by the command that `coverage` advises for an empty one. */
  async function ready(files: Files, name: string) {
    const root = project(files);
    const done = join(cache, "maven", name);
    if (existsSync(done)) return root;
    const advice = async () =>
      (await coverage(root, { MAVEN_OPTS: `-Dmaven.repo.local=${join(cache, "none")}` })).missingTools[0].install;
    const isDeclared = String(files["pom.xml"]).includes("jacoco");
    const MAVEN_OPTS = `${process.env.MAVEN_OPTS ?? ""} ${env.MAVEN_OPTS}`;
    execSync(isDeclared ? "mvn -B -Dmaven.test.failure.ignore test jacoco:report" : await advice(), {
      cwd: project(files),
      env: { ...process.env, LC_ALL: env.LC_ALL, MAVEN_OPTS },
      stdio: "pipe",
    });
    mkdirSync(join(cache, "maven"), { recursive: true });
    writeFileSync(done, "");
    return root;
  }

  function ownFigures(root: string, ...modules: string[]) {
    const rows = modules.flatMap((module) =>
      read(root, `${module}/target/site/jacoco/jacoco.csv`).trim().split("\n").slice(1),
    );
    const sum = (column: number) => rows.reduce((all, row) => all + Number(row.split(",")[column]), 0);
    const ratio = (missed: number) => ({ covered: sum(missed + 1), total: sum(missed) + sum(missed + 1) });
    return { branches: ratio(5), lines: ratio(7) };
  }

  const declared = `<plugin><groupId>org.jacoco</groupId><artifactId>jacoco-maven-plugin</artifactId>
    <version>0.8.12</version><executions><execution><goals><goal>prepare-agent</goal></goals></execution></executions></plugin>`;

  test.each([
    ["no JaCoCo", {}],
    ["its own JaCoCo", { plugins: declared }],
    ["a fixed argLine", { surefire: "<configuration><argLine>-Xmx200m</argLine></configuration>" }],
  ])("a pom with %s gives JaCoCo's own figures, and names a failing test", async (name, parts) => {
    const root = await ready({ ...projects.java("wrong"), "pom.xml": projects.pom(parts) }, name);
    const result = await coverage(root);
    expectRun(result, { tool: "JaCoCo", result: "failed", failingTests: ["marks.GradeTest > top"] });
    expect(result.totals).toMatchObject(ownFigures(root, "."));
    expect(result.totals.lines).toEqual({ covered: 4, total: 6 });
  });

  test("modules run in one build, and what an earlier build left is not read", async () => {
    const parent = "<parent><groupId>example</groupId><artifactId>marks</artifactId><version>1</version></parent>";
    const module = (name: string) =>
      Object.entries({
        ...projects.java(),
        "pom.xml": `<project><modelVersion>4.0.0</modelVersion>${parent}<artifactId>${name}</artifactId></project>`,
      }).map(([path, text]) => [
        `${name}/${path.replace("marks", name)}`,
        text.replace("package marks", `package ${name}`),
      ]);
    const more = "<packaging>pom</packaging><modules><module>a</module><module>b</module></modules>";
    const files = { ...Object.fromEntries([...module("a"), ...module("b")]), "pom.xml": projects.pom({ more }) };
    const root = await ready(files, "modules");
    const result = await coverage(root);
    expectRun(result, { folder: ".", result: "passed" });
    expect(result.totals).toMatchObject(ownFigures(root, "a", "b"));
    write(root, { "a/src/main/java/a/Grade.java": "not Java" });
    expect(await coverage(root)).toMatchObject({ runs: [{ result: "broken" }], reports: [] });
  });

  test("nothing is downloaded for a pom without JaCoCo", async () => {
    const root = project({ ...projects.java(), "pom.xml": projects.pom() });
    const empty = join(cache, "none");
    const { missingTools } = await coverage(root, { MAVEN_OPTS: `-Dmaven.repo.local=${empty}` });
    expect(missingTools).toMatchObject([{ tool: "JaCoCo", install: expect.stringMatching(/^mvn .*:report$/) }]);
    expect(own(root, `find '${empty}' -type f && echo end`)).toBe("end\n");
  });
});

test("gcovr gives its own figures, and names a failing test", async () => {
  const root = project(projects.cmake(2), { ".venv": withPytestCov() });
  const result = await coverage(root, { PATH: [join(root, ".venv", "bin"), env.PATH].join(delimiter) });
  expectRun(result, { tool: "gcovr", result: "failed", failingTests: ["top"] });
  const line =
    "cmake -B out -DCMAKE_C_FLAGS=--coverage && cmake --build out && out/check; gcovr --print-summary -e '.*/CMakeFiles/'";
  const [covered, total] = numbers(own(root, line), /lines: .*\((\d+) out of (\d+)\)/);
  expect(result.totals.lines).toEqual({ covered, total });
});
