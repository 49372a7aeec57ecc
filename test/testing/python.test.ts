import { expect, test } from "vitest";
import { python } from "../../scripts/testing/languages/python/python.ts";
import { makeFolder } from "../support/repository.ts";

const file = (text: string) => ({ path: "a.py", text });
const changes = async (text: string, tier = "scored") =>
  (await python.instrument(file(text))).mutants.filter((each) => each.tier === tier).map(({ change }) => change);

test.each([
  ["0 <= a < b", ["`<=` → `<`", "`<` → `<=`", "`<` → `>=`", "`0` → `1`"]],
  ["a not in b or a is None", ["`not in` → `in`", "`is` → `is not`", "`or` → `and`"]],
  ["a //= 2", ["`//=` → `*=`", "`a //= 2` removed"]],
  ["return a.strip()", ["call to `strip` removed", 'returns `"mutant"` in place of `a.strip()`', "body of f removed"]],
  ["if a: raise E", ["`a` → `True`", "`a` → `False`", "`raise E` removed"]],
  ["[x for x in a if x]", ["`x` → `True`", "`x` → `False`"]],
  ['re.match(r"^(?P<n>a)", a)', ['`r"^(?P<n>a)"` → `r"(?P<n>a)"`']],
  [`re.match("${"a".repeat(60)}b+", a)`, [`\`…${"a".repeat(15)}b+"\` → \`…${"a".repeat(15)}b"\``]],
  ["a = b", ["`a = b` removed"]],
])("faults for %s", async (code, wanted) => {
  expect(await changes(`def f(a, b):\n    ${code}\n`)).toEqual(expect.arrayContaining(wanted));
});

test("docstrings, logging, types and the main guard get no faults", async () => {
  const text = `"""Docs."""
__all__ = ["f"]
T = TypeVar("T")
Mode = Literal["r", "w"]
log = logging.getLogger("a")
def f(a: "int", b: Literal[1]) -> list[int]:
    """Docs."""
    if a > 1:
        log.info("a is %s", a + 1)
if __name__ == "__main__":
    f(1)
`;
  expect(await changes(text)).toEqual([]);
  expect(await changes(text, "reserve")).toContain("`>` → `>=`");
});

test("the outline has public and private names, and no overloads", async () => {
  const text = `RATE = 2\nclass Cart:\n    @overload\n    def add(self): ...\n    def add(self, n: int | None) -> int:
        """Adds."""\n        return n + 1\n    def _sum(self): pass\n`;
  expect(await python.outline(file(text))).toMatchObject([
    { name: "RATE", kind: "value" },
    { name: "Cart", kind: "class" },
    { name: "Cart.add", signature: "def add(self, n: int | None) -> int", doc: "Adds.", exported: true, logic: 1 },
    { name: "Cart._sum", exported: false },
  ]);
});

test("imports lead to packages, submodules and every conftest.py above a test", () => {
  const files = ["conftest.py", "a/tests/conftest.py", "b/src/shop/__init__.py", "tools/json.py"].concat(
    ["__init__", "cart", "tax"].map((name) => `a/src/shop/${name}.py`),
  );
  const resolve = python.resolver("", files, new Map());
  const loaded = (from: string, text: string) => [
    ...new Set(python.specifiers(text).flatMap((specifier) => resolve(from, specifier))),
  ];
  expect(loaded("a/tests/test_x.py", "from shop import (\n  cart,  # why\n)\ndef test_x(): pass")).toEqual([
    "a/src/shop/__init__.py",
    "a/src/shop/cart.py",
    "a/tests/conftest.py",
    "conftest.py",
  ]);
  expect(loaded("a/src/shop/cart.py", "import json\nfrom .tax import RATE")).toEqual(["a/src/shop/tax.py"]);
});

test.each([
  ["pyproject.toml", '[tool.setuptools]\npackage-dir = { shop = "code", "shop.extra" = "more" }'],
  ["setup.cfg", "[options]\r\npackage_dir =\r\n  shop = code\r\n  shop.extra = more\r\nzip_safe = no"],
  ["setup.py", "setup(package_dir={'shop': 'code/', \"shop.extra\": \"./more\"})"],
])("imports lead to a package that %s installs under another name", (manifest, text) => {
  const files = { [`a/${manifest}`]: text, "a/code/__init__.py": "", "a/code/cart.py": "", "a/more/tax.py": "" };
  const resolve = python.resolver(makeFolder(files), Object.keys(files), new Map());
  expect(
    ["shop", "shop.cart.Cart", "shop.extra.tax", "shopping.cart"].map((name) => resolve("a/tests/test_x.py", name)),
  ).toEqual([["a/code/__init__.py"], ["a/code/cart.py"], ["a/more/tax.py"], []]);
});

test.each([
  ["pyproject.toml", '[tool.pytest.ini_options]\npython_files = [\n  "test_*.py", # or base.py\n  "check_*.py",\n]'],
  ["pyproject.toml", '[tool.pytest.ini_options]\npython_files = "tests/check_*.py"'],
  ["tox.ini", "[pytest]\r\npython_files =\r\n  test_*.py\r\n  check_*.py\r\naddopts = base.py"],
])("the python_files of %s name more test files", (name, settings) => {
  const root = makeFolder({ [`a/${name}`]: settings });
  const holds = (path: string) => python.holdsTests({ path, text: "def test_a(): pass" }, root);
  expect(["a/tests/check_a.py", "a/tests/base.py", "b/tests/check_a.py"].map(holds)).toEqual([true, false, false]);
});

test.each([
  ["src/shop/cart.py", null, "tests/test_cart.py"],
  ["src/shop/b/_y.py", ["src/shop/a/x.py", "tests/a/test_x.py"], "tests/b/test_y.py"],
  ["p/two/src/two/y.py", ["p/one/src/one/x.py", "p/one/tests/test_x.py"], "p/two/tests/test_y.py"],
  ["shop/b/y.py", ["shop/a/x.py", "shop/a/tests/x_test.py"], "shop/b/tests/y_test.py"],
])("the tests of %s, beside %j, go in %s", (source, pair, wanted) => {
  expect(python.testPathFor(source, pair && { source: pair[0], test: pair[1] })).toBe(wanted);
});

test("a test's uses follow its fixtures, and a todo is a placeholder", async () => {
  const { declarations } = await python.readTests(
    file(`import pytest\nfrom shop import cart
@pytest.fixture
def test_cart():
    return cart.Cart()
def test_empty(test_cart, tmp_path):
    assert len(test_cart) == 0
def test_shared(database):
    pytest.skip("todo: later")`),
  );
  expect(declarations).toMatchObject([
    { placeholder: false, uses: { imports: [{ specifier: "shop.cart.Cart", name: "Cart" }], surroundings: false } },
    { placeholder: true, uses: { imports: [], surroundings: true } },
  ]);
});

test("removal takes comments, emptied classes and imports along, and leaves the layout of a formatter", async () => {
  const before = "from a import one\n\n\nclass TestOld:\n    def test_old(self):\n        one()\n";
  const text = `import os  # for sep

import pytest

from a import one, two


class TestOld:
    # About the first.
    @pytest.mark.slow
    def test_first(self):
        two()

    def test_old(self):
        one()

    def test_last(self):
        os.sep


class TestNew:
    def test_only(self):
        two()


def test_kept():
    one()
`;
  const { declarations } = await python.readTests(file(text));
  const doomed = declarations.filter(({ path }) => !/old|kept/.test(path.at(-1) ?? ""));
  expect(await python.removeTests(file(text), doomed, before)).toBe(`${before}\n\ndef test_kept():\n    one()\n`);
});
