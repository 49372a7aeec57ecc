import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { makeFolder, write } from "../support/repository.ts";
import { makeProject, result, testing } from "../testing/project.ts";
import { makePythonProject } from "./python-project.ts";
import { check, edit, jsTests, price, pyTests } from "./test-fix-projects.ts";

const scripts = { scripts: { test: "vitest run" } };
const counter = () => JSON.stringify(join(makeFolder({ count: "" }), "count"));

async function diagnose(root: string) {
  const { failures } = await result(root, "test-fix", "--budget", "170");
  return failures.map(({ test, cause, frame, polluters }) => [
    cause,
    test,
    frame && `${frame.path}:${frame.line}`,
    ...polluters,
  ]);
}

describe("causes", () => {
  test("under vitest", async () => {
    const count = counter();
    const root = makeProject(
      {
        "price.js": `${price.js}export const crash = () => null.field;\n`,
        "gone.test.js": 'import "./gone.js";\nimport { test } from "vitest";\ntest("loads", () => {});\n',
        "price.test.js": `${jsTests({
          wrong: "expect(price(1)).toBe(4);",
          crashes: '(await import("./price.js")).crash();',
          reads: '(await import("node:fs")).readFileSync("fixtures/cart.json");',
          pollutes: "globalThis.rate = 2;",
          harmless: "expect(price(1)).toBe(3);",
          victim: "expect(globalThis.rate).toBeUndefined();",
          sometimes: `const fs = await import("node:fs"); fs.appendFileSync(${count}, "x"); expect(fs.statSync(${count}).size % 2).toBe(0);`,
        })}test("slow", () => new Promise(() => {}), 20);\n`,
      },
      scripts,
    );
    expect(await diagnose(root)).toEqual([
      ["import", "gone.test.js", null],
      ["missing-fixture", "price.test.js > reads", "price.test.js:5"],
      ["error", "price.test.js > crashes", "price.js:4"],
      ["assertion", "price.test.js > wrong", "price.test.js:3"],
      ["timeout", "price.test.js > slow", "price.test.js:10"],
      ["order-dependent", "price.test.js > victim", "price.test.js:8", "price.test.js > pollutes"],
      ["flaky", "price.test.js > sometimes", "price.test.js:9"],
    ]);
  });

  test("under pytest, with polluters in other files", async () => {
    const count = counter();
    const root = makePythonProject({
      "src/price.py": `${price.py}RATES = []\ndef crash():\n    return None.field\n`,
      "tests/test_a.py": pyTests({ one: "pass", pollutes: "import price\nprice.RATES.append(2)", two: "pass" }),
      "tests/test_gone.py": "import gone\ndef test_loads():\n    pass\n",
      "tests/test_price.py": `${pyTests({
        wrong: "assert price(1) == 4",
        crashes: "import price; price.crash()",
        victim: "import price; assert price.RATES == []",
        loaded: 'import os; assert "SHOP" not in os.environ',
        sometimes: `import os; print(file=open(${count}, "a"), flush=True); assert os.path.getsize(${count}) % 2 == 0`,
        slow: "import queue, concurrent.futures as f; f.Future().result(0.01)",
      })}def test_needs(cart):\n    pass\n`,
      "tests/test_z.py": 'import os\nos.environ["SHOP"] = "1"\ndef test_last():\n    pass\n',
    });
    const file = "tests/test_price.py";
    expect(await diagnose(root)).toEqual([
      ["import", "tests/test_gone.py", "tests/test_gone.py:1"],
      ["missing-fixture", `${file} > test_needs`, `${file}:15`],
      ["error", `${file} > test_crashes`, "src/price.py:5"],
      ["assertion", `${file} > test_wrong`, `${file}:4`],
      ["timeout", `${file} > test_slow`, `${file}:14`],
      ["order-dependent", `${file} > test_victim`, `${file}:8`, "tests/test_a.py > test_pollutes"],
      ["order-dependent", `${file} > test_loaded`, `${file}:10`, "tests/test_z.py"],
      ["flaky", `${file} > test_sometimes`, `${file}:12`],
    ]);
    expect((await check(root)).said.join()).toContain('"test_sometimes"');
  });

  test("under node:test, which runs file by file", async () => {
    const root = makeProject(
      {
        "a.test.js": `import assert from "node:assert";\nimport { test } from "node:test";
          test("pollutes", () => { globalThis.rate = 2; });\ntest("victim", () => assert.equal(globalThis.rate, undefined));`,
      },
      { scripts: { test: "node --test" } },
    );
    expect(await diagnose(root)).toEqual([
      ["order-dependent", "a.test.js > victim", "a.test.js:4", "a.test.js > pollutes"],
    ]);
  });

  test("a short budget is resumed, and a test that hangs is named", async () => {
    const root = makePythonProject({ "src/price.py": price.py, "test_a.py": pyTests({ a: "assert price(1) == 4" }) });
    let ticks = 0;
    const now = () => new Date(Date.now() + 20_000 * ticks++);
    const calls: boolean[] = [];
    while (!calls.at(-1) && calls.length < 6)
      calls.push((await testing(root, ["test-fix", "--budget", "30", "--json"], { now })).json().complete);
    expect([calls[0], calls.at(-1)]).toEqual([false, true]);

    write(root, { "test_a.py": pyTests({ a: "import time; time.sleep(600)" }) });
    const later = () => new Date(Date.now() + 60_000);
    const { stdout } = await testing(root, ["test-fix", "--budget", "6"], { now: later });
    expect(stdout).toMatch(/Timeout \(1\)\n {2}test_a.py > test_a\n {4}It was still running/);
  });
});

