import { cpSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { placeTests } from "../../scripts/testing/brief/neighbour.ts";
import { findSubject, spell } from "../../scripts/testing/brief/subject.ts";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { testPathFor } from "../../scripts/testing/languages/javascript/paths.ts";
import { usersOf } from "../../scripts/testing/plan/branch.ts";
import { builtFolder, makeContext } from "../support/helper.ts";
import { commitAll, makeFolder, makeRepository, projectRoot, read, snapshot, write } from "../support/repository.ts";
import { makeProject, result, testing, verdicts } from "./project.ts";

const cart = `export class Cart {
  items: number[] = [];

  /** Adds a price, which must not be negative. */
  add(price: number): void {
    if (price < 0) throw new RangeError();
    this.items.push(price);
  }

  get size() {
    return this.items.length;
  }
}
`;
const cartTest = `import { expect, it } from "vitest";
import { Cart } from "../src/cart.js";

it("adds", () => {
  const cart = new Cart();
  cart.add(5);
  expect(cart.size).toBe(1);
});
`;

test("a brief for Class.method gives its outline, the test file, the style and its uncaught faults", async () => {
  const root = makeProject({ "src/cart.ts": cart, "src/shop.ts": `import "./cart";`, "test/cart.spec.ts": cartTest });
  const before = snapshot(root);
  const brief = await result(`${root}/test`, "brief", "Cart.add");
  expect(snapshot(root)).toEqual(before);
  expect(brief).toMatchObject({
    target: "src/cart.ts",
    runner: "vitest",
    testFile: { path: "test/cart.spec.ts", exists: true },
    outline: [{ name: "Cart" }, { name: "Cart.add", line: 5, signature: "add(price: number): void" }],
    callers: ["src/shop.ts"],
    style: { sample: cartTest.trim() },
  });
  expect(brief.survivors.map(({ line }) => line)).toEqual([6, 6, 6, 6, 7]);
  const { stdout } = await testing(root, ["brief", "src/cart.ts:add"]);
  expect(stdout).toContain("6: `<` → `<=`");
  expect(stdout).toContain("Adds a price, which must not be negative.");
  expect(stdout).toContain("faults in Cart.add of src/cart.ts,");
});

test("a name is found as its language spells it, and a Go file's callers are those that use it", async () => {
  const root = makeRepository({
    "go.mod": "module shop\n",
    "cart/cart.go": "package cart\ntype Cart struct{}\nfunc (c *Cart) Add() {}\n",
    "cart/tax.go": "package cart\nfunc Rate(c Cart) {}\n",
    "post/post.go": "package post\nfunc Rate() {}\n",
    "post/stamp.go": "package post\nfunc Stamp() {}\n",
    "src/till.rs": "pub struct Till;\nimpl Till { pub fn open(&self) {} }\n",
    "shop/Bag.java": "package shop;\nclass Bag { void fill() {} }\n",
    "box.js": "export class Box { #seal() {} }\n",
  });
  const context = makeContext("testing", root);
  const codebase = await openCodebase(context);
  const spellings = {
    "cart/cart.go:Cart.Add": ["(*Cart).Add", "cart.(*Cart).Add", "cart/cart.go:(*Cart).Add"],
    "post/post.go:Rate": ["post.Rate"],
    "src/till.rs:Till.open": ["Till::open", "crate::till::Till::open", "src/till.rs:Till::open", "src/till.rs::open"],
    "shop/Bag.java:Bag.fill": ["Bag#fill", "shop.Bag.fill"],
    "box.js:Box.#seal": ["Box.#seal", "box.js:#seal"],
  };
  for (const [wanted, all] of Object.entries(spellings))
    for (const typed of all) expect(spell(await findSubject(codebase, context, typed))).toBe(wanted);
  await expect(findSubject(codebase, context, "Till.Add")).rejects.toThrow("There is no file, function or method");
  expect(await usersOf(codebase, "cart/cart.go")).toEqual(["cart/tax.go"]);
  expect(await usersOf(codebase, "post/post.go")).toEqual([]);
});

test("a file with no test gets a new test file by the repository's habit", async () => {
  const root = makeProject({
    "src/cart.ts": cart,
    "test/cart.spec.ts": cartTest,
    "src/tax/vat.ts": "export const rate = 0.2;",
  });
  expect(await result(root, "brief", "src/tax/vat.ts")).toMatchObject({
    testFile: { path: "test/tax/vat.spec.ts", exists: false },
    style: { path: "test/cart.spec.ts" },
    caught: 0,
    survivors: [{ change: "`0.2` → `1.2`", reached: false }],
  });
});

test.each([
  ["vitest", { devDependencies: { vitest: "4" } }],
  ["node-test", {}],
])("with no test at all, the brief shows an example for %s that runs", async (runner, manifest) => {
  const root = makeProject({ "a.js": "export const a = 1;" }, manifest);
  const { style, testFile } = await result(root, "brief", "a.js");
  expect(style.sample).toBe(read(projectRoot, `references/testing/${runner}.md`).trim());
  write(root, { [testFile.path]: /```js\n(.*?)```/s.exec(style.sample)?.[1] ?? "" });
  const ruling = await result(root, "gate", testFile.path, "--target", "a.js", "--apply");
  expect([ruling.runner, verdicts(ruling), ruling.suite.result]).toEqual([
    runner,
    [["gives the larger number", "unproven"]],
    "passed",
  ]);
});

test("a brief for some lines of a large file stays whole within the limit of output", async () => {
  const functions = [...Array(150).keys()].map(
    (at) => `/** ${"Why. ".repeat(30)} */\nexport const f${at} = (a) => a > ${at};`,
  );
  const root = makeProject({
    "a.js": functions.join("\n"),
    "b.test.js": `import "node:test";\n${`// ${"x".repeat(130)}\n`.repeat(40)}`,
  });
  const assets = makeFolder({
    "references/guides/long.md": `---\nrunners: [node-test]\n---\n${"Advice. ".repeat(240)}`,
  });
  cpSync(join(builtFolder("testing"), "dist"), assets, { recursive: true });
  const { stdout } = await testing(root, ["brief", "a.js:3-200"], { assets });
  expect(stdout).toMatch(/^Target: a.js, only lines 3 to 200\n.*0 of 594 .*did not fit .*: long\n$/s);
  expect(stdout.length).toBeLessThan(8000);
});

test("a name that is unknown or ambiguous, a folder, and another runner's tests are refused", async () => {
  const root = makeProject(
    {
      "a/x.js": "export function run() {}",
      "b/x.js": "export function run() {}",
      "a/x.test.js": `import "./x"; it("a", () => {});`,
    },
    { scripts: { test: "ava" } },
  );
  for (const [target, said] of [
    ["run", "Choose one: a/x.js:run, b/x.js:run"],
    ["walk", 'no file, function or method "walk"'],
    ["a", "Run `targets a`"],
    ["a/x.js", "No runner that Groundwork supports"],
    ["b/x.js", "No runner that Groundwork supports"],
  ]) {
    expect(await testing(root, ["brief", target])).toMatchObject({ code: 2, stderr: expect.stringContaining(said) });
  }
});

test.each([
  ["src/b/y.ts", null, "src/b/y.test.ts"],
  ["src/b/y.ts", ["src/a/x.ts", "src/a/x.spec.ts"], "src/b/y.spec.ts"],
  ["src/b/y.tsx", ["src/a/x.ts", "src/a/__tests__/x.ts"], "src/b/__tests__/y.tsx"],
  ["src/b/y.ts", ["src/a/x.ts", "test/a/x.test.ts"], "test/b/y.test.ts"],
  ["lib/b/y.js", ["lib/a/x.js", "test/x.test.js"], "test/y.test.js"],
  ["p/two/src/y.ts", ["p/one/src/x.ts", "p/one/test/x.test.ts"], "p/two/test/y.test.ts"],
])("%s, going by %j, is tested in %s", (source, habit, expected) => {
  expect(testPathFor(source, habit && { source: habit[0], test: habit[1] })).toBe(expected);
});

test("targets ranks by untested logic, churn and dependents, and says what it skips", async () => {
  const logic = (name: string) => `export function ${name}(a) { return a > 1 ? a : 0; }\n`;
  const root = makeRepository({
    "tsconfig.json": `{ "compilerOptions": { "paths": { "$lib/*": ["./src/*"] } } } // with a comment`,
    "src/plain.ts": logic("plain"),
    "src/tested.ts": logic("tested"),
    "src/busy.ts": logic("busy"),
    "src/shared.ts": logic("shared"),
    "src/wrapper.ts": `import { shared } from "$lib/shared";\nexport const wrap = (a) => shared(a);`,
    "src/index.ts": `export * from "./shared.js";\nexport * from "./tested.js";`,
    "src/client.ts": `// Code generated by a tool. DO NOT EDIT.\n${logic("client")}`,
    "src/types.d.ts": "declare const a: 1;",
    "db/migrations/001.js": logic("up"),
    "vite.config.ts": logic("config"),
    "test/all.test.ts": `import { tested } from "../src";\nit("works", () => tested(1));`,
  });
  write(root, { "src/busy.ts": `${logic("busy")}\n` });
  commitAll(root);

  const { targets, skipped } = await result(root, "targets");
  expect(targets.map(({ path }) => path)).toEqual(["src/shared.ts", "src/busy.ts", "src/plain.ts", "src/tested.ts"]);
  expect(targets[0]).toMatchObject({ logic: 2, untestedLogic: 2, untested: ["shared"], churn: 1, dependents: 2 });
  expect(Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))).toEqual({
    "db/migrations/001.js": "migration",
    "src/client.ts": "generated",
    "src/index.ts": "declarations",
    "src/types.d.ts": "declarations",
    "src/wrapper.ts": "thin wrapper",
    "vite.config.ts": "not product code",
  });
  expect((await testing(root, ["targets", "db"])).stdout).toMatch(/^Found no .*\nSkipped: 1 migration\.\n$/);
});

test("a first test for mocha goes where mocha looks", async () => {
  const root = makeProject({ "lib/a.js": "export const one = 1;\n" }, { scripts: { test: "mocha" } });
  const codebase = await openCodebase(makeContext("testing", root));
  expect(await placeTests(codebase, { path: "lib/a.js", text: "" })).toMatchObject({ path: "test/a.test.js" });
});
