import { rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { plugin } from "../../scripts/testing/commands.ts";
import { featureOf } from "../../scripts/testing/test-plan/branch.ts";
import { coverageOf, formFaults } from "../../scripts/testing/test-plan/checks.ts";
import { placeholderFaults } from "../../scripts/testing/test-plan/placeholders.ts";
import { parsePlan } from "../../scripts/testing/test-plan/plan.ts";
import { savedAs } from "../support/encodings.ts";
import { call } from "../support/helper.ts";
import {
  commitAll,
  git,
  makeFolder,
  makeRepository,
  projectRoot,
  read,
  snapshot,
  write,
} from "../support/repository.ts";
import { plan, shop, testPlan } from "./test-plan-sample.ts";

const saved = ".groundwork/test-plans/2026-03-09-shop-12-coupon-codes.md";
const lessons = ".groundwork/test-plan-lessons.yaml";

function faultsOf(text: string, files = ["src/cart.js", "test/cart.test.js"]) {
  const parsed = parsePlan(text);
  const all = [
    ...formFaults(parsed),
    ...placeholderFaults(parsed, () => false),
    ...coverageOf(parsed, files, []).faults,
  ];
  return all.map(({ line, rule }) => `${line} ${rule}`);
}

test.each([
  ["feature/SHOP-12-coupon-codes", "SHOP-12 coupon codes"],
  ["users/someone/fix_empty_cart", "empty cart"],
  ["fixtures", "fixtures"],
])("the branch %s names the feature %s", (branch, feature) => expect(featureOf(branch)).toBe(feature));

const secondVerify = '   - Verify: "Already applied" appears.';

test.each([
  ["a number that starts again", "2. Enter", "1. Enter", ["15 numbering"]],
  ["a gap in the numbers", "3. Narrow", "4. Narrow", ["20 numbering"]],
  ["an action with no number", secondVerify, `${secondVerify}\n   - Press Pay.`, ["17 numbering"]],
  ["no Verify line", secondVerify, "", ["15 verify"]],
  ["a Verify line in a comment", secondVerify, `<!--\n${secondVerify}\n-->`, ["15 verify"]],
  ["a Verify line in code", secondVerify, `   \`\`\`\n${secondVerify}\n   \`\`\``, ["15 verify"]],
  ["an empty Verify line", '"Already applied" appears.', "", ["16 verify"]],
  ["a Verify line that says nothing", '"Already applied" appears.', "it works as expected.", ["16 verify"]],
  ["no title", "# Coupon codes", "", ["1 sections"]],
  ["no prerequisites", "- Sign in as `zoë@example.com`.", "", ["3 sections"]],
  ["no edge cases", "## Edge and error cases", "", ["18 sections"]],
  ["steps after the visual checks", "## Not", "## Error cases\n4. Pay 0.\nVerify: 400.\n## Not", ["23 sections"]],
  ["an unknown section", "## Not", "## More\n4. Pay.\n## Not", ["23 sections"]],
  ["a file that is left out", "- `test/`: automated tests.", "", ["23 coverage"]],
  ["an excuse with no reason", ": automated tests.", ":", ["25 coverage"]],
  ["a file that did not change", "`src/cart.js`", "`src/cart.js`, `src/pay.js`", ["11 coverage"]],
  ["a folder as covered", "`src/cart.js`", "`src/`", ["11 coverage", "23 coverage"]],
])("a plan is refused for %s", (_, from, to, expected) => expect(faultsOf(plan.replace(from, to))).toEqual(expected));

test("a plan that excuses every file is refused", () => {
  expect(faultsOf(plan.replace("- Covers: `src/cart.js`", ""), ["test/a.js"])).toEqual(["23 coverage"]);
});

test.each([
  "TODO",
  "`TBD`",
  "<code>",
  "`/carts/<cart-id>`",
  "[code]",
  "{{code}}",
  "`YOUR_CODE`",
  "a valid code",
  "A, B etc.",
])("%s is a placeholder", (words) =>
  expect(faultsOf(plan.replace("`SAVE10` again", words))).toEqual(["15 placeholder"]),
);

test.each([
  "`<script>alert(1)</script>`",
  '"Buy milk TODO list"',
  "the [code](https://example.com) from `items[index]`",
  '`{ "code": "A" }`',
  "an invalid code, `NOPE`,",
  "the text of /etc/hosts",
])("%s is data", (words) => expect(faultsOf(plan.replace("`SAVE10` again", words))).toEqual([]));

test("other spellings of a plan pass, and so does the form that the model is shown", () => {
  expect(faultsOf(plan.replaceAll("- Verify:", "**Verify:**").replace(/^(\d)\./gm, "$1)"))).toEqual([]);
  expect(faultsOf(plan.replace(/3\. Narrow.*\n.*/, "None: only the API changed."))).toEqual([]);
  expect(faultsOf(plan.replace("`src/cart.js`", "`app/[id]/a, b.js`"), ["app/[id]/a, b.js", "test/a.js"])).toEqual([]);
  const form = read(projectRoot, "references/testing/test-plan.md").split("\n").slice(2, -3).join("\n");
  expect(faultsOf(form, ["src/cart.ts", "src/cart.css", "shop-api:app/coupons.py", "test/a.ts"])).toEqual([]);
});

test("it lists every kind of change since the nearest base, without generated and lock files", async () => {
  const root = makeRepository({
    "pay.py": "def pay(n):\n    assert n\n    return n\n\ndef old():\n    pass\n\ndef same():\n    pass\n",
    "gone.go": "package a\nfunc Gone() {}\n",
    "a.css": "a { color: red }\n",
    ".gitattributes": "client.js linguist-generated\n",
  });
  git(root, "switch", "-qc", "develop");
  write(root, { "theirs.js": "1;\n" });
  commitAll(root);
  git(root, "switch", "-qc", "fix/pay");
  git(root, "mv", "a.css", "b.css");
  rmSync(join(root, "gone.go"));
  write(root, {
    "pay.py": "def pay(n):\n    return n\n\ndef same():\n    pass\n",
    "new.rb": "class Cart\n  def add\n  end\nend\n",
    "migrations/1.sql": "drop table a;\n",
    ".env": "KEY=hunter2\n",
    "uv.lock": "1",
    "package-lock.json": "{}",
    "client.js": "1;\n",
    "api.go": "// Code generated by a tool. DO NOT EDIT.\n",
  });
  const before = snapshot(root);
  const { stdout } = await testPlan(root);
  expect(stdout).toContain("Feature: pay\nThis repository: fix/pay since develop");
  expect(stdout).toContain(`changed:
  .env (added)
  b.css (renamed from a.css)
  gone.go (deleted): Gone
  migrations/1.sql (added)
  new.rb (added): Cart.add
  pay.py (changed): pay, old (removed)

Left out:
  api.go (generated)
  client.js (generated)
  package-lock.json (lock file)
  uv.lock (lock file)
`);
  const diff = (await testPlan(root, ["diff"])).stdout;
  expect(diff).toContain("-    assert n");
  expect(diff).toContain("=== migrations/1.sql\n+drop table a;");
  expect(diff).not.toMatch(/hunter2|uv\.lock/);
  expect(snapshot(root)).toEqual(before);
});

test("the pages of a long diff hold every line", async () => {
  const root = shop();
  const lines = Array.from({ length: 900 }, (_, at) => `line ${at}`);
  write(root, { "long.txt": lines.join("\n") });
  const [first, second] = await Promise.all(
    ["1", "2"].map((page) => testPlan(root, ["diff", "long.txt", "--page", page])),
  );
  expect(first.stdout).toContain("Go on with --page 2");
  expect((first.stdout + second.stdout).match(/(?<=^\+).*/gm)).toEqual(lines);
});

test("a companion is found only on a topic branch that belongs with this one, and must be covered", async () => {
  const folder = makeFolder();
  const clone = (name: string, branch: string) => {
    const root = join(folder, name);
    write(root, { "a.txt": "a\n" });
    git(root, "init", "-qb", "main");
    commitAll(root);
    git(root, "switch", "-qC", branch);
    write(root, { "src/cart.js": "function total() {}\n", "test/a.js": "1;\n" });
    return root;
  };
  const [web, api] = [clone("shop-web", "SHOP-12-form"), clone("shop-api", "main"), clone("blog", "drafts")];
  git(web, "worktree", "add", "-qb", "SHOP-12-other", "../second");
  git(folder, "clone", "-q", web, "copy");
  git(join(folder, "copy"), "switch", "-qc", "SHOP-12-third");
  const folders = async (...argv: string[]) =>
    (await testPlan(web, [...argv, "--json"])).json().repositories.map((each) => each.folder);
  expect(await folders()).toEqual(["."]);
  expect(await folders("--companion", "../blog")).toEqual([".", "../blog"]);
  git(api, "switch", "-qc", "coupons");
  expect((await testPlan(web)).stdout).toMatch(/Companion \.\.\/shop-api: coupons since main.*\.\.\/blog \(drafts\)/s);
  expect((await testPlan(web, ["save"], plan)).stdout).toContain("stdin:23: `shop-api:src/cart.js` is in no step");
  expect((await testPlan(web, ["save", "--no-companion"], plan)).code).toBe(0);
  git(join(folder, "blog"), "switch", "-qc", "feat/shop-12-post");
  expect(await folders()).toEqual([".", "../blog"]);
  expect((await testPlan(web, ["--companion", "src"])).stderr).toContain("is in this repository");
});

test("a shallow clone is compared with the base's own commit, and says so", async () => {
  const [origin, folder] = [shop(), makeFolder()];
  git(folder, "clone", "-q", "--depth=1", "--no-single-branch", pathToFileURL(origin).href, "shop");
  expect((await testPlan(join(folder, "shop"), ["--base", "main", "--json"])).json()).toMatchObject({
    repositories: [{ start: git(origin, "rev-parse", "main") }],
    warnings: [expect.stringContaining("shallow")],
  });
});

test("a workspace's clone is read from the workspace's root", async () => {
  const root = makeRepository({ ".gitignore": "repos/\n" });
  expect(await testPlan(root)).toMatchObject({ code: 2, stderr: expect.stringContaining("Nothing has changed") });
  git(root, "clone", "-q", shop(), "repos/store");
  git(join(root, "repos/store"), "remote", "set-head", "origin", "main");
  expect((await testPlan(root, ["--json"])).json()).toMatchObject({
    feature: "SHOP-12 coupon codes",
    files: [{ path: "store:src/cart.js" }, { path: "store:test/cart.test.js" }],
  });
});

test("only a plan that passes is saved, by date, never over another, and undo takes it back", async () => {
  const root = shop();
  const before = snapshot(root);
  expect(await testPlan(root, ["save", "--apply"], plan.replace("3. N", "7. N"))).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("stdin:20: Step 7 should be 3"),
  });
  expect((await testPlan(root, ["save", "--apply"], savedAs["Windows-1252"](plan))).stderr).toContain("stdin:5: ");
  expect((await testPlan(root, ["save"], plan.replace("again", "as `shop <coupon>`"))).code).toBe(0);
  expect(snapshot(root)).toEqual(before);

  const from = join(makeFolder({ "plan.md": savedAs["UTF-16"](plan.replaceAll("\n", "\r\n")) }), "plan.md");
  expect((await testPlan(root, ["save", "--from", from, "--apply"])).stdout).toBe(
    `The plan passes: 3 steps, 1 file covered, 1 excused.\nSaved as ${saved}\n`,
  );
  expect((await testPlan(root, ["save", "--apply"], `\x1b[1m${plan}\x1b[0m`)).stdout).toContain(saved);
  expect((await testPlan(root, ["save", "--apply"], plan.replace("360", "320"))).stdout).toContain("codes-2.md");
  await call(plugin, root, ["undo"]);
  expect(read(root, saved)).toBe(plan);
  expect(git(root, "status", "--short", "-uall")).toBe(`?? ${saved}`);
  expect((await testPlan(root, ["skeleton", saved, "--apply"])).stderr).toContain("no playwright.config");
});

