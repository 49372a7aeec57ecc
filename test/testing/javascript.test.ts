// How tests for jest and mocha are read, and how their imports are followed.
import { expect, test } from "vitest";
import { javascript } from "../../scripts/testing/languages/javascript/javascript.ts";
import { findRunner } from "../../scripts/testing/runners/runners.ts";
import { makeFolder } from "../support/repository.ts";

const declared = async (text: string) => (await javascript.readTests({ path: "a.test.js", text })).declarations;

test.each([
  [`context("c", () => { specify("a", () => {}); });`, { path: ["c", "a"], focused: false, removable: true }],
  [`let context;\nxdescribe("d", () => { xit("a", () => context.run()); });`, { path: ["d", "a"], placeholder: false }],
  [`fit("a", () => {});`, { focused: true }],
  [`fdescribe("d", () => { test.failing("a", () => {}); });`, { path: ["d", "a"], focused: true }],
  [`it("a");`, { placeholder: true }],
  [`it("a", check);`, { placeholder: false }],
  [`it("a", () => {}).timeout(50).retries(2);`, { path: ["a"], removable: true }],
  ["xit.each`\n a\n`('a', () => {});", { path: ["a"], generated: true }],
  [`import { fit } from "./curve.js";\nconst line = fit(points);\nit("a", () => line);`, { path: ["a"] }],
  [`const context = (name) => ({ name });\nconst own = context("c", () => it("a", () => {}));`, { path: ["a"] }],
])("the one test in %j", async (text, expected) => {
  expect(await declared(text)).toMatchObject([expected]);
});

test.each([
  [`() => { jest.fn(); sinon.spy(); chai.expect(f()).to.be.true; }`, { surroundings: false, asserts: true }],
  [`() => { [f()].should.be.empty; }`, { asserts: true }],
  [`() => { f(); }`, { asserts: false, waits: false }],
  [`(done) => { f().then(done); }`, { waits: true }],
  [`() => expect(f).to.throw(RangeError)`, { expectsError: true, onlyExpectsNoError: false }],
  [`() => expect(f()).to.be.rejectedWith("no")`, { expectsError: true }],
  [`() => expect(f).not.to.throw()`, { expectsError: false, onlyExpectsNoError: true }],
  [`() => { f.should.not.throw(); f().should.equal(1); }`, { expectsError: false, onlyExpectsNoError: false }],
  [`() => jest.requireActual("./other")`, { imports: [{ specifier: "./other", name: "*" }] }],
])("what %s uses", async (body, expected) => {
  const [{ uses }] = await declared(`const { f } = require("./a");\nit("a", ${body});`);
  expect(uses).toMatchObject(expected);
});

test("a dropped test goes with its settings", async () => {
  const kept = `specify("k", () => {});\n`;
  const text = `${kept}context("c", () => {\n  it("x", () => {}).timeout(50);\n});\n`;
  expect(await javascript.removeTests({ path: "a.test.js", text }, (await declared(text)).slice(1), kept)).toBe(kept);
});

test.each([
  ["src/__tests__/a.js", `test("a", () => {});`, true],
  ["test/a.js", `context("a", () => {});`, true],
  ["test/helper.js", "context.run();", false],
])("whether %s holds tests", (path, text, expected) => {
  expect(javascript.holdsTests({ path, text })).toBe(expected);
});

test.each([
  ["package.json", `{ "jest": { "moduleNameMapper": { "^#app/(.*)\\\\.js$": "<rootDir>/lib/$1" } } }`, "#app/a/b.js"],
  [
    "jest.config.js",
    `module.exports = { rootDir: "lib", moduleNameMapper: { '^b$': ['<rootDir>/no', '<rootDir>/a/b'] } };`,
    "b",
  ],
  ["jest.config.ts", `export default { // Isn't: {\n modulePaths: ["<rootDir>/lib"] };`, "a/b"],
  ["vite.config.ts", `export default { resolve: { alias: { $lib: path.resolve(__dirname, "lib", "a") } } };`, "$lib/b"],
  [
    "vitest.config.js",
    `export default { alias: { "@a/": fileURLToPath(new URL("./lib/a/", import.meta.url)) } };`,
    "@a/b",
  ],
  ["vitest.config.js", `export default { alias: [{ find: /^~(.*)/, replacement: "/lib/$1" }] };`, "~a/b"],
  [".babelrc", `{ "plugins": [["module-resolver", { "alias": { "own": "./lib" } }]] }`, "own/a/b"],
])("an alias in %s holds in its own package: %s", (name, text, specifier) => {
  const files = { [`one/${name}`]: text, "one/lib/a/b.ts": "" };
  const resolve = javascript.resolver(makeFolder(files), Object.keys(files), new Map());
  expect(resolve("one/test/b.test.js", specifier)).toEqual(["one/lib/a/b.ts"]);
  expect(resolve("two/test/b.test.js", specifier)).toEqual([]);
});

test.each([
  [{ scripts: { test: "nyc _mocha test" }, devDependencies: { jest: "30" } }, "mocha"],
  [{ scripts: { test: "node --experimental-vm-modules node_modules/jest/bin/jest.js" } }, "jest"],
  [{ scripts: { test: "ava" }, devDependencies: { mocha: "12" } }, undefined],
  [{ scripts: { test: "react-scripts test" }, jest: {} }, undefined],
  [{ scripts: { test: "jest", "test:api": "mocha ./test" } }, "mocha"],
  [{ scripts: { test: "jest", "test:e2e": "mocha 'e2e/*.js'" } }, "jest"],
  [{ jest: {} }, "jest"],
  [{ devDependencies: { mocha: "12" } }, "mocha"],
])("a test that imports no runner, in the package %j", (manifest, id) => {
  const root = makeFolder({ "package.json": JSON.stringify(manifest) });
  expect(findRunner({ root, path: "test/a.js", text: "", specifiers: [] })?.id).toBe(id);
});