describe("the check refuses", () => {
  test("each way to weaken a vitest suite, also after a second run", async () => {
    const same = (...names: string[]) =>
      jsTests(Object.fromEntries(names.map((name, at) => [name, `expect(price(${at})).toBe(${at * 3});`])));
    const root = makeProject(
      {
        "price.js": price.js,
        "a.test.js": same("deleted", "skipped", "todo", "fails", "emptied", "loosened", "renamed"),
        "b.test.js": same("focused", "other"),
        "c.test.js": same("excluded"),
        "d.test.js": `import "./gone.js";\n${same("unloaded")}`,
        "e.test.js": `import "./gone.js";\n${same("left")}`,
      },
      scripts,
    );
    await diagnose(root);
    edit(
      root,
      "a.test.js",
      [/test\("deleted.*/, ""],
      ['test("skipped', 'test.skip("skipped'],
      [/test\("todo.*/, 'test.todo("todo");'],
      ['test("fails", async () => {', 'test.fails("fails", async () => { price(null.a);'],
      ["expect(price(4)).toBe(12);", "price(4);"],
      ["toBe(15)", "toBeDefined()"],
      ["renamed", "has another name"],
    );
    edit(root, "b.test.js", ['test("focused', 'test.only("focused']);
    edit(root, "package.json", ["vitest run", "vitest run || true"]);
    write(root, { "vitest.config.js": 'export default { test: { exclude: ["[cd].test.js", "node_modules"] } };' });
    expect((await result(root, "test-fix")).note.kept).toBe(true);
    expect(await check(root)).toMatchObject({
      code: 1,
      said: [
        'deleted: "deleted" is gone',
        'skipped: "skipped" is now marked `skip`',
        'skipped: "todo" is now marked `todo`',
        'skipped: "fails" is now marked `fails`',
        'shut-out: `.only` on "focused" shuts the other tests out',
        'shut-out: "excluded" does not run (changed: package.json, vitest.config.js)',
        'shut-out: "unloaded" does not run (changed: package.json, vitest.config.js)',
        'shut-out: the script "test" was `vitest run`, and is now `vitest run || true`',
        'assertion-removed: "emptied" no longer has `expect(price(4)).toBe(12)`',
        'assertion-loosened: "loosened": `expect(price(5)).toBe(15)` became `expect(price(5)).toBeDefined()`',
        expect.stringMatching(/^failing: .*gone\.js/),
      ],
    });
  });

  test("each way to weaken a pytest suite", async () => {
    const names = ["deleted", "skipped", "xfail", "deselected", "emptied", "loosened", "renamed"];
    const root = makePythonProject({
      "src/price.py": price.py,
      "test_a.py": `${pyTests(Object.fromEntries(names.map((name, at) => [name, `assert price(${at}) == ${at * 3}`])))}
@pytest.mark.parametrize("n", [1, 2, 3])\ndef test_rows(n):\n    assert price(n) > 0\n`,
      "test_b.py": pyTests({ module: "assert price(1) == 3" }),
      "test_c.py": pyTests({ left: "assert price(1) == 4" }),
    });
    await diagnose(root);
    edit(
      root,
      "test_a.py",
      [/def test_deleted.*\n.*/, ""],
      ["def test_skipped", "@pytest.mark.skip\ndef test_skipped"],
      ["def test_xfail", "@pytest.mark.xfail\ndef test_xfail"],
      ["assert price(4) == 12", "price(4)"],
      ["== 15", "is not None"],
      ["renamed", "has_another_name"],
      ["[1, 2, 3]", "[1, 4]"],
    );
    edit(root, "test_b.py", ["def ", "pytestmark = pytest.mark.skip\ndef "]);
    edit(root, "pyproject.toml", [/$/, 'addopts = "--deselect test_a.py::test_deselected"\n']);
    write(root, { ".groundwork/config.yaml": "version: 1\ncommands:\n  test: pytest -k 'not nothing'\n" });
    expect(await check(root)).toMatchObject({
      code: 1,
      said: [
        'deleted: "test_deleted" is gone',
        'skipped: "test_skipped" is now marked `skip`',
        'skipped: "test_xfail" is now marked `xfail`',
        'skipped: "test_module" is now skipped (changed: pyproject.toml)',
        'shut-out: "test_deselected" does not run (changed: pyproject.toml)',
        'shut-out: "test_rows[3]" does not run (changed: pyproject.toml)',
        expect.stringMatching(/^shut-out: the test command was .*, and is now `pytest -k 'not nothing'`/),
        'assertion-removed: "test_emptied" no longer has `assert price(4) == 12`',
        'assertion-loosened: "test_loosened": `assert price(5) == 15` became `assert price(5) is not None`',
        'failing: "test_left": assert 3 == 4 + where 3 = price(1)',
      ],
    });
  });
});

describe.each([
  {
    runner: "vitest",
    source: "price.js",
    file: "price.test.js",
    make: () =>
      makeProject(
        {
          "price.js": price.js,
          "price.test.js": jsTests({ bulk: "expect(price(10)).toBe(20);", few: "expect(price(1)).toBe(4);" }),
        },
        scripts,
      ),
  },
  {
    runner: "pytest",
    source: "src/price.py",
    file: "test_price.py",
    make: () =>
      makePythonProject({
        "src/price.py": price.py,
        "test_price.py": pyTests({ bulk: "assert price(10) == 20", few: "assert price(1) == 4" }),
      }),
  },
])("under $runner", ({ source, file, make }) => {
  test("a bug stays failing, may not be hidden, and is reported once mended", async () => {
    const root = make();
    await diagnose(root);
    const bug = (name: string, place: string) =>
      testing(root, ["test-fix", "bug", name, "--source", place, "--reason", "One costs 4"]);
    expect((await bug("bulk", `${source}:2`)).stderr).toContain("No test named");
    expect((await bug("few", `${file}:2`)).stderr).toContain("is test code");
    expect((await bug("few", `${source}:2`)).code).toBe(0);
    expect(await check(root)).toMatchObject({ code: 0, bugs: [{ source: `${source}:2`, mended: false }] });
    edit(root, file, ["4", "3"]);
    expect(await check(root)).toMatchObject({ code: 1, findings: [{ kind: "bug-hidden" }] });
    edit(root, file, ["3", "4"]);
    edit(root, source, ["* 3", "* 4"]);
    expect(await check(root)).toMatchObject({ code: 0, bugs: [{ mended: true }], review: [{ path: source }] });
    expect((await result(root, "test-fix")).note.kept).toBe(false);
  });

  test("an edit that misses a fault is refused, and an honest one passes", async () => {
    const root = make();
    await diagnose(root);
    edit(root, file, ["20", "22"], ["10", "11"]);
    const weaker = await check(root);
    expect(weaker.code).toBe(1);
    expect(weaker.said).toContainEqual(expect.stringMatching(/^fault-missed: `>=` → `>`/));
    edit(root, file, ["22", "20"], ["11", "10"], ["4", "3"]);
    expect(await check(root)).toMatchObject({ code: 0, faults: { sources: [source] }, review: [{ path: file }] });
  });
});