test("lessons are added beside the user's own, and recalled by path", async () => {
  const own = "# Ours\nlessons:\n  mine:\n    text: Try a guest.\n    paths: '**/*.test.js'\n";
  const root = shop({ "docs/a.md": "a", [lessons]: own });
  const text = 'Rounding: try "0.05" # twice';
  for (const _ of [1, 2]) await testPlan(join(root, "src"), ["lesson", "-", "--path", ".", "--apply"], `${text}\n`);
  await testPlan(root, ["lesson", "Check", "links.", "--path", "docs/*.md", "--apply"]);
  expect(read(root, lessons)).toMatch(/^# Ours\n.*Check links/s);
  expect((await testPlan(root, ["--json"])).json().lessons).toEqual([
    { text: "Try a guest.", files: ["test/cart.test.js"] },
    { text, files: ["src/cart.js"] },
  ]);
  expect((await testPlan(root, ["lesson", "x", "--path", "scr"])).stderr).toContain("fits no file");
  write(root, { [lessons]: own.replace("Try a guest.", "[]") });
  expect((await testPlan(root, ["lesson", "x", "--path", "src", "--apply"])).stderr).toContain(`${lessons}:4:`);
});

test("a skeleton is offered with Playwright, written on request, and replaces nothing", async () => {
  const root = shop({ "web/playwright.config.ts": "export default { testDir: './flows' };\n" });
  expect((await testPlan(root, ["save", "--apply"], plan)).stdout).toContain(`test-plan skeleton ${saved}`);
  await testPlan(root, ["skeleton", saved]);
  expect(git(root, "status", "--short", "-uall")).toBe(`?? ${saved}`);
  await testPlan(root, ["skeleton", saved, "--apply"]);
  const path = "web/flows/coupon-codes.spec.ts";
  expect(read(root, path)).toContain('test.step("Verify: \\"Already applied\\" appears."');
  write(root, { [path]: "mine" });
  expect((await testPlan(root, ["skeleton", saved, "--apply"])).code).toBe(2);
  expect(read(root, path)).toBe("mine");
});
