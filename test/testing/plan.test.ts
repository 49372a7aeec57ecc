import { join } from "node:path";
import { expect, test } from "vitest";
import { obstacleIn } from "../../scripts/testing/plan/obstacles.ts";
import { commitAll, git, makeFolder, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { heads, makeProject, result, testing } from "./project.ts";

const logic = (name: string, branches = 1) =>
  `export function ${name}(a) {\n${"  if (a > 1) return 1;\n".repeat(branches)}  return 0;\n}\n`;
const targetsOf = ({ targets }) => targets.map(({ target }) => target);

test("a plan has ten targets, public and branching first, and says what cannot be tested", async () => {
  const root = makeRepository({
    ...Object.fromEntries([...Array(10).keys()].map((at) => [`src/f${at}.js`, logic(`f${at}`, 10 - at)])),
    "src/internal/big.js": logic("big", 30),
    "src/cli.js": `${logic("main")}process.exit(main(2));\n`,
    "src/script.js": "if (process.argv[2]) console.log(1);\n",
    "src/a.rb": "puts 1\n",
  });
  const before = snapshot(root);
  const [part] = (await result(root, "plan", "src")).repositories;
  expect(targetsOf(part)).toEqual([...Array(10).keys()].map((at) => `src/f${at}.js`));
  expect(part).toMatchObject({
    leftOut: ["src/internal/big.js"],
    untestable: [
      { target: "src/cli.js", reason: "it calls `process.exit` as soon as it is imported" },
      { target: "src/script.js", reason: "it exports nothing, so a test cannot call its logic" },
    ],
    warnings: ["Left out for their language: 1 file, such as src/a.rb."],
  });

  const answer = async (given: string) => (await testing(root, ["plan", "--approve", given])).stdout;
  expect(await answer("1, 3-4")).toBe("Approved 3 of 10 targets:\n 1. src/f0.js\n 3. src/f2.js\n 4. src/f3.js\n");
  expect(await answer("all")).toContain("Approved 10 of 10");
  expect(await answer("none")).toContain("No target is approved");
  for (const bad of ["11", "0", "yes", "all,1", ""])
    expect((await testing(root, ["plan", "--approve", bad])).code).toBe(2);
  expect(snapshot(root)).toEqual(before);
});

test("named targets are planned, and a file is set aside only until it changes", async () => {
  const root = makeRepository({
    "a.js": logic("one") + logic("two"),
    "b.js": "export const b = 1;",
    "c.js": logic("c"),
  });
  const plan = async () => (await result(root, "plan", "two", "b.js", "c.js")).repositories[0];
  expect((await testing(root, ["set-aside", "c.js"])).code).toBe(2);
  await result(root, "set-aside", "c.js", "--reason", "It needs the clock");
  expect(await plan()).toMatchObject({
    targets: [{ target: "a.js:two", functions: ["two"] }, { target: "b.js" }],
    untestable: [{ target: "c.js", reason: "It needs the clock" }],
  });
  write(root, { "c.js": logic("c", 2) });
  expect(targetsOf(await plan())).toContain("c.js");
  expect((await testing(root, ["plan", "lost/a.js"])).stderr).toContain("lost/a.js does not exist");
});

test.each([
  ["a.py", "args = parser.parse_args()\n", "calls `parser.parse_args`"],
  ["a.py", `"""\nsys.exit(1)\n"""\nif __name__ == "__main__":\n    sys.exit(main())\n`, undefined],
  ["main.go", "", "in `main`"],
])("the obstacle in %s with %j", (path, text, said) => {
  const main = { name: "main", kind: "function", logic: 2 } as never;
  expect(obstacleIn({ path, text }, [main])).toEqual(said && expect.stringContaining(said));
});

test("in a workspace, plans, briefs and reports go by repository", async () => {
  const root = makeFolder({
    "repos/api/a.js": logic("a"),
    "repos/api/package.json": `{ "type": "module" }`,
    "repos/web/b.js": logic("b", 2),
  });
  for (const name of ["api", "web"]) {
    git(join(root, "repos", name), "init", "-q", "-b", name === "api" ? "main" : "trunk");
    commitAll(join(root, "repos", name));
  }
  const { repositories } = await result(root, "plan", "--diff", "trunk");
  expect(repositories[0].warnings[0]).toContain('Not planned: git does not know "trunk"');
  expect((await testing(root, ["plan"])).stdout).toMatch(
    /In repos\/api:\n 1\. repos\/api\/a\.js .*In repos\/web:\n 2\. /s,
  );
  expect((await testing(root, ["test-report"])).stderr).toContain("has not been answered");
  await result(root, "plan", "--approve", "all");
  expect((await testing(root, ["brief", "repos/api/a.js"])).stdout).toContain(
    "gate repos/api/a.test.js --target repos/api/a.js",
  );
  expect((await testing(root, ["test-report"])).stdout).toMatch(
    /^## `repos\/api`.*`a.js` \| {2}\| not judged.*## `repos\/web`/s,
  );
});

test("--diff plans the changed files and their direct dependents, and reports failures and criteria", async () => {
  const root = makeProject({
    "age.js": logic("other"),
    "vote.js": `import "./age.js";\n${logic("vote", 9)}`,
    "far.js": `import "./vote.js";\n${logic("far")}`,
    "old.test.js": `${heads["node:test"]}\nit("is from another branch [AC3]", () => {});`,
  });
  git(root, "checkout", "-qb", "feature");
  write(root, { "age.js": `${logic("other")}export const isAdult = (age) => age > 18;\n` });
  commitAll(root);
  const stdin = async () => Buffer.from("AC1: 19 is adult\nAC2: 18 is adult\nAC3: No age | <b> is negative\n");
  const plan = await testing(root, ["plan", "--diff", "--criteria", "-", "--approve", "1", "--json"], { stdin });
  expect(plan.json().repositories[0]).toMatchObject({
    base: "main",
    targets: [
      { target: "age.js", functions: ["isAdult"], dependsOn: null },
      { target: "vote.js", dependsOn: "age.js" },
    ],
  });
  write(root, {
    "age.test.js": `${heads["node:test"]}
import { isAdult } from "./age.js";
it("19 [AC1]", () => assert.equal(isAdult(19), true));
it("18 [AC2]", () => assert.equal(isAdult(18), true));
`,
  });
  const { faults } = await result(root, "gate", "age.test.js", "--target", "age.js");
  const report = read(root, (await result(root, "test-report", "--save")).saved);
  expect(report).toMatch(/suspected bug:\n\n- `18 \[AC2\]` in `age.test.js:5`/);
  expect(report).toContain(`| 1 keep, 1 failing | 0 of ${faults.total} (0%) | ${faults.after} of ${faults.total}`);
  expect(report).toContain("The whole suite has not run");
  expect(report).toMatch(/2 of 3 criteria\.\n\n- `AC3` .* \*\*no test\*\*\n- `AC1`.*\n- `AC2` .*:5` \(fails\)/);

  await result(root, "plan", "age.js", "--approve", "all");
  expect((await result(root, "test-report")).repositories[0].targets).toEqual([{ target: "age.js", outcomes: [] }]);
});

test("in Go, a dependent is a file that uses what changed, in its own package too", async () => {
  const file = (name: string, head: string, value: string) =>
    `package ${head}\n\nfunc ${name}(a int) bool { return a > ${value} }\n`;
  const importing = 'b\n\nimport "m/a"';
  const root = makeRepository({
    "go.mod": "module m\n",
    "a/rate.go": "package a\n\nfunc Rate() int { return 1 + 1 }\n",
    "a/near.go": file("Near", "a", "Rate()"),
    "a/apart.go": `${file("Apart", "a", "1")}const Most = 1\n`,
    "b/user.go": file("User", importing, "a.Rate()"),
    "b/other.go": file("Other", importing, "a.Most"),
    "b/rate_test.go": 'package b\n\nimport "testing"\n\nfunc TestRate(t *testing.T) {}\n',
  });
  write(root, { "a/rate.go": "package a\n\nfunc Rate() int { return 1 + 2 }\n" });
  const [part] = (await result(root, "plan", "--diff", "main")).repositories;
  expect(targetsOf(part).sort()).toEqual(["a/near.go", "a/rate.go", "b/user.go"]);
  expect((await result(root, "checklist", "a/rate.go", "--claim")).batch.files[0].testFile).toBe("a/rate_test.go");
});
