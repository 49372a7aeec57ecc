import { expect, it } from "vitest";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { findSpares } from "../../scripts/testing/hygiene/spare.ts";
import { makeContext } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";

async function sparesOf(files: Record<string, string>, ...paths: string[]) {
  const codebase = await openCodebase(makeContext("testing", makeRepository(files)));
  const spares = await Promise.all(paths.map((path) => findSpares(codebase, { path, text: files[path] })));
  return spares
    .flat()
    .map(
      ({ kind, what, name, places }) =>
        `${kind} ${what} ${name}: ${places
          .map(({ path }) => path)
          .sort()
          .join(" ")}`,
    )
    .sort();
}

const fixture = (name: string, options = "", parameters = "") =>
  `@pytest.fixture(${options})\ndef ${name}(${parameters}):\n    return "${name.toUpperCase()}"\n`;

it("knows every way in which pytest uses a fixture", async () => {
  const used = ["asked", "marked", "fetched", "indirect_one", "in_ini", "red_store", "anyio_backend", "of_plugin"];
  const files = {
    ".gitignore": ".venv\n",
    ".venv/lib/python3/site-packages/own-1.dist-info/entry_points.txt": "[pytest11]\nown = own.plugin\n",
    ".venv/lib/python3/site-packages/own/plugin.py": fixture("of_plugin"),
    "pytest.ini": "[pytest]\nusefixtures = in_ini\n",
    "tests/conftest.py": fixture("above", "", "overridden"),
    "tests/a/conftest.py": [
      ...[...used, "forgotten", "elsewhere", "overridden"].map((name) => fixture(name)),
      fixture("always", "autouse=True"),
      fixture("make_alias", 'name="alias"'),
      "def pytest_configure(config):\n    pass\n",
    ].join("\n"),
    "tests/a/test_a.py": `${fixture("local")}
@pytest.mark.usefixtures("marked")
@pytest.mark.parametrize("indirect_one", [1], indirect=True)
def test_a(asked, above, alias, request, colour):
    request.getfixturevalue("fetched")
    request.getfixturevalue(f"{colour}_store")
`,
    "tests/b/test_b.py": "def test_b(elsewhere, local):\n    pass\n",
  };
  expect(await sparesOf(files, "tests/a/test_a.py")).toEqual([
    "unused fixture elsewhere: tests/a/conftest.py",
    "unused fixture forgotten: tests/a/conftest.py",
    "unused fixture local: tests/a/test_a.py",
  ]);
});

it("finds Python's unused helpers and mocks, and copies under any name", async () => {
  const cart = (name: string) => `@pytest.fixture\ndef ${name}():\n    """${name}"""\n    return Cart(items=[1, 2])\n`;
  const files = {
    "tests/helpers.py": "def build(): pass\ndef for_other(): pass\ndef idle(): return idle()\n",
    "pytest.ini": "[pytest]\npython_functions = test_* check_*\n",
    "tests/steps.py": "def first(): pass\n",
    "tests/test_a.py": `from __future__ import annotations\nimport plugin\nfrom helpers import build\nimport steps\nmailer = Mock()\ndef check_it(): pass\nclass Row(Base): pass\n${cart("cart")}def test_a(cart): build(steps)\n`,
    "tests/test_b.py": `from helpers import *\n${cart("basket")}def test_b(basket): for_other()\n`,
  };
  expect(await sparesOf(files, "tests/test_a.py")).toEqual([
    "duplicated fixture cart: tests/test_a.py tests/test_b.py",
    "unused helper idle: tests/helpers.py",
    "unused mock mailer: tests/test_a.py",
  ]);
});

it("finds JavaScript's unused and repeated helpers, fixtures, hooks and mocks", async () => {
  const hook = "beforeEach(() => { store.clear(); store.add({ id: 1, name: 'a' }); store.open = true; });";
  const files = {
    "src/cart.js": 'import "./mail.js";',
    "src/mail.js": "",
    "src/old.js": "",
    "test/cases.js": "export const one = [1];",
    "test/common.cjs": "function kept() {}\nfunction dropped() {}\nmodule.exports = { kept, dropped };",
    "test/support.js": `import { test as base } from "vitest";
export const build = () => 1;
export function idle() {}
export const test = base.extend({ user: 1, admin: 2, log: [() => {}, { auto: true }] });`,
    "test/a.test.js": `import "../src/cart.js";
import * as cases from "./cases.js";
import { build, test } from "./support.js";
const common = require("./common.cjs");
vi.mock("../src/mail.js", () => ({ send: vi.fn() }));
vi.mock("../src/old.js");
vi.mock("left-pad");
const rows = [1, 2];
const spy = vi.fn();
const started = start();
base.extend({ retries: 2 });
${hook}
test("a", ({ user }) => build(Object.values(cases), common.kept));`,
    "test/deep/b.test.js": `import "../../src/cart.js";\nvi.mock("../../src/mail.js", () => ({ send: vi.fn() }));\n${hook}\nit("b", () => {});`,
    "test/c.test.js": 'vi.mock("../src/old.js");\nit("c", () => import(name));',
  };
  expect(await sparesOf(files, "test/a.test.js", "test/c.test.js")).toEqual([
    "duplicated fixture beforeEach: test/a.test.js test/deep/b.test.js",
    "duplicated mock ../src/mail.js: test/a.test.js test/deep/b.test.js",
    "unused fixture admin: test/support.js",
    "unused helper dropped: test/common.cjs",
    "unused helper idle: test/support.js",
    "unused helper rows: test/a.test.js",
    "unused mock ../src/old.js: test/a.test.js",
    "unused mock spy: test/a.test.js",
  ]);
});

it("finds unused helpers in Go, Rust and Java", async () => {
  const files = {
    "a_test.go": "package a\nfunc TestA(t *testing.T) {}\nfunc shared() {}\n// idleGo waits.\nfunc idleGo() {}\n",
    "b_test.go": "package a\nfunc TestB(t *testing.T) { shared() }\n",
    "src/lib.rs":
      "pub fn api() {}\n#[cfg(test)]\nmod tests {\n    fn idle_rust() {}\n    fn made() {}\n    #[test]\n    fn a() { made() }\n}\n",
    "src/test/java/ATest.java":
      'class ATest {\n  @MethodSource("rows") @ParameterizedTest void a() {}\n  private static void rows() {}\n  private void idleJava() {}\n}\n',
  };
  expect(await sparesOf(files, "a_test.go", "src/lib.rs", "src/test/java/ATest.java")).toEqual([
    "unused helper idleGo: a_test.go",
    "unused helper idleJava: src/test/java/ATest.java",
    "unused helper idle_rust: src/lib.rs",
  ]);
});
