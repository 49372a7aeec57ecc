import { renameSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parseAhead } from "../../../scripts/testing/coverage/judge/ahead.ts";
import { findMentions } from "../../../scripts/testing/coverage/judge/bugs.ts";
import { addedLines } from "../../../scripts/testing/coverage/judge/changes.ts";
import { riskRater } from "../../../scripts/testing/coverage/judge/risk.ts";
import { codeLines } from "../../../scripts/testing/coverage/judge/sources.ts";
import { makeContext } from "../../support/helper.ts";
import { commitAll, git, makeFolder, makeRepository, read, snapshot, write } from "../../support/repository.ts";
import { result, testing } from "../project.ts";

/** An LCOV file outside the repository. Each character is one line: `1` covered, `0` uncovered, `-` no record. */
function report(files: Record<string, string>, more = "") {
  const records = Object.entries(files).map(([path, lines]) => {
    const hits = [...lines].flatMap((hit, at) => (hit === "-" ? [] : `DA:${at + 1},${hit}\n`));
    return `SF:${path}\n${hits.join("")}${more}end_of_record\n`;
  });
  return ["--report", join(makeFolder({ "lcov.info": records.join("") }), "lcov.info")];
}

const numbered = (amount: number, name = "line") =>
  Array.from({ length: amount }, (_, at) => `${name}${at + 1}();\n`).join("");
const places = ({ gaps }) => gaps.map(({ path, line, lastLine }) => `${path}:${line}-${lastLine}`);

test("a diff starts at the merge base, and has uncommitted, untracked and renamed work", async () => {
  const root = makeRepository({ "a.js": numbered(3), "old.js": numbered(9, "old"), "theirs.js": numbered(1) });
  git(root, "switch", "-qc", "topic");
  write(root, { "a.js": `${numbered(3)}committed();\n` });
  commitAll(root);
  git(root, "switch", "-q", "main");
  write(root, { "theirs.js": "later();\n" });
  commitAll(root);
  git(root, "switch", "-q", "topic");
  renameSync(join(root, "old.js"), join(root, "né w.js"));
  write(root, {
    "a.js": `${numbered(3)}committed();\n// comment\nunstaged();\n`,
    "né w.js": numbered(9, "old").replace("old2", "edited"),
    "untracked.js": numbered(2, "fresh"),
    "a.test.js": numbered(5, "check"),
    "notes.md": "text",
  });
  const before = [snapshot(root), git(root, "status", "--porcelain")];
  const lcov = report({ "a.js": "0001-0", "né w.js": "010000000", "untracked.js": "10", "theirs.js": "0" });
  const judged = await result(root, "coverage", ...lcov, "--diff", "main");
  expect(judged.diff).toMatchObject({ covered: 3, total: 5, mergeBase: git(root, "merge-base", "main", "topic") });
  expect(places(judged).sort()).toEqual(["a.js:6-6", "untracked.js:2-2"]);
  expect(judged.totals.lines).toEqual({ covered: 3, total: 17 });
  expect([snapshot(root), git(root, "status", "--porcelain")]).toEqual(before);
});

test("a changed source file that no report mentions counts against the change", async () => {
  const root = makeRepository({ "a.js": numbered(1) });
  write(root, {
    "a.js": numbered(2),
    "pay.py": "# Pays.\nimport os\n\ndef pay():\n    return 1\n",
    "types.ts": "export type A = {\n  a: 1;\n};\n",
  });
  const call = ["coverage", ...report({ "a.js": "11" }), "--diff", "HEAD", "--check"];
  const { code, stdout } = await testing(root, call);
  expect(stdout).toContain("Changed lines since HEAD: 33.3% (1 of 3)");
  expect(stdout).toContain("pay.py:4-5 in pay (2 lines in no report; critical");
  expect(code).toBe(1);

  commitAll(root);
  write(root, { "README.md": "text" });
  expect(await testing(root, call)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("No line of product code"),
  });
});

test("a folder that only sounds like an example counts once a report measures it", async () => {
  const root = makeRepository();
  write(root, { "demo/calc.py": numbered(2), "examples/use.py": numbered(2) });
  const { diff } = await result(root, "coverage", ...report({ "demo/calc.py": "10" }), "--diff", "HEAD");
  expect(diff).toMatchObject({ covered: 1, total: 2 });
});

test("a shallow clone without the merge base is compared with the base, and says so", async () => {
  const origin = makeRepository({ "a.js": numbered(1) });
  git(origin, "switch", "-qc", "topic");
  write(origin, { "a.js": numbered(2) });
  commitAll(origin);
  const root = makeFolder();
  git(root, "clone", "-q", "--depth=1", "--no-single-branch", `file://${origin}`, ".");
  const lcov = report({ "a.js": "01" });
  expect(await result(root, "coverage", ...lcov, "--diff", "main")).toMatchObject({
    diff: { covered: 1, total: 1, mergeBase: null },
    warnings: [expect.stringContaining("shallow clone")],
  });
  expect((await testing(root, ["coverage", ...lcov, "--diff", "gone"])).stderr).toMatch(
    /does not know "gone".\n.*shallow/,
  );
});

