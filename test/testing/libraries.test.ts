import { join } from "node:path";
import { expect, test } from "vitest";
import { guidesFor, readGuides, renderGuides } from "../../scripts/testing/brief/guides.ts";
import { namesFor } from "../../scripts/testing/brief/libraries/excerpts.ts";
import { dependenciesOf } from "../../scripts/testing/brief/libraries/libraries.ts";
import { shippedExample } from "../../scripts/testing/brief/libraries/shipped.ts";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { makeContext } from "../support/helper.ts";
import { type Files, makeFolder, makeRepository } from "../support/repository.ts";
import { testing } from "./project.ts";

async function dependenciesIn(files: Files) {
  const [path, text] = Object.entries(files)[0] as [string, string];
  const codebase = await openCodebase(makeContext("testing", makeRepository(files)));
  const found = await dependenciesOf(codebase, { path, text }, {});
  return found.map(({ name, mocked, used, shipped }) => [name, mocked?.code, used?.code, shipped?.code]);
}

test("the tests show how libraries and the repository's own modules are mocked and used", async () => {
  const found = await dependenciesIn({
    "src/pay.js": `import axios from "axios";
import { parse } from "dates";
import fs from "node:fs";
import path from "node:path";
import "unheard-of";
import { save } from "./db.js";`,
    "src/db.js": "export function save() {}",
    ".gitignore": "node_modules",
    "node_modules/dates/test/parse.js": `const { parse } = require("..");\n\nassert.equal(parse("1"), 1);\n`,
    "test/a.test.js": `import { parse as read } from "dates";
import path from "node:path";
// vi.mock("dates")
vi.mock("../src/db.js", () => ({
  save: vi.fn(),
}));
mockGet("/", "path");
vi.mock("fs");
nock("http://shop.test").get("/").reply(200);

const day = read(path.sep);
`,
  });
  expect(found).toEqual([
    ["axios", `nock("http://shop.test").get("/").reply(200);`, undefined, undefined],
    ["fs", `vi.mock("fs");`, undefined, undefined],
    ["src/db.js", `vi.mock("../src/db.js", () => ({\n  save: vi.fn(),\n}));`, undefined, undefined],
    ["dates", undefined, "const day = read(path.sep);", `assert.equal(parse("1"), 1);`],
  ]);
});

test.each([
  [
    { "shop/tax.py": "import requests", "tests/test_tax.py": '@patch("shop.tax.requests.get")\ndef test_a(get): pass' },
    ["requests", '@patch("shop.tax.requests.get")'],
  ],
  [
    {
      "src/main/java/a/Shop.java": "package a;\nimport b.Bank;\nclass Shop { Bank bank; }",
      "src/main/java/b/Bank.java": "package b;\npublic interface Bank {}",
      "src/test/java/a/ShopTest.java": "package a;\nclass ShopTest {\n  @Mock\n  private Bank bank;\n}",
    },
    ["src/main/java/b/Bank.java", "@Mock\nprivate Bank bank;"],
  ],
])("other languages' mocks are found too (%#)", async (files, expected) => {
  expect(await dependenciesIn(files as Files)).toEqual([[...expected, undefined, undefined]]);
});

test.each([
  ["from yarl import (\n  URL,\n  Query as Q,\n)", "yarl", ["yarl", "URL", "Q"]],
  ['import (\n\t"fmt"\n\ty "gopkg.in/yaml.v3"\n)', "gopkg.in/yaml.v3", ["yaml", "y"]],
  ["use serde_json::{json, Value};", "serde_json", ["serde_json", "json", "Value"]],
  ["import com.google.gson.Gson;", "com.google.gson.Gson", ["Gson"]],
])("%j knows %s as %j", (text, library, names) => {
  expect(namesFor({ path: "a", text }, library)).toEqual(names);
});

test.each([
  ["a.py", "import yarl\nyarl.build()", "yarl", ".venv/lib/python3.11/site-packages/yarl/tests/test_url.py"],
  ["a.go", 'import "a.test/Big/url"\nurl.build()', "a.test/Big/url", "go/pkg/mod/a.test/!big@v1.2.0/url/url_test.go"],
  ["a.rs", "use my_url::build;", "my_url", ".cargo/registry/src/index-1/my-url-1.2.0/tests/url.rs"],
])("for %s, an installed package's own tests are found", (path, text, library, installed) => {
  const root = makeFolder({
    "go.mod": "module m\n\nrequire (\n\ta.test/Big v1.2.0 // indirect\n)\n",
    "Cargo.lock": '[[package]]\nname = "my-url"\nversion = "1.2.0"\n',
    [installed]: "other()\n\ncheck(build(1))\n",
  });
  const found = shippedExample(root, { path, text }, library, { HOME: root });
  expect(found).toEqual({ path: installed, line: 3, code: "check(build(1))" });
});

test("a guide applies by runner and import, and one that does not fit is named", async () => {
  const guide = (conditions: string, text: string) => `---\n${conditions}\n---\n${text}\n`;
  const assets = makeFolder({
    "references/guides/any.md": guide("runners: [pytest]", "Short."),
    "references/guides/api.md": guide("runners: [pytest]\nuses: [fastapi]", "Long. ".repeat(100)),
    "references/guides/qt.md": guide("runners: [pytest]\nuses: [fast]", "No."),
    "references/guides/tables.md": guide("runners: [go-test]", "No."),
  });
  const guides = guidesFor(makeContext("testing", assets, { assets }), "pytest", ["fastapi.testclient"]);
  expect(guides.map(({ name }) => name)).toEqual(["api", "any"]);
  expect(renderGuides(guides, 300).join("\n")).toBe(
    "\nGuide any:\nShort.\n\nGuides that apply but did not fit (`guide NAME` prints one): api",
  );
  expect((await testing(assets, ["guide", "any"], { assets })).stdout).toBe("Short.\n");
  expect((await testing(assets, ["guide", join("..", "any")], { assets })).stderr).toContain("any, api, qt, tables");
});

test("every guide that ships names its runners", () => {
  const guides = readGuides(makeContext("testing", "."), "guides");
  expect(guides.length).toBeGreaterThan(3);
  expect(guides.filter(({ runners }) => runners.length === 0)).toEqual([]);
});
