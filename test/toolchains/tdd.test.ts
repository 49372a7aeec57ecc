import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { commitAll, type Files, read, write } from "../support/repository.ts";
import { makeProject, testing } from "../testing/project.ts";
import { makePythonProject } from "./python-project.ts";

const config = (yaml: string) => ({ ".groundwork/config.yaml": yaml });

/** A step's result, with `causes` as one line for each refusal. */
async function step(root: string, ...argv: string[]) {
  const outcome = await testing(root, ["tdd", ...argv, "--json"]);
  expect(outcome.stderr).toBe("");
  const found = outcome.json();
  expect(outcome.code).toBe(found.holds === false ? 1 : 0);
  return { ...found, causes: found.refusals?.map(({ about, cause }) => `${about}: ${cause}`) };
}
const holds = async (root: string, ...argv: string[]) => expect((await step(root, ...argv)).causes).toEqual([]);
const refuses = async (root: string, argv: string[], ...causes: RegExp[]) =>
  expect((await step(root, ...argv)).causes).toEqual(causes.map((cause) => expect.stringMatching(cause)));

const js = (code: string, names = "Cart, mean, total") =>
  `import { expect, it, vi } from "vitest";\nimport { ${names} } from "../src/cart.js";\n${code}\n`;
const py = (code: string, names = "Cart, mean, total") => `import pytest\nfrom shop.cart import ${names}\n${code}\n`;

const vitest = {
  make: (files: Files) => makeProject(files, { scripts: { test: "vitest run" } }),
  source: "src/cart.js",
  code: (total = "price", more = "") =>
    `export class Cart {}\nexport const mean = (all) => all.reduce((a, b) => a + b) / all.length;\nexport const total = (price) => ${total};\n${more}`,
  discount: "(price > 100 ? price - 10 : price)",
  tax: "export const tax = (price) => price / 5;\n",
  file: (name: string) => `test/${name}.test.js`,
  passing: js(`it("small", () => expect(total(5)).toBe(5));`),
  crashing: js(`it("empty", () => expect(mean([])).toBe(0));`),
  wrong: {
    a_syntax: js(`it("x", () => { expect(total(1).toBe(2); });`),
    b_package: js(`import pad from "not-installed";\nit("x", () => expect(pad(total(1))).toBe(2));`),
    c_unused: js(`import "../src/other.js";\nit("x", () => expect(total(1)).toBe(2));`),
    d_helper_file: js(`import { make } from "./helpers.js";\nit("x", () => expect(total(make())).toBe(2));`),
    d_hidden: js(`import { ship } from "../src/ship.js";
const makeCart = () => new Cart();
it("hidden", () => expect(ship(makeCrat())).toBe(2));
it("beside", () => expect(total(1)).toBe(1));`),
    e_inside: js(
      `const makeCart = () => new Cart();
it("helper", () => expect(makeCrat().size).toBe(2));
it("library", () => expect(JSON.strngify(total(1))).toBe("2"));
it("slip", () => expect(totl(1)).toBe(2));
it.skip("skipped", () => expect(total(1)).toBe(2));
it("nothing", () => expect(1).toBe(2));`,
      "Cart, total, totl",
    ),
  },
  right: {
    module: `import { expect, it } from "vitest";\nimport { ship } from "../src/ship.js";\nit("module", () => expect(ship(1)).toBe(2));\n`,
    members: js(
      `it("export", () => expect(tax(5)).toBe(1));
it("method", () => { const cart = new Cart(); expect(cart.count()).toBe(0); });
it("assertion", () => expect(total(200)).toBe(190));`,
      "Cart, tax, total",
    ),
  },
  red: js(`const rows = [[101, 91], [100, 100]];
// Clause: AC-1
it.each(rows)("discount %d", (price, due) => expect(total(price)).toBe(due));`),
  edits: [
    ["toBe(due)", "toBeDefined()", /"discount %d": it was edited since red.*new red/],
    ["it.each", "it.skip.each", /"discount %d": it was skipped since red/],
    [/it\.each.*/, "", /"discount %d": it was deleted since red/],
    ["[101, 91], ", "", /the set-up or table that was on line 3 was edited/],
    ["const rows", `vi.mock("../src/cart.js");\nconst rows`, /the set-up on line 3 was added/],
    [/$/, `it.only("other", () => {});\n`, /"other": its `.only` shuts the other tests out/],
  ],
  second: (text: string) =>
    `${text.replace("mean,", "mean, tax,")}// Clause: AC-2\nit("taxes", () => expect(tax(10)).toBe(2));\n`,
  helper: [
    "test/due.js",
    "export const due = 190;\n",
    js(`import { due } from "./due.js";\nit("large", () => expect(total(200)).toBe(due));`),
  ],
  hollow: js(`it("taxes", () => { tax(10); });`, "tax"),
};