test("lines of a diff that look like headers are content", () => {
  const diff =
    '--- a\n+++ "a\\tb"\n@@ -1 +1,2 @@\n-x\n\\ No newline\n+++ trick\n+@@ -1 +9 @@\n--- c d\t\n+++ c d\t\n@@ -3,2 +2,0 @@\n-x\n-y\n';
  expect(addedLines(diff)).toEqual(
    new Map([
      ["a\tb", new Set([1, 2])],
      ["c d", new Set()],
    ]),
  );
});

test.each([
  ["src/AuthService.ts", "critical", 95],
  ["src/main/java/com/example/OrderRepository.java", "critical", 95],
  ["src/main/java/com/example/Order.java", "business", 85],
  ["src/author.ts", "business", 85],
  ["cmd/serve/main.go", "infrastructure", 70],
  ["api/user.pb.go", "excluded", null],
  ["auth/login_test.go", "excluded", null],
  ["src/Contest.java", "business", 85],
])("%s is inferred as %s", async (path, kind, target) => {
  expect((await riskRater(makeFolder()))(path)).toMatchObject({ class: kind, target, inferred: true });
});

test("--check holds lines and branches to the targets, which the config overrides by glob", async () => {
  const files = { "src/cart.js": numbered(20), "src/auth.js": numbered(10), "src/api.js": "// @generated\nrun();\n" };
  const root = makeRepository(files);
  const lcov = report({ "src/cart.js": `${"1".repeat(17)}000`, "src/auth.js": "1111111110", "src/api.js": "-0" });
  const check = (...more: string[]) => testing(root, ["coverage", "--check", ...more]);
  expect(await check(...lcov)).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/1 file is below.*auth.js: lines 90.*target 95%, inferred as critical/s),
  });
  expect((await testing(root, ["coverage", ...lcov])).code).toBe(0);
  expect((await check("src/cart.js", ...lcov)).code).toBe(0);
  expect((await check(...report({ "src/cart.js": "1" }, "BRDA:1,0,0,1\nBRDA:1,0,1,0\n"))).code).toBe(1);
  expect((await check("src/auth.js", ...report({ "src/cart.js": "1" }))).stdout).toContain(
    "no report has lines of src/auth.js",
  );

  write(root, { ".groundwork/config.yaml": 'coverage:\n  targets:\n    src: 99\n    "src/**/*.js": infrastructure\n' });
  const passed = await check(...lcov, "--json");
  expect([passed.code, passed.json().files.find(({ path }) => path === "src/auth.js").risk]).toEqual([
    0,
    { class: "infrastructure", target: 70, inferred: false, reason: "src/**/*.js" },
  ]);
  write(root, { ".groundwork/config.yaml": "coverage:\n  targets:\n    src: high\n" });
  expect(await check(...lcov)).toMatchObject({ code: 2, stderr: expect.stringContaining("config.yaml:3") });
});

test("gaps are split by function and ranked by risk and churn, with known bugs first", async () => {
  const code = "function one() {\n  a();\n  b();\n}\nfunction two() {\n  c();\n}\n";
  const root = makeRepository({
    "calm.js": code,
    "busy.js": code,
    "login.js": code,
    "bugs.txt": "Wrong total at ./calm.js:6\ncalm.js:1 and gone.js:3",
  });
  write(root, { "busy.js": `${code}\n` });
  commitAll(root);
  const lcov = report({ "calm.js": "100-10", "busy.js": "100-11", "login.js": "111-10" });
  const plain = await result(root, "coverage", ...lcov);
  expect(places(plain)).toEqual(["login.js:6-6", "busy.js:2-3", "calm.js:2-3", "calm.js:6-6"]);
  expect(plain.gaps.map((gap) => gap.function)).toEqual(["two", "one", "one", "two"]);

  const { stdout } = await testing(root, ["coverage", ...lcov, "--bugs", "bugs.txt"]);
  expect(stdout).toMatch(/first:\n {2}calm.js:6 in two .*\n +known bug: Wrong total/);
  expect(stdout).toContain("an assertion is missing: calm.js:1");
  expect(stdout).toContain("fit no one file of the repository: gone.js:3");
});

test("beside a large report, a thread finds the same functions", async () => {
  const root = makeRepository({ "a.js": "function one() {\n  a();\n}\n" });
  const large = [{ path: join(makeFolder({ large: Buffer.alloc(17 * 2 ** 20) }), "large") }];
  const { ahead } = await parseAhead(makeContext("testing", root), root, ["a.js", "notes.md"], large);
  expect(await ahead).toEqual(new Map([["a.js", [{ name: "one", line: 1, lastLine: 3 }]]]));
});

