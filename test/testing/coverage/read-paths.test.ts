import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import type { Coverage } from "../../../scripts/testing/coverage/read/coverage.ts";
import { write } from "../../support/repository.ts";
import { lcovOf, readIn } from "./read-reports.ts";

const empty = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, ""]));
const matched = ({ files }: Coverage) => files.filter((file) => file.matched).map(({ path }) => path);
const shop = empty("index.js", "src/cart.js", "src/café.js", "src/index.js", "lib/tax/rate.js");
const packages = empty("src/index.js", "a/src/index.js", "a/src/one.js", "b/src/index.js", "b/src/two.js");

const cobertura = (roots: string[], ...paths: string[]) =>
  `<coverage><sources>${roots.map((root) => `<source>${root}</source>`).join("")}</sources><packages>${paths
    .map((path) => `<class filename="${path}"><lines><line number="1" hits="1"/></lines></class>`)
    .join("")}</packages></coverage>`;
const inPackage = (name: string) =>
  `<package name="com/shop"><sourcefile name="${name}"><line nr="1" ci="1"/></sourcefile></package>`;

test.each([
  ["./src/../src/cart.js", "src/cart.js"],
  ["src\\cart.js", "src/cart.js"],
  ["../src/cart.js", "src/cart.js"],
  ["/home/runner/work/shop/shop/src/index.js", "src/index.js"],
  ["d:\\a\\shop\\SRC\\Cart.js", "src/cart.js"],
  ["\\\\?\\C:\\shop\\index.js", "index.js"],
  ["webpack://shop/./src/cart.js", "src/cart.js"],
  ["shop/src/cart.js", "src/cart.js"],
  ["src/cafe\u0301.js", "src/café.js"],
  ["tax/rate.js", "lib/tax/rate.js"],
])("%s is %s", async (spelled, file) => {
  expect(matched(await readIn(shop, { report: lcovOf(spelled) }))).toEqual([file]);
});

test.each([
  "node_modules/left/src/cart.js",
  "/ci/shop/node_modules/left/index.js",
  "/venv/lib/python3.12/site-packages/src/cart.js",
  "/usr/include/index.js",
  "dist/index.js",
  "src/Cart.js",
  "/elsewhere/cart.js",
])("%s is listed, and not taken for a file of that name", async (path) => {
  const coverage = await readIn(shop, { report: lcovOf(path) });
  expect(coverage).toMatchObject({
    unmatched: [path],
    files: [{ path, matched: false }],
    totals: { lines: { total: 1 } },
  });
});

test("a path inside the root is that file or none, also as a URL or through a link", async () => {
  const coverage = await readIn(shop, (root) => {
    mkdirSync(join(root, "node_modules"));
    symlinkSync(join(root, "lib"), join(root, "node_modules/lib"));
    write(root, empty("out/src/index.js"));
    const inside = ["node_modules/lib/tax/rate.js", "out/src/index.js"].map((path) => join(root, path));
    return {
      report: lcovOf(pathToFileURL(join(root, "src/cart.js")).href, ...inside),
      built: lcovOf("out/src/index.js"),
    };
  });
  expect(matched(coverage)).toEqual(["lib/tax/rate.js", "src/cart.js"]);
});

test("the CI folder that fits most paths settles the rest", async () => {
  const strays = ["/ci/gone/src/index.js", "/ci/out/index.js", "/opt/tool/index.js"];
  const coverage = await readIn(shop, { report: lcovOf("/ci/src/cart.js", "/ci/lib/tax/rate.js", ...strays) });
  expect(coverage.unmatched).toEqual(strays);
});

test("spellings of one file merge, across reports", async () => {
  const coverage = await readIn(shop, {
    linux: lcovOf("/ci/src/cart.js"),
    windows: cobertura(["C:\\ci"], "src\\cart.js"),
  });
  expect(coverage).toMatchObject({ files: [{ path: "src/cart.js" }], totals: { lines: { covered: 1, total: 1 } } });
});

test("a package's report is read from that package, by its place, its base or its layout", async () => {
  const report = lcovOf("src/index.js");
  expect(matched(await readIn(packages, { "b/coverage/lcov.info": report }))).toEqual(["b/src/index.js"]);
  expect(matched(await readIn(packages, { report }, "a"))).toEqual(["a/src/index.js"]);
  expect(matched(await readIn(packages, { report }, "."))).toEqual(["src/index.js"]);
  const mounted = { report: lcovOf("/app/lib/a.js", "/app/lib/b.js") };
  expect(matched(await readIn(empty("api/lib/a.js", "api/lib/b.js", "web/lib/a.js"), mounted))).toEqual([
    "api/lib/a.js",
    "api/lib/b.js",
  ]);
});

test("a file that has gone is not its like in another package", async () => {
  const coverage = await readIn(packages, { report: lcovOf("src/one.js", "src/two.js") }, "a");
  expect(coverage.unmatched).toEqual(["src/two.js"]);
});

test("a path that fits several files is listed with them", async () => {
  const files = empty("a/util.py", "b/util.py", "b/only.py");
  const ambiguous = [{ path: "util.py", candidates: ["a/util.py", "b/util.py"] }];
  for (const report of [lcovOf("util.py", "only.py"), cobertura(["--junk", "/ci/a", "/ci/b"], "util.py", "only.py")]) {
    const coverage = await readIn(files, { report });
    expect(coverage).toMatchObject({ ambiguous, unmatched: [] });
    expect(matched(coverage)).toEqual(["b/only.py"]);
  }
});

test("a source root tells files of one name apart, in the repository or not", async () => {
  const reports = { one: cobertura(["/ci/a"], "src/index.js"), two: cobertura(["/ci/b"], "src/index.js") };
  expect(matched(await readIn(packages, reports))).toEqual(["a/src/index.js", "b/src/index.js"]);
  expect((await readIn({}, reports)).unmatched).toEqual(["/ci/a/src/index.js", "/ci/b/src/index.js"]);
});

test("Go paths go through the module that declares them", async () => {
  const files = {
    ...empty("main.go", "cart/cart.go", "tools/gen/main.go"),
    "go.mod": "// The shop.\nmodule example.com/shop/v2\n",
    "tools/gen/go.mod": 'module "example.com/generator"\n',
  };
  const paths = ["example.com/shop/v2/cart/cart.go", "example.com/generator/main.go", "example.org/other/main.go"];
  const coverage = await readIn(files, {
    report: `mode: set\n${paths.map((path) => `${path}:1.1,1.9 1 1\n`).join("")}`,
  });
  expect(matched(coverage)).toEqual(["cart/cart.go", "tools/gen/main.go"]);
});

test("a Java package is found under its module's source root, and a Kotlin one by its declaration", async () => {
  const [api, web] = ["api/src/main/java/com/shop/App.java", "web/src/main/java/com/shop/App.java"];
  const files = { ...empty(api, web), "src/Cart.kt": "package com.shop\n", "old/Cart.kt": "package com.old\n" };
  const report = `<report>${inPackage("App.java")}${inPackage("Cart.kt")}</report>`;
  expect(matched(await readIn(files, { "web/target/jacoco.xml": report }))).toEqual(["src/Cart.kt", web]);
  expect((await readIn(files, { report })).ambiguous).toEqual([{ path: "com/shop/App.java", candidates: [api, web] }]);
  const groups = ["api", "web"].map((name) => `<group name="${name}">${inPackage("App.java")}</group>`);
  expect(matched(await readIn(files, { report: `<report>${groups.join("")}</report>` }))).toEqual([api, web]);
});
