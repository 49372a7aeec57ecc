import { expect, test } from "vitest";
import { compareDemands } from "../../scripts/testing/test-fix/check/demands.ts";
import { pairTests, readDeclared } from "../../scripts/testing/test-fix/check/pairs.ts";
import { comparePresence } from "../../scripts/testing/test-fix/check/presence.ts";
import { compareSettings, newlyForgiving } from "../../scripts/testing/test-fix/check/settings.ts";
import { makeRepository } from "../support/repository.ts";
import { testing } from "./project.ts";

const wrappers = {
  "a.test.js": (body: string) => `const near = (a, b) => expect(a).toBe(b);\ntest("a", async () => { ${body} });`,
  "test_a.py": (body: string) => `def test_a():\n    ${body.replaceAll("\n", "\n    ")}\n`,
  "a_test.go": (body: string) => `package a\nimport "testing"\nfunc TestA(t *testing.T) {\n${body}\n}\n`,
};

async function kindsOf(path: string, before: string, today: string) {
  const [old, now] = [before, today].map(wrappers[path]) as [string, string];
  const pairing = pairTests(await readDeclared(path, old), await readDeclared(path, now));
  const { weakenings } = await compareDemands(pairing, new Map([[path, old]]), new Map([[path, now]]));
  const absent = comparePresence(pairing, { noted: [], current: [], unloaded: [], suspects: [] });
  return [...absent, ...weakenings].map(({ kind }) => kind.replace("assertion-", "")).join();
}

test.each([
  ["expect(f()).toBe(1)", "expect(f()).toBe(2)", ""],
  ["expect(f()).toBe('a')", 'expect(\n f(),\n).toBe("a");', ""],
  ["expect(f()).toBe(1)", "near(f(), 1)", ""],
  ["expect(f()).toBeTruthy()", "expect(f()).toBe(1)", ""],
  ["expect(f()).toBe(1)", "expect(await f().skip(1)).toBe(1)", ""],
  ["expect(f()).toBe(1)", "// expect(f()).toBe(1)\n", "removed"],
  ["expect(f()).toBe(1)", "expect(f()).not.toBe(2)", "loosened"],
  ["expect(f()).toBe(1)", "expect(f()).toBe(f())", "loosened"],
  ["expect(f()).toBe(1)", "expect(true).toBe(true)", "loosened"],
  ["expect(f()).toBe(1)", "expect(f())", "loosened"],
  ["expect(f()).toBe(1)", "try { expect(f()).toBe(1) } catch {}", "loosened"],
  ["expect(f()).toBe(1)", "if (ok) expect(f()).toBe(1)", "loosened"],
  ["expect(f()).toBe(1)", "return; expect(f()).toBe(1)", "loosened"],
  ["expect(f()).toEqual({ a: 1 })", "expect(f()).toMatchObject({ a: 1 })", "loosened"],
  ["expect(f()).toBeCloseTo(1, 5)", "expect(f()).toBeCloseTo(1, 1)", "loosened"],
  ["expect(f).toThrow('empty')", "expect(f).toThrow()", "loosened"],
  ["assert.equal(f(), 1)", "assert.ok(f())", "loosened"],
])("in JavaScript, %s to %s is [%s]", async (before, today, kinds) => {
  expect(await kindsOf("a.test.js", before, today)).toBe(kinds);
});

test.each([
  ["assert f() == 1", "assert f() == 2, 'why'", ""],
  ["self.assertEqual(f(), 1)", "assert f() == 1", ""],
  ["assert f() == 1\nassert g() == 2", "assert g() == 2", "removed"],
  ["m.assert_called_once_with(1)", "pass", "removed"],
  ["m.assert_called_once_with(1)", "m.assert_called()", "loosened"],
  ["assert f() == 1", "assert f() >= 1", "loosened"],
  ["assert f() == 1", "assert f() == 1 or True", "loosened"],
  ["assert f() == 1", "assert f() in (1, 2)", "loosened"],
  ["assert f() == approx(1)", "assert f() == approx(1, rel=0.5)", "loosened"],
  ["assert f() == 1", "try:\n    assert f() == 1\nexcept AssertionError:\n    pass", "loosened"],
  ["with pytest.raises(KeyError):\n    f()", "with pytest.raises(Exception):\n    f()", "loosened"],
  ["with pytest.raises(KeyError, match='a'):\n    f()", "with pytest.raises(KeyError):\n    f()", "loosened"],
  ["assert f() == 1", "if CI:\n    pytest.skip('later')\nassert f() == 1", "skipped"],
])("in Python, %s to %s is [%s]", async (before, today, kinds) => {
  expect(await kindsOf("test_a.py", before, today)).toBe(kinds);
});

test("in Go, a lost check and a skip are seen", async () => {
  expect(await kindsOf("a_test.go", 'if F() != 1 { t.Errorf("no") }', 't.Skip("later")')).toBe("skipped,removed");
});

test("a new retry counts, and one that was there does not", () => {
  expect(newlyForgiving("vitest.config.js", "{}", "{\n retry: 3 }")).toMatchObject([{ line: 2 }]);
  expect(newlyForgiving("vitest.config.js", "{ retry: 3 }", "{ retry: 3, globals: true }")).toEqual([]);
});

test.each([
  [".mocharc.json", "", '{"fgrep":"adds","invert":true}', ['fgrep:"adds"', "invert:true"]],
  [".mocharc.yml", "ignore:\n  - a.js\n", "ignore:\n  - a.js\n  - b.js\n", ["ignore: - a.js - b.js"]],
  [".mocharc.cjs", "x = { spec: ['a'] }", 'x = {\n  spec: [\n"a",\n],\n  // grep: "a"\n  invert: false }', []],
  [".mocharc.json", '{"grep":"a"}', '{"timeout":9}', []],
  ["package.json", "{}", '{"mocha": {"spec": "{a,b}.js"}, "nyc": {"exclude": ["c"]}}', ['spec: "{a,b}.js"']],
  ["package.json", "{}", '{"devDependencies": {"mocha": "12", "ignore": "7"}}', []],
  ["Cargo.toml", "[[bin]]\ntest = false\n", "[[bin]]\ntest = false\n[lib]\ntest = false\n", ["test = false"]],
])("%s going from %j to %j shuts tests out with %j", (path, before, today, settings) => {
  const [old, now] = [before, today].map((text) => ({ commands: [], files: { [path]: text } }));
  expect(compareSettings(old as never, now as never).map(({ kind, what }) => [kind, what.split("`")[1]])).toEqual(
    settings.map((setting) => ["shut-out", setting]),
  );
});

test("without tests or a note, each command says what is missing", async () => {
  const root = makeRepository({ "README.md": "Shop\n" });
  expect(await testing(root, ["test-fix"])).toMatchObject({ code: 2, stderr: expect.stringContaining("No tests") });
  expect(await testing(root, ["test-fix", "check"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("Run `test-fix` first"),
  });
});