test("places in bug reports are found as tools write them, and never guessed", () => {
  const text =
    'File "/ci/app/b.py", line 2\n(C:\\ci\\app\\b.py:3:9)\n[b.py](https://example.com/blob/main/app/b.py#L4)\nx.js:5\nnode_modules/m/b.py:6';
  const { bugs, unknown } = findMentions(text, ["app/b.py", "one/x.js", "two/x.js"]);
  expect(bugs.map(({ path, line }) => `${path}:${line}`)).toEqual(["app/b.py:2", "app/b.py:3", "app/b.py:4"]);
  expect(unknown).toEqual(["x.js:5", "node_modules/m/b.py:6"]);
});

test("an accepted gap survives its lines moving, and lapses when they change", async () => {
  const code = "function f(a) {\n  if (a) {\n    throw 1;\n  }\n  if (!a) {\n    throw 1;\n  }\n}\n";
  const root = makeRepository({ "a.js": code });
  const accept = ["coverage", "accept", "a.js:6", "--reason", "Can't: happen # ever"];
  const before = snapshot(root);
  await result(root, ...accept);
  expect(snapshot(root)).toEqual(before);
  await result(root, ...accept, "--apply");
  expect((await result(root, ...accept, "--apply")).changes).toEqual([]);
  expect(read(root, ".groundwork/accepted-gaps.yaml")).toContain("code: throw 1;");

  write(root, { "a.js": `// Moved.\n${code.replaceAll("  ", "\t")}` });
  const moved = await result(root, "coverage", ...report({ "a.js": "-111-10" }));
  expect(moved).toMatchObject({
    gaps: [],
    failures: [],
    accepted: [{ line: 7, function: "f", reason: "Can't: happen # ever" }],
  });
  expect(moved.totals.lines).toEqual({ covered: 4, total: 5 });
  expect(places(await result(root, "coverage", ...report({ "a.js": "-110-10" })))).toEqual(["a.js:4-4"]);

  write(root, { "a.js": code.replace("{\n", "{\n  throw 1;\n") });
  expect((await result(root, "coverage", ...report({ "a.js": "1" }))).accepted).toMatchObject([{ line: null }]);

  write(root, { "a.js": code.replace(/1;(?=\n {2}}\n})/, "2;") });
  const { code: exit, stdout } = await testing(root, ["coverage", ...report({ "a.js": "111-10" }), "--check"]);
  expect([exit, stdout]).toEqual([1, expect.stringMatching(/have lapsed.*a.js:6 in f/s)]);
  expect((await testing(root, ["coverage", "accept", "a.js:99", "--reason", "x"])).stderr).toContain(
    "no code on line 99",
  );
  expect((await testing(root, ["coverage", "accept", "a.js:1"])).stderr).toContain("needs a reason");
});

test("untested old code and well-covered risky code each get their advice", async () => {
  const root = makeRepository({ "legacy.js": numbered(40), "payment.js": numbered(2), "payment.rb": numbered(2) });
  const { advice } = await result(
    root,
    "coverage",
    ...report({ "legacy.js": "0".repeat(40), "payment.js": "11", "payment.rb": "11" }),
  );
  expect(advice).toEqual([
    { kind: "characterize", path: "legacy.js" },
    { kind: "mutate", path: "payment.js" },
  ]);
});

test("with no tool installed there is an install command and an estimate, and no pass", async () => {
  const root = makeRepository({
    "package.json": JSON.stringify({ scripts: { test: "vitest run" }, devDependencies: { vitest: "4.1.0" } }),
    "src/cart.js": numbered(3),
    "src/cart.test.js": "",
    "src/list.js": numbered(3),
    "src/auth.js": numbered(3),
  });
  const { code, stdout } = await testing(root, ["coverage", "--check"]);
  expect(stdout).toMatch(
    /To install it: npm .*Nothing was measured.*An estimate, not a measurement.*src\/auth.js.*src\/list.js/s,
  );
  expect([code, stdout.includes("src/cart.js")]).toEqual([1, false]);
});

test("--html refuses a file of the user's before anything is saved, and needs no name", async () => {
  const root = makeRepository({ "a.js": numbered(1), "index.html": "mine" });
  const lcov = report({ "a.js": "1" });
  const before = snapshot(root);
  expect((await testing(root, ["coverage", ...lcov, "--save", "--html", "index.html"])).code).toBe(2);
  expect(snapshot(root)).toEqual(before);
  expect((await result(root, "coverage", ...lcov, "--html")).written).toEqual(["coverage.html"]);
});

test("comments, imports and brackets are not code", () => {
  const text = '/* a\n b */\nimport a from "a";\nfunction f() {\n  // c\n  #p = "/*";\n  g();\n}';
  expect(codeLines("a.js", text.split("\n"))).toEqual([4, 6, 7]);
});
