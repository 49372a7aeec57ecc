import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runNode, start } from "../support/helper.ts";
import { read, write } from "../support/repository.ts";
import { plan, shop, testPlan } from "../testing/test-plan-sample.ts";
import { installed, virtualEnvironment } from "./packages.ts";
import { pytest } from "./python-project.ts";

const words = `Type "); */ \`\${1 + 1}\` it's C:\\new\\ \u2028 日本`;
const neighbour = 'import { test } from "@playwright/test";\ntest("old", () => {});\n';

test.each([
  ["a folder in the config", { "playwright.config.ts": 'export default { testDir: "./flows" };\n' }],
  ["no config", { "package.json": '{ "devDependencies": { "@playwright/test": "1" } }' }],
  [
    "names of its own",
    { "playwright.config.js": 'module.exports = { testMatch: "*.e2e.js" };\n', "ui/old.e2e.js": neighbour },
  ],
])("Playwright lists the skeleton with %s, skips it, and reads its words as typed", async (_, files) => {
  const root = shop({ ".gitignore": "node_modules\n", ...files });
  symlinkSync(installed("@playwright/test@1.66.1"), join(root, "node_modules"));
  const text = plan.replace("Coupon codes", 'Coupon "codes"').replace("Enter `SAVE10` again.", () => words);
  const { path } = (await testPlan(root, ["skeleton", "-", "--apply", "--json"], text)).json();
  const playwright = async (...flags: string[]) => {
    const argv = ["node_modules/@playwright/test/cli.js", "test", "coupon", "--reporter=json", ...flags];
    const { code, stdout } = await runNode(root, argv);
    expect(code, stdout).toBe(0);
    return JSON.parse(stdout).suites[0].specs;
  };
  expect(await playwright("--list")).toMatchObject([{ title: 'Coupon "codes"' }]);
  expect((await playwright())[0].tests).toMatchObject([{ status: "skipped" }]);
  write(root, { [path]: read(root, path).replace("test.fixme(", "test(") });
  const [{ tests }] = await playwright();
  expect(tests[0].results[0].steps.slice(2, 3)).toMatchObject([
    { title: `2. ${words}`, steps: [{ title: 'Verify: "Already applied" appears.' }] },
  ]);
});

test("pytest skips the Python skeleton, and reads its words as typed", async () => {
  const root = shop({ "requirements/dev.txt": "pytest-playwright\n" });
  const text = plan.replace("Enter `SAVE10` again.", () => words);
  const { path } = (await testPlan(root, ["skeleton", "-", "--apply", "--json"], text)).json();
  expect(path).toBe("tests/test_coupon_codes.py");
  const python = join(virtualEnvironment(pytest), "bin", "python");
  const run = async () => (await start(python, root, ["-X", "utf8", "-m", "pytest", "-s"]).finished).stdout;
  expect(await run()).toContain("1 skipped");
  // The steps are empty, so they need no browser's page.
  write(root, { [path]: read(root, path).replace(/@pytest.*\n(def \w+)\(page\)/, "$1()") });
  expect(await run()).toContain(`2. ${words}\nVerify: "Already applied" appears.\n`);
});
