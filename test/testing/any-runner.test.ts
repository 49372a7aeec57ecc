import { rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { briefByCommand, renderCommandBrief } from "../../scripts/testing/any-runner/brief.ts";
import { findCandidates } from "../../scripts/testing/any-runner/candidates.ts";
import { fillIn } from "../../scripts/testing/any-runner/run.ts";
import { openCodebase } from "../../scripts/testing/codebase.ts";
import { sections } from "../../scripts/testing/config.ts";
import { makeContext } from "../support/helper.ts";
import { type Files, makeFolder, makeRepository, read, write } from "../support/repository.ts";
import { result, testing, verdicts } from "./project.ts";

/** A small runner: each `fun name() {` of a file is a test, whose next line is a shell command. */
const runner = `echo . >> "$3/runs"; turn=$(wc -l < "$3/runs")
{ echo '<testsuite>'
while read -r word name _; do
  [ "$word" = fun ] || continue
  read -r body
  echo "<testcase classname='shop.CartTest' name='$name'>"
  eval "$body" || echo '<failure message="wrong sum"/>'
  echo '</testcase>'
done < "$1"
echo '</testsuite>'; } > "$2"
`;
const file = "test/CartTest.kt";
const flaky = "[ $((turn % 2)) = 0 ]";
const source = (tests: Record<string, string>) =>
  `class CartTest {\n${Object.entries(tests)
    .map(([name, body]) => `    @Test\n    fun ${name}() {\n        ${body}\n    }\n`)
    .join("\n")}}\n`;

function project(settings: object = {}, files: Files = {}) {
  const counter = makeFolder();
  const command = `sh run.sh {file} {report} '${counter}'`;
  const root = makeRepository({
    ".groundwork/config.yaml": stringify({ runners: { "test/**": { command, ...settings } } }),
    "run.sh": runner,
    "Cart.kt": "class Cart\n",
    [file]: source({ old: "true" }),
    ...files,
  });
  return { root, runs: () => read(counter, "runs").length / 2 };
}

async function brief(root: string, target: string) {
  const context = makeContext("testing", root);
  return briefByCommand(context, await openCodebase(context), target);
}

test("new tests are failing, flaky or unproven, and --apply removes only the flaky one", async () => {
  const { root } = project();
  const text = source({ old: "true", good: "true", shaky: flaky, bad: "false" });
  write(root, { [file]: text });
  const { stdout } = await testing(root, ["gate", file]);
  expect(stdout).toContain("no fault is tried");
  expect(stdout).toContain("fails in all 5 runs: wrong sum");
  expect(read(root, file)).toBe(text);
  expect(verdicts(await result(root, "gate", file, "--apply"))).toEqual([
    ["good()", "unproven"],
    ["shaky()", "flaky"],
    ["bad()", "failing"],
  ]);
  expect(read(root, file)).toBe(source({ old: "true", good: "true", bad: "false" }));
});

test.each([
  ["may be a renamed one", { renamed: flaky }, "may have been there before"],
  ["another test needs", { old: "true", shaky: flaky, needy: `grep -q 'fun sh[a]ky' "$1"` }, '"needy()" would fail'],
  ["has no plain end", { old: "true", shaky: `${flaky}\nraw text` }, "where it ends"],
])("a flaky test that %s stays", async (_, tests, reason) => {
  const { root } = project();
  write(root, { [file]: source(tests) });
  const { tests: judged } = await result(root, "gate", file, "--apply");
  expect(judged.find(({ verdict }) => verdict === "flaky").stays).toContain(reason);
  expect(read(root, file)).toBe(source(tests));
});

test("tests from before the brief are not new, and with --base are judged but stay", async () => {
  const { root } = project();
  write(root, { [file]: source({ old: "true", mine: flaky }) });
  const made = await brief(root, "Cart.kt");
  expect(made && renderCommandBrief(made)).toContain(`gate ${file} --target Cart.kt`);
  write(root, { [file]: source({ old: "true", mine: flaky, added: "true" }), "Cart.kt": "class Other\n" });
  const ruling = await result(root, "gate", file, "--target", "Cart.kt");
  expect(verdicts(ruling)).toEqual([["added()", "unproven"]]);
  expect(ruling.changedSinceBrief).toMatchObject([{ path: "Cart.kt" }]);
  const since = await result(root, "gate", file, "--base", "HEAD");
  expect(since).toMatchObject({ changes: [], tests: [{ name: "mine()", verdict: "flaky" }, { name: "added()" }] });
});

test("a flaky test stays when the whole file failed with it", async () => {
  const { root } = project({}, { [file]: source({ old: flaky }) });
  write(root, { [file]: source({ old: flaky, added: flaky }) });
  expect(await result(root, "gate", file)).toMatchObject({
    changes: [],
    tests: [{ stays: expect.stringContaining("elsewhere") }],
  });
});

test("rows with made-up names are judged when the file gained a table, and otherwise only listed", async () => {
  const row = "<testsuite><testcase classname='CartTest' name='[1] 2, 3'><failure/></testcase></testsuite>";
  const { root } = project({ command: `echo "${row}" > {report}` });
  write(root, { [file]: source({ old: "edited" }) });
  const { tests, warnings } = await result(root, "gate", file);
  expect([tests, warnings[0]]).toEqual([[], expect.stringMatching(/^Not judged.*\[1\] 2, 3/)]);
  write(root, { [file]: source({ old: "true", rows: "true" }).replace(/@Test(?=\s+fun rows)/, "@ParameterizedTest") });
  expect(verdicts(await result(root, "gate", file))).toEqual([["[1] 2, 3", "failing"]]);
});

test("a target of one of our runners gets no brief from here", async () => {
  expect(await brief(project({}, { "a.js": "" }).root, "a.js")).toBeNull();
});

test("a test that moved here is not new", async () => {
  const { root, runs } = project({}, { "test/OldTest.kt": source({ moved: "true" }) });
  rmSync(join(root, "test/OldTest.kt"));
  write(root, { [file]: source({ old: "true", moved: "true" }) });
  expect(await result(root, "gate", file)).toMatchObject({ complete: true, tests: [] });
  expect(runs()).toBe(1);
});

test("each call without time makes one run, and an edit starts over", async () => {
  const { root, runs } = project();
  const step = async () => (await result(root, "gate", file, "--budget", "0")).complete;
  write(root, { [file]: source({ old: "true", added: "false" }) });
  await step();
  write(root, { "Cart.kt": "class Changed\n" });
  expect([await step(), await step(), await step(), await step(), await step()]).toEqual([
    false,
    false,
    false,
    false,
    true,
  ]);
  expect(runs()).toBe(6);
});

const passing = "<testsuite><testcase classname='CartTest' name='added'/></testsuite>";

test.each([
  [{ command: "echo no compiler", report: "out/*.xml" }, /wrote no new report.*\nno compiler/],
  [{ command: "echo '<testsuite/>' > {report}" }, /ran no test/],
  [
    { command: `echo "<testsuite><testcase classname='Other' name='added'/></testsuite>" > {report}` },
    /can be tied to/,
  ],
  [{ command: "true" }, /config.yaml:2: .*\{report\}/],
])("%j is no pass", async (settings, cause) => {
  const { root } = project(settings, { "out/old.xml": passing });
  write(root, { [file]: source({ added: "true" }) });
  expect(await testing(root, ["gate", file])).toMatchObject({ code: 2, stderr: expect.stringMatching(cause) });
});

test("of the reports that match, only the run's own are read, whatever its exit code", async () => {
  const stale = passing.replace("/>", "><failure/></testcase>");
  const { root } = project(
    { command: `echo "${passing}" > out/new.xml; exit 1`, report: "./out/*.xml" },
    { "out/old.xml": stale },
  );
  write(root, { [file]: source({ added: "true" }) });
  expect(verdicts(await result(root, "gate", file))).toEqual([["added", "unproven"]]);
});

test("a path stays one word, also between the user's quotes", () => {
  expect(fillIn(`run {file} "x={file}" '{file}'`, { file: "a $b" })).toBe(`run 'a $b' "x="'a $b'"" '''a $b'''`);
});

test.each([
  [
    "app/src/test/java/CartTest.java",
    ["settings.gradle", "gradlew", "app/build.gradle"],
    "./gradlew -p app cleanTest test",
  ],
  ["src/test/kotlin/CartTest.kt", ["build.gradle.kts"], "gradle cleanTest test"],
  ["tests/cart_test.cpp", ["CMakeLists.txt"], "ctest --test-dir build --output-junit {report}"],
  ["Shop.Tests/CartTests.cs", ["Shop.Tests/Shop.Tests.csproj"], "dotnet test Shop.Tests/Shop.Tests.csproj"],
  ["spec/cart_spec.rb", ["Gemfile"], "bundle exec rspec {file}"],
  ["test/cart_test.exs", [], "YOUR-TEST-COMMAND"],
])("without a command for %s, the error has the lines to add", async (path, others, command) => {
  const root = makeRepository(Object.fromEntries([path, ...others].map((each) => [each, ""])));
  const { code, stderr } = await testing(root, ["gate", path]);
  expect(code).toBe(2);
  const runners = sections.runners.parse(parse(stderr.slice(stderr.indexOf("runners:"))).runners);
  expect(Object.values(runners)[0]?.command).toContain(command);
});

describe("a reported test is tied to its line", () => {
  const cases: [string, string, [className: string, name: string, row: number | null][]][] = [
    [
      "CartTest.kt",
      'package shop\nclass CartTest {\n  fun `adds two`() {}\n  fun adds() {}\n  @DisplayName("is empty")\n}',
      [
        ["shop.CartTest", "adds two()", 2],
        ["shop.CartTest", "adds(int)[1]", 3],
        ["shop.CartTest$Inner", "is empty", 4],
        ["other.CartTest", "adds()", null],
        ["shop.OrderTest", "adds()", null],
      ],
    ],
    [
      "CartTests.cs",
      "class CartTests\n{\n  public async Task Adds(int a)\n}",
      [["Shop.CartTests", "Shop.CartTests.Adds(a: 1.5)", 2]],
    ],
    [
      "cart_test.cpp",
      "TEST(Cart, Empty) {}\nTEST(Order, Empty) {}\nTEST_P(Cart, Adds) {}",
      [
        ["Cart.Empty", "Cart.Empty", 0],
        ["Order", "Empty", 1],
        ["Few/Cart", "Adds/0", 2],
        ["Bill.Empty", "Bill.Empty", null],
      ],
    ],
    [
      "cart_spec.rb",
      'describe Cart do\n  context "when full" do\n    it "can\'t add" do\n  context "when locked" do\n    it \'can\\\'t add\' do',
      [
        ["spec.cart_spec", "Cart when full can't add", 2],
        ["spec.cart_spec", "Cart when locked can't add", 4],
      ],
    ],
  ];
  test.each(cases)("in %s", async (path, text, tests) => {
    const codebase = await openCodebase(makeContext("testing", makeRepository()));
    const reported = tests.map(([className, name]) => ({
      className,
      name,
      suites: [],
      file: null,
      status: "passed" as const,
      message: "",
      details: "",
    }));
    const found = findCandidates(codebase, { path, text }, reported);
    expect(reported.map((test) => found.find((each) => each.test === test)?.place?.row ?? null)).toEqual(
      tests.map(([, , row]) => row),
    );
  });
});
