import { expect, test } from "vitest";
import { compareTests } from "../../scripts/testing/gate/compare.ts";
import { javascript } from "../../scripts/testing/languages/javascript/javascript.ts";

const declared = async (text: string) => (await javascript.readTests({ path: "a.test.ts", text })).declarations;

/** Removes the tests named "x". */
async function without(text: string, before = "") {
  const doomed = (await declared(text)).filter(({ path }) => path.at(-1) === "x");
  expect(doomed).not.toEqual([]);
  return javascript.removeTests({ path: "a.test.ts", text }, doomed, before);
}

const kept = `it("k", () => k);\n`;

test.each([
  [`import { a, k, b } from "m";\n`, `import { k } from "m";\n`],
  [`import {\n  a,\n  k,\n  b,\n} from "m";\n`, `import {\n  k,\n} from "m";\n`],
  [`import a, { k } from "m";\nimport * as b from "n";\n`, `import { k } from "m";\n`],
  [`import k, { a, b } from "m";\n`, `import k from "m";\n`],
  [`import { z as a, k } from "m";\nimport "side-effect";\n`, `import { k } from "m";\nimport "side-effect";\n`],
  [`import type { T } from "m";\n`, ""],
  [`import { unused, a } from "m";\n`, `import { unused } from "m";\n`],
  [`const { k, z: a } = require("m");\nconst b = require("n").b;\n`, `const { k } = require("m");\n`],
  [`const a = require("m"), k = require("n");\n`, `const k = require("n");\n`],
])("only the imports that a dropped test alone used go: %j", async (imports, left) => {
  expect(await without(`${imports}${kept}it("x", () => a(b as T));\n`)).toBe(left + kept);
});

test("a loop that was there before stays, and a new suite goes even with a copy of an old hook", async () => {
  const before = `beforeEach(set);\nfor (const n of [1]) {\n  // Mine.\n  const m = n;\n}\n`;
  const added = `describe("d", () => {\n  beforeEach(set);\n  it("x", () => {});\n});\n`;
  expect(await without(before.replace("n;\n", `n;\n  it("x", () => m);\n`) + added, before)).toBe(before);
});

test("an import, a comment and a suite that were there before stay", async () => {
  const before = `import { a } from "m";\n\ndescribe("old", () => {\n  // Mine.\n});\n`;
  expect(await without(before.replace("});", `  // Theirs.\n  it("x", () => a); // Also theirs.\n});`), before)).toBe(
    before,
  );
});

test.each([
  [`${kept}\nit("x", () => {});\n\n${kept}`, `${kept}\n${kept}`],
  [
    `describe("d", () => {\n  it("x", () => {});\n\n  ${kept}\n  it("x", () => {});\n});\n`,
    `describe("d", () => {\n  ${kept}});\n`,
  ],
  [
    `${kept}\ndescribe("d", () => {\n  beforeEach(set);\n  describe("e", () => {\n    it("x", () => {});\n  });\n});\n`,
    kept,
  ],
  [`it("x", () => {}); it("k", () => k); it("x", () => {});\n`, kept],
  [`${kept}[1, 2].forEach((n) => it("x", () => n));\n`, kept],
  [`${kept}await test.concurrent("x", async (t) => { await t.test("inner", () => {}); });`, kept],
])("a test goes with its blank line, and with a suite or loop that it leaves empty: %j", async (text, left) => {
  expect(await without(text)).toBe(left);
});

test.each([
  ["reformatted", `it('a', x => f(1,2,))`, [false]],
  ["moved into a suite", `describe("s", () => { it("a", (x) => f(1, 2)); });`, [false]],
  ["renamed", `it("b", (x) => f(1, 2));`, [true]],
  ["skipped", `describe.skip("s", () => { it("a", (x) => f(1, 2)); });`, [true]],
  ["copied under another name, above it", `it("b", (x) => f(1, 2)); it("a", (x) => f(1, 2));`, ["new", false]],
  ["given a namesake, above it", `it("a", () => g()); it("a", (x) => f(1, 2));`, ["new", false]],
  ["edited and given a namesake", `it("a", () => g()); it("a", () => h());`, [true, true]],
])("an existing test is known when %s", async (_, text, expected) => {
  const today = await declared(text);
  const { existing } = compareTests(await declared(`it("a", (x) => f(1, 2));`), today);
  expect(today.map((each) => existing.get(each)?.edited ?? "new")).toEqual(expected);
});