const pytest: typeof vitest = {
  make: (files: Files) => makePythonProject({ "src/shop/__init__.py": "", ...files }),
  source: "src/shop/cart.py",
  code: (total = "price", more = "") =>
    `class Cart:\n    pass\ndef mean(all):\n    return sum(all) / len(all)\ndef total(price):\n    return ${total}\n${more}`,
  discount: "price - 10 if price > 100 else price",
  tax: "def tax(price):\n    return price / 5\n",
  file: (name: string) => `tests/test_${name}.py`,
  passing: py("def test_small():\n    assert total(5) == 5"),
  crashing: py("def test_empty():\n    assert mean([]) == 0"),
  wrong: {
    a_syntax: py("def test_x(:\n    assert total(1) == 2"),
    b_package: py("import not_installed\ndef test_x():\n    assert not_installed.pad(total(1)) == 2"),
    c_unused: py("import shop.other as other\ndef test_x():\n    assert total(1) == 2"),
    d_helper_file: py("from helpers import make\ndef test_x():\n    assert total(make()) == 2"),
    d_hidden: py(`from shop.ship import ship
def make_cart():
    return Cart()
def test_hidden():
    assert ship(make_crat()) == 2
def test_beside():
    assert total(1) == 1`),
    e_inside: py(`import json
from shop import cart
def make_cart():
    return Cart()
def test_helper():
    assert make_crat().size == 2
def test_library():
    assert json.dumbs(total(1)) == "2"
def test_slip():
    assert cart.totl(1) == 2
@pytest.mark.skip
def test_skipped():
    assert total(1) == 2
def test_nothing():
    assert 1 == 2`),
  },
  right: {
    module: "from shop.ship import ship\ndef test_module():\n    assert ship(1) == 2\n",
    members: py(`def test_export():
    from shop.cart import tax
    assert tax(5) == 1
def test_method():
    assert Cart().count() == 0
def test_assertion():
    assert total(200) == 190`),
  },
  red: py(`ROWS = [(101, 91), (100, 100)]
# Clause: AC-1
@pytest.mark.parametrize("price, due", ROWS)
def test_discount(price, due):
    assert total(price) == due`),
  edits: [
    ["== due", "> 0", /"test_discount": it was edited since red.*new red/],
    ["def test", "@pytest.mark.skip\ndef test", /"test_discount": it was skipped since red/],
    [/@pytest.*/s, "", /"test_discount": it was deleted since red/],
    ["(101, 91), ", "", /the set-up or table that was on line 3 was edited/],
    ["ROWS =", "pytestmark = pytest.mark.skip\nROWS =", /the set-up on line 3 was added/],
  ],
  second: (text: string) =>
    `${text.replace("mean,", "mean, tax,")}# Clause: AC-2\ndef test_taxes():\n    assert tax(10) == 2\n`,
  helper: [
    "tests/conftest.py",
    "import pytest\n@pytest.fixture\ndef due():\n    return 190\n",
    py("def test_large(due):\n    assert total(200) == due"),
  ],
  hollow: py("def test_taxes():\n    tax(10)", "tax"),
};

