import { expect, test } from "vitest";
import { conflictsIn, cut } from "../../scripts/testing/plan/checklist/pieces.ts";
import { runHelper } from "../support/helper.ts";
import { makeRepository, read, write } from "../support/repository.ts";
import { heads, makeProject, result, testing } from "./project.ts";

const source = (padding = 0) => `export const isAdult = (age) => age >= 18;\n${"//\n".repeat(padding)}`;
const testOf = (name: string, ages = "[isAdult(17), isAdult(18)], [false, true]") => `${heads["node:test"]}
import { isAdult } from "./${name}.js";
it("starts at 18", () => assert.deepEqual(${ages}));
`;
const claim = async (root: string) => (await result(root, "checklist", ".", "--claim")).batch;
const targetsOf = (batch) => batch?.files.map(({ target }) => target);
const statesOf = ({ repositories }) => repositories[0].files.map(({ state }) => state);

test("a batch has at most five files and 500 lines, and none that a claimed batch's tests would run", async () => {
  const root = makeRepository({
    ...Object.fromEntries([..."abcdef"].map((name) => [`${name}.js`, source()])),
    "long.js": source(600),
    "uses-a.js": `import "./a.js";\n${source()}`,
    "types.ts": "export type A = 1;",
  });
  expect(targetsOf(await claim(root))).toEqual(["a.js", "b.js", "c.js", "d.js", "e.js"]);
  expect(targetsOf(await claim(root))).toEqual(["f.js", "long.js:501-601"]);
  expect((await testing(root, ["checklist", ".", "--claim"])).stdout).toMatch(/^No batch is free.*2 open, 7 claimed/s);
  expect(cut(900, [1, 100, 400, 520])).toEqual([
    [1, 399],
    [400, 899],
    [900, 900],
  ]);
});

test.each([
  ["a/x.go", "a/y.go", true],
  ["a/x.go", "a/b/y.go", false],
  ["one/src/x.rs", "one/src/deep/y.rs", true],
  ["one/src/x.rs", "two/src/y.rs", false],
  ["one/src/main/java/a/X.java", "one/src/main/java/b/Y.java", true],
  ["one/src/main/java/a/X.java", "two/src/main/java/a/Y.java", false],
  ["a/x.py", "a/y.py", false],
])("%s and %s are built as one: %s", (one, other, expected) => {
  const files = ["Cargo.toml", "one/Cargo.toml", "two/Cargo.toml", "pom.xml", "one/pom.xml", "two/pom.xml"];
  const conflicts = conflictsIn({ files, importers: new Map() } as never);
  expect(conflicts({ path: one, testFile: "1" }, { path: other, testFile: "2" })).toBe(expected);
  expect(conflicts({ path: one, testFile: "1" }, { path: other, testFile: "1" })).toBe(true);
});

test("two batches at once, in processes of their own, each get their own files done", async () => {
  const root = makeProject({
    "a.js": source(300),
    "b.js": source(300),
    "broken.test.js": `${heads["node:test"]}\nit(`,
  });
  const helper = async (...argv: string[]) => {
    const { stdout, stderr } = await runHelper("testing", root, [...argv, "--json"]);
    expect(stderr).toBe("");
    return JSON.parse(stdout);
  };
  const work = async () => {
    const { id, files } = (await helper("checklist", ".", "--claim")).batch;
    const [{ target, testFile }] = files;
    await result(root, "brief", target);
    write(root, { [testFile]: `${testOf(target[0])}it("runs", () => void isAdult(1));\n` });
    const ruling = await helper("gate", testFile, "--target", target, "--apply", "--no-suite");
    expect(ruling.changedSinceBrief).toEqual([]);
    await helper("checklist", ".", "--finish", id);
    return read(root, testFile);
  };
  expect((await Promise.all([work(), work()])).sort()).toEqual([testOf("a"), testOf("b")]);
  expect(await result(root, "checklist", ".")).toMatchObject({ finished: true });

  write(root, { "a.test.js": testOf("a", "isAdult(30), true"), "b.js": source(1) });
  expect(statesOf(await result(root, "checklist", "."))).toEqual(["open", "open"]);
});

test("only a measurement ticks a file off, and the work ends even if nothing is written", async () => {
  const root = makeProject({ "a.js": source(), "b.js": source(), "c.js": source() });
  const finish = async (id: string) => testing(root, ["checklist", ".", "--finish", id]);
  const first = await claim(root);
  write(root, { "a.test.js": testOf("a", "[isAdult(17), isAdult(19)], [false, true]") });
  expect((await finish(first.id)).stderr).toContain("a.test.js has changed, and the gate has not judged it");
  const { survivors } = await result(root, "gate", "a.test.js", "--target", "a.js");
  await result(root, "set-aside", "c.js", "--reason", "It is to be deleted");
  const { stdout } = await finish(first.id);
  expect(stdout).toContain(
    "open       a.js: 2 faults survive\n  open       b.js: 6 faults survive, and no test runs line 1",
  );
  expect(stdout).toContain("set aside  c.js: It is to be deleted");
  expect((await finish(first.id)).code).toBe(2);

  await result(root, "dismiss", "a.js", ...survivors.map(({ id }) => id), "--reason", "No matter", "--apply");
  expect((await finish((await claim(root)).id)).stdout).toContain("done       a.js: 4 of 4 faults caught, 2 dismissed");
  expect((await finish((await claim(root)).id)).stdout).toMatch(/^Finished.*b\.js: 2 batches got no further/s);
  await result(root, "set-aside", "b.js", "--clear");
  expect(targetsOf(await claim(root))).toEqual(["b.js"]);
});

test("every command over a folder names the source that it cannot measure", async () => {
  const root = makeRepository({
    "src/a.js": source(),
    "src/big.js": source(400_000),
    "src/b.rb": "def b = 1",
    "src/b_spec.rb": "",
    "lib/c.rb": "def c = 1",
  });
  await result(root, "set-aside", "src/a.js", "--reason", "later");
  for (const command of ["checklist", "targets", "plan", "mutate"]) {
    const { stdout } = await testing(root, [command, "src"]);
    expect(stdout).toContain("Left out for their language: 1 file, such as src/b.rb.");
    expect(stdout).toContain("Left out as over 1 MB or not readable as text: 1 file, such as src/big.js.");
    if (command === "checklist") expect(stdout).toMatch(/^Finished: every file that can be measured /);
  }
  write(root, { "lib/c.rb": "def c = 2" });
  const { warnings } = await result(root, "mutate", "--diff", "HEAD");
  expect(warnings).toEqual(["Left out for their language: 1 file, such as lib/c.rb."]);
});
