import { expect, test } from "vitest";
import { write } from "../support/repository.ts";
import { checkFastPath, stateful, statefulTests } from "../testing/fast-path.ts";
import { makeProject, result, testing } from "../testing/project.ts";
import { javascript } from "../testing/table/javascript.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { mocha10, mocha12 } from "./javascript-packages.ts";
import { checkCleanUp, checkGuide, judge, makeWorkspace } from "./javascript-projects.ts";

const scripts = { test: "mocha" };

test("the verdict table under mocha 10, as CommonJS", () =>
  checkVerdictTable(
    javascript({ runner: "mocha", extension: "js", commonJs: true, manifest: { scripts } }, mocha10()),
    result,
  ));

test("the verdict table under mocha 12, as ES modules in TypeScript through tsx", () => {
  const files = { ".mocharc.json": JSON.stringify({ import: "tsx", spec: "test/*.ts" }) };
  return checkVerdictTable(
    javascript({ runner: "mocha", extension: "ts", manifest: { scripts }, files }, mocha12()),
    result,
  );
});

const commonJs = { type: "commonjs", scripts };
const isOne = { "a.js": "exports.isOne = (n) => n === 1;\n" };

test("a workspace package with ts-node and an alias", async () => {
  const root = makeWorkspace(
    {
      "package.json": JSON.stringify({
        imports: { "#own/*": "./lib/*.ts" },
        scripts: { test: "mocha -r ts-node/register --ui tdd 'test/*.ts' > log.txt" },
      }),
      "tsconfig.json": JSON.stringify({
        compilerOptions: { strict: true, lib: ["es5"], types: [], target: "es2022", module: "node16" },
      }),
      "lib/prices.ts": `declare const require: Function;
export function prices(euros: number) {
  return euros > 0 ? [Number(require("money").cents(euros))] : [];
}`,
    },
    mocha10(),
  );
  const text = `import { prices } from "#own/prices";
declare const test: Function, require: Function;
const assert = require("node:assert");
test("lists a price", () => assert.deepEqual(prices(2).map((price) => price.toFixed()), ["200"]));
test("only calls", () => { prices(2); });`;
  expect(await judge(root, "packages/app/test/prices.ts", "packages/app/lib/prices.ts", text)).toEqual({
    "lists a price": "keep",
    "only calls": "hollow",
  });
  expect((await result(root, "mutate", "packages/money/index.js")).survivors).toEqual([]);
});

test("root hooks, fixtures and helpers apply to every round, and retries, bail and grep to none", async () => {
  const root = makeProject(
    {
      "a.js": `let last = 0;
exports.limit = 3;
exports.next = () => ++last;
exports.reset = () => { last = 0; };
exports.later = (call) => setTimeout(call, 0, 7);
exports.soon = async () => 8;`,
      ".mocharc.yml": "require: [should, ./hooks.js]\nretries: 3\nbail: true\ngrep: nothing\n",
      "hooks.js": `const a = require("./a.js");
exports.mochaGlobalSetup = () => { process.env.READY = "yes"; };
exports.mochaHooks = { beforeEach() { this.a = a; } };`,
      "test/common.js": `global.a = require("../a.js");\nbeforeEach(() => { a.reset(); });`,
    },
    commonJs,
    mocha12(),
  );
  const text = `let tries = 0;
context("a", () => {
  it("needs a retry", function () { this.retries(2); (++tries).should.equal(2); });
  specify("has a limit", function () { [this.a.limit, process.env.READY].should.eql([3, "yes"]); });
  it("counts from 1", () => { a.next().should.equal(1); }).timeout(5000);
  it("calls back", (done) => { a.later((n) => { n.should.equal(7); done(); }); });
  it("checks in a then", (done) => { a.soon().then((n) => { should(n).equal(8); done(); }); });
  it("skips itself", function () { this.skip(); });
});`;
  expect(await judge(root, "test/a.js", "a.js", text)).toEqual({
    "needs a retry": "failing",
    "has a limit": "keep",
    "counts from 1": "keep",
    "calls back": "keep",
    "checks in a then": "keep",
    "skips itself": "unproven",
  });
});

test("a failed hook fails its own tests and hides no other", async () => {
  const root = makeProject(isOne, commonJs, mocha10());
  const text = `const { equal } = require("node:assert");
const { isOne } = require("../a.js");
describe("all", () => { before(() => { throw new Error("no db"); }); it("under before", () => {}); });
describe("each", () => {
  let got;
  beforeEach(function () { if (this.currentTest.title === "under beforeEach") throw new Error("no row"); });
  afterEach(() => equal(got, true));
  it("under beforeEach", () => {});
  it("is checked afterwards", () => { got = isOne(1); });
});`;
  expect(await judge(root, "test/a.js", "a.js", text)).toEqual({
    "under before": "failing",
    "under beforeEach": "failing",
    "is checked afterwards": "keep",
  });
  write(root, { "test/a.js": `it("is cut", () => {` });
  expect((await testing(root, ["gate", "test/a.js", "--target", "a.js"])).stderr).toMatch(/not compile.*SyntaxError/);
});

test("an ES module that only `require` loads still meets its faults", async () => {
  const root = makeProject({ "a.mjs": "export const one = 1;\n" }, commonJs, mocha12());
  const text = `it("is 1", () => require("node:assert").equal(require("../a.mjs").one, 1));`;
  expect(await judge(root, "test/a.js", "a.mjs", text)).toEqual({ "is 1": "keep" });
});

test.each([
  ["mocha-controllers", commonJs],
  ["mocha-transactions", commonJs],
  ["mocha-esm", { scripts }],
])("the guide %s", (guide, manifest) => checkGuide(guide, manifest, mocha12()));

test("the fast path finds what a process for each fault does, with module state, hooks, mocks and timers", async () => {
  // The clock stays fake, and a real timer is left behind that would throw in a later round.
  const tests = statefulTests(`it("leaves a timer", () => { later(); });
    it("sends later", () => { const clock = sinon.useFakeTimers(); later(); assert.throws(() => clock.tick(500), /no network/); });`);
  const head = `import assert from "node:assert/strict";
    import sinon from "sinon";
    import { currentRate, later, nextId } from "../a.js";`;
  const root = makeProject(
    { ...stateful, "test/a.js": head + tests },
    { scripts: { test: "mocha --exit" } },
    mocha12(),
  );
  expect(await checkFastPath(root, "a.js")).toContain("6: `4` → `5`: caught");
});

test("a mutated path cannot make a clean-up delete the user's files", () => checkCleanUp("mocha", mocha10()));