describe.each([
  ["vitest", vitest],
  ["pytest", pytest],
])("under %s", (_name, kit) => {
  const { source, code, file } = kit;
  const named = (files: Record<string, string>) =>
    Object.fromEntries(Object.entries(files).map(([name, text]) => [file(name), text]));
  async function begin(kind: string, files: Files = {}) {
    const root = kit.make({ [source]: code(), ...files });
    await step(root, "start", "Change the prices", "--kind", kind);
    return root;
  }

  test("red refuses each wrong reason with its cause", async () => {
    const root = await begin("feature");
    write(root, named({ ...kit.wrong, f: kit.passing, g: kit.crashing }));
    await refuses(
      root,
      ["red"],
      /a_syntax.*: a syntax error on line 3/,
      /b_package.*: an import fails that is not the code under test.*not.installed/,
      /c_unused.*no new test uses/,
      /d_helper_file.*: an import fails that is not the code under test/,
      /hidden": `make_?crat` looks like a typo/i,
      /beside": it does not use `.*ship.*`, whose absence keeps it from running/,
      /helper": it uses a name that it neither defines nor imports/,
      /library": `json\.\w+` is not the repository's own/i,
      /slip": `totl` looks like a typo for `total`/,
      /skipped": it is skipped/,
      /nothing": it runs none of the repository's code/,
      /small": it already passes/,
      /empty": it crashes before any assertion fails/,
    );
    await refuses(root, ["green"], /no red has held yet/);
  });

  test("red holds for an assertion and for what does not exist yet, but a bug must be reproduced", async () => {
    const root = await begin("feature");
    write(root, named(kit.right));
    const red = await step(root, "red");
    expect(red.causes).toEqual([]);
    expect(red.tests.map(({ result }) => result)).toEqual(
      [/^`tax` does not/, /^`count` does not/, /200.*190/, /ship.*` does not/].map((each) =>
        expect.stringMatching(each),
      ),
    );

    const bug = await begin("bug");
    write(bug, named({ module: kit.right.module }));
    write(bug, { [source]: code("0") });
    await refuses(bug, ["red"], /reproduces no bug/, /a bug is reproduced first/);
    write(bug, { [source]: code(), ...named({ module: kit.crashing }) });
    expect((await step(bug, "red")).tests).toMatchObject([{ result: expect.stringMatching(/code under test throws/) }]);
  });

  test("green holds only for the same tests, and finish maps two cycles to their criteria", async () => {
    const root = await begin("feature", config("commands:\n  lint: exit 0\n"));
    await step(root, "criteria", "Over 100 saves 10", "Tax is a fifth", "The shop's page says so");
    write(root, named({ cart: kit.red }));
    await holds(root, "red");
    await refuses(root, ["green"], /discount.*it fails in/);
    await refuses(root, ["finish"], /green has not held/);
    write(root, { [source]: code(kit.discount) });
    for (const [from, to, cause] of kit.edits) {
      write(root, named({ cart: kit.red.replace(from, to as string) }));
      await refuses(root, ["green"], cause as RegExp);
    }
    rmSync(join(root, file("cart")));
    expect((await step(root, "green")).causes[0]).toMatch(/it was deleted since red/);
    write(root, named({ cart: kit.red }));
    await holds(root, "green");
    commitAll(root);

    write(root, named({ cart: kit.second(kit.red) }));
    await holds(root, "red");
    write(root, { [source]: code(kit.discount, kit.tax) });
    await holds(root, "green");
    await refuses(root, ["finish"], /^AC-3: no passing test/);
    const { causes, summary } = await step(root, "finish", "--untested", "AC-3: it is prose");
    expect(causes).toEqual([]);
    expect(read("/", summary.path)).toBe(summary.text);
    expect(summary.text).toMatch(
      /AC-1: Over 100 saves 10\n {2}- \S+ ".*discount.*" \(red, then green\)\n- AC-2.*\n.*taxes/,
    );
    expect(summary.text).toMatch(/Not tested: it is prose\n\nChecks:\n- suite: passed.*\n- lint: passed/);
    expect(summary.text).toMatch(/type check: not run.*\n- gate: \d keep/);
  });

  test("an edited test needs a new red, and a helper may not change either", async () => {
    const root = await begin("feature");
    const [helper, text, use] = kit.helper;
    write(root, { [helper]: text, ...named({ cart: use }) });
    await holds(root, "red");
    write(root, { [helper]: text.replace("190", "200") });
    await refuses(root, ["green"], /set-up or table that was on line \d was edited/);
    write(root, { [helper]: text, [source]: code(kit.discount), ...named({ cart: use.replace("200", "100 * 2") }) });
    await refuses(root, ["red"], /it already passes. For a new red, set aside/);
    write(root, { [source]: code() });
    await holds(root, "red");
    write(root, { [source]: code(kit.discount) });
    await holds(root, "green");
  });

  test("finish refuses a hollow test", async () => {
    const root = await begin("feature", config("commands:\n  test: exit 0\n"));
    write(root, named({ cart: kit.hollow }));
    await holds(root, "red");
    write(root, { [source]: code("price", kit.tax) });
    await holds(root, "green");
    await refuses(root, ["finish"], /taxes": the gate finds it hollow/);
  });

  test("a refactor starts from tests that pass, and keeps them green", async () => {
    const root = await begin("refactor", {
      ...named({ cart: kit.passing, mean: kit.crashing }),
      ...config("commands:\n  test: exit 0\n  lint: exit 3\ntdd:\n  runFullSuiteEachPhase: true\n"),
    });
    await refuses(root, ["baseline", source], /empty": it fails before any change/);
    expect((await step(root, "baseline", file("cart"))).checks).toMatchObject([{ name: "suite", result: "passed" }]);
    write(root, { [source]: code("price + 1") });
    await refuses(root, ["baseline", source], /it has changed since the start/);
    await refuses(root, ["refactor"], /small": it fails/);
    write(root, { [source]: code("price + 0") });
    await holds(root, "refactor");
    expect(await step(root, "finish", "--budget", "0")).toMatchObject({ complete: false, checks: [{ name: "suite" }] });
    await refuses(root, ["finish"], /^lint: it fails/);
  });
});
