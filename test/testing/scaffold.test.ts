import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { makeFolder, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { testing } from "./project.ts";
import { hostileSpecs } from "./scaffold-specs.ts";

const scaffold = (root: string, specs: object[] | string, ...flags: string[]) =>
  testing(root, ["scaffold", "-", ...flags], {
    stdin: async () => Buffer.from(typeof specs === "string" ? specs : stringify(specs)),
  });

async function applied(root: string, specs: { file: string }[], ...flags: string[]) {
  expect((await scaffold(root, specs, "--apply", ...flags)).stderr).toBe("");
  return read(root, specs[0]?.file ?? "");
}

const plain = (text: string) => text.replace(/spec \w{8}/g, "spec ID");
const spec = (file: string, operation: string, title: string, more = {}) => ({
  file,
  subject: "Cart",
  operation,
  title,
  ...more,
});

test("todos are grouped and ordered, a preview writes nothing, and undo takes them back", async () => {
  const file = "test/cart.test.ts";
  const specs = [
    spec(file, "removeItem", "drops it"),
    { file, subject: "Order", title: "has a number", source: "1.10" },
    spec(file, "create", "starts empty", { priority: "low" }),
    spec(file, "create", "needs an owner", { priority: "P0", source: "docs/cart.md#owner" }),
    spec(file, "create", "starts empty"),
  ];
  const root = makeRepository({
    "package.json": '{"devDependencies": {"vitest": "4"}}',
    "specs.yaml": stringify(specs),
  });
  const before = snapshot(root);
  expect((await testing(root, ["scaffold", "specs.yaml"])).stdout).toContain(`${file} (vitest): 4 new todos`);
  expect(snapshot(root)).toEqual(before);
  expect(plain(await applied(root, specs))).toBe(`import { describe, it } from "vitest";

describe("Cart", () => {
  describe("create", () => {
    // spec ID, priority P0, source: docs/cart.md#owner
    it.todo("needs an owner");

    // spec ID, priority low
    it.todo("starts empty");
  });

  describe("removeItem", () => {
    // spec ID
    it.todo("drops it");
  });
});

describe("Order", () => {
  // spec ID, source: 1.10
  it.todo("has a number");
});
`);
  await testing(root, ["undo"]);
  expect(snapshot(root)).toEqual(before);
});

describe.each([
  "a.test.js",
  "test_a.py",
  "shop/a_test.go",
  "tests/a.rs",
  "src/lib.rs",
  "src/test/java/shop/ATest.java",
])("%s", (file) => {
  const specs = hostileSpecs(file);
  const changes = async (root: string) => (await scaffold(root, specs, "--json")).json().changes;

  test("gets the same text in two steps as in one", async () => {
    const root = makeFolder();
    await applied(root, specs.slice(0, 7));
    expect(await applied(root, specs)).toBe(await applied(makeFolder(), specs));
  });

  test("gains nothing after its todos were renamed, moved, or lost their comments", async () => {
    const text = await applied(makeFolder(), specs);
    const bare = text.replace(/^ *(\/\/|#) spec .*\n/gm, "");
    expect(await changes(makeFolder({ [file]: text.replace(/add|todo/gi, "done") }))).toEqual([]);
    expect(await changes(makeFolder({ [file]: bare }))).toEqual([]);
    expect(await changes(makeFolder({ [`other/${file}`]: text }))).toEqual([]);
    expect(await changes(makeFolder({ [`other/${file}`]: bare }))).toEqual([]);
  });
});

test.each([
  [
    "a.test.js",
    "import { test } from 'node:test'\r\n\r\ntest('starts empty', () => {})\r\n",
    "import { test } from 'node:test'\r\nimport { describe } from 'node:test'\r\n\r\ntest('starts empty', () => {})\r\n\r\ndescribe('Cart', () => {\r\n  describe('add', () => {\r\n    // spec ID\r\n    test.todo('sums')\r\n  })\r\n})\r\n",
  ],
  [
    "test_a.py",
    '"""Doc."""\nimport os  # why\n\n\nclass TestCart:\n  def test_starts_empty(self):\n    pass  # last\n\n\nif __name__ == "__main__":\n  main()\n',
    '"""Doc."""\nimport os  # why\nimport pytest\n\n\nclass TestCart:\n  def test_starts_empty(self):\n    pass  # last\n\n  # spec ID\n  def test_add_sums(self):\n    pytest.skip("todo: sums")\n\n\nif __name__ == "__main__":\n  main()\n',
  ],
  [
    "a_test.go",
    'package a\n\nimport "testing"\n\nfunc TestCartStartsEmpty(t *testing.T) {}\n\nfunc TestOrder(t *testing.T) {}\n',
    'package a\n\nimport "testing"\n\nfunc TestCartStartsEmpty(t *testing.T) {}\n\n// spec ID\nfunc TestCart_Add_Sums(t *testing.T) {\n\tt.Skip("todo: sums")\n}\n\nfunc TestOrder(t *testing.T) {}\n',
  ],
  [
    "ATest.java",
    "import org.junit.Test;\n\npublic class ATest {\n  @Test\n  public void startsEmpty() {}\n}\n",
    'import org.junit.Test;\nimport org.junit.Ignore;\n\npublic class ATest {\n  @Test\n  public void startsEmpty() {}\n\n  // spec ID\n  @Test\n  @Ignore("todo: sums")\n  public void cartAddSums() {}\n}\n',
  ],
])("a person's %s gains only what it lacks, in its own style", async (file, before, after) => {
  const specs = [spec(file, "create", "starts empty"), spec(file, "add", "sums")];
  expect(plain(await applied(makeFolder({ [file]: before }), specs))).toBe(after);
});

test("a title under another subject or operation, or in another listed file, is another test", async () => {
  const file = "a.test.js";
  const root = makeFolder({
    [file]:
      'describe("Order", () => { it("works"); });\ndescribe("Cart", () => { describe("delete", () => { it("works"); }); });\n',
  });
  const { files } = (
    await scaffold(root, [spec(file, "create", "works"), spec("b.test.js", "create", "works")], "--json")
  ).json();
  expect(files.map(({ tests }) => tests[0].foundIn)).toEqual([null, null]);
});

test("a name that is in use is not hidden", async () => {
  const root = makeFolder({ "test_a.py": "from web import TestCart\n" });
  expect(await applied(root, [spec("test_a.py", "add", "sums")])).toContain("class TestCartSpec:");
  await applied(root, [spec("a_test.go", "add", "a < b")]);
  expect(await applied(root, [spec("b_test.go", "add", "a > b")])).toMatch(/func TestCart_Add_AB_\w{8}\(/);
});

test("two Python classes may each have a test of one name", async () => {
  const root = makeFolder({ "test_a.py": "class TestOrder:\n    def test_add_sums(self):\n        pass\n" });
  const specs = ["Cart", "Bill"].map((subject) => spec("test_a.py", "add", "sums", { subject }));
  expect((await applied(root, specs)).match(/def test_add_sums\(/g)).toHaveLength(3);
});

test("the nearest package names the runner, unless --runner does", async () => {
  const root = makeFolder({ "package.json": '{"scripts": {"test": "jest"}}' });
  write(root, { "api/package.json": '{"devDependencies": {"mocha": "12"}}' });
  const specs = ["a.test.js", "api/test/b.js", "test_c.py"].map((file) => spec(file, "add", file));
  const runners = async (...flags: string[]) =>
    (await scaffold(root, specs, "--json", ...flags)).json().files.map(({ runner }) => runner);
  expect(await runners()).toEqual(["jest", "mocha", "pytest"]);
  expect(await runners("--runner", "vitest")).toEqual(["vitest", "vitest", "pytest"]);
});

test.each([
  ["", "not a list"],
  ["- file: a.test.js\n  title: a: b", "stdin:2:"],
  ["- {file: a.test.js, title: a}\n- {file: a.test.js}", "stdin:2: title is not valid"],
  ["- {file: a.test.js, title: a, prio: 1}", "prio is not valid"],
  ["- {file: a.test.js, title: a, priority: soon}", "Expected critical"],
  ["- {file: ../a.test.js, title: a}", "outside the repository"],
  ["- {file: src/cart.js, title: a}", "not named like a test file"],
  ["- {file: a_spec.rb, title: a}", "has no scaffold"],
  ["- {file: ava.test.js, title: a}", "would run under ava"],
  ["- {file: a.test.js, title: a}\n- {file: broken.test.js, title: b}", "broken.test.js:1:"],
])("%j is refused, and nothing is written", async (yaml, cause) => {
  const root = makeRepository({ "broken.test.js": "it('a', () => {", "ava.test.js": 'import test from "ava";\n' });
  const before = snapshot(root);
  expect(await scaffold(root, yaml, "--apply")).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(snapshot(root)).toEqual(before);
});

test("a list in a legacy code page is refused, and the form of an accent makes no new test", async () => {
  const root = makeRepository({ "old.yaml": Buffer.from("- file: a.test.js\n  title: café\n", "latin1") });
  expect((await testing(root, ["scaffold", "old.yaml"])).stderr).toContain("old.yaml:2: this line is not in UTF-8");
  const text = await applied(root, [spec("a.test.js", "add", "café")]);
  expect(await applied(root, [spec("a.test.js", "add", "café".normalize("NFD"))])).toBe(text);
});
