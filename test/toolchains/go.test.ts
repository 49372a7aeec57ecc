import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exampleIn } from "../support/references.ts";
import { cleanEnv, type Files, makeFolder, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { go } from "../testing/table/go.ts";
import { checkVerdictTable } from "../testing/table/table.ts";

// With a cache of their own, these tests would spend their time compiling the standard library.
const settings = execFileSync("go", ["env", "-json", "GOCACHE", "GOMODCACHE", "GOPROXY"], { encoding: "utf8" });
const env = { ...cleanEnv, ...JSON.parse(settings) };

async function result(root: string, ...argv: string[]) {
  const budget = /gate|mutate|brief/.test(argv[0] ?? "") ? ["--budget", "170"] : [];
  const outcome = await testing(root, [...argv, ...budget, "--json"], { env });
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

const moduleOf = (files: Files) => makeRepository({ "go.mod": "module example.com/shop\n\ngo 1.19\n", ...files });
const verdicts = ({ tests }) =>
  Object.fromEntries(tests.map(({ suites, name, verdict }) => [[...suites, name].join("/"), verdict]));
const fee = "package shop\n\nfunc Fee(amount int) int {\n\tif amount >= 100 {\n\t\treturn 0\n\t}\n\treturn 5\n}\n";
const head = 'package shop\n\nimport "testing"\n';
const check = (amount: number, want: number) => `if Fee(${amount}) != ${want} { t.Error("wrong") }`;

test("the verdict table in the package itself", () => checkVerdictTable(go(), result));

test("the verdict table in an external test package, with an old go line", () =>
  checkVerdictTable(go({ version: "1.12", external: true }), result));

test("the guide's table passes, also as Windows saves it, and each of its parallel rows is kept", async () => {
  const { "stock_test.go": tests = "", ...source } = exampleIn("go-tables");
  const asWindowsSaves = (text = "") => `\uFEFF${text.replaceAll("\n", "\r\n")}`;
  const root = moduleOf({ "stock.go": asWindowsSaves(source["stock.go"]) });
  write(root, { "stock_test.go": asWindowsSaves(tests) });
  const ruling = await result(root, "gate", "stock_test.go", "--target", "stock.go");
  expect(verdicts(ruling)).toEqual({ "TestTake/the_last_item": "keep", "TestTake/one_too_many": "keep" });
});

test("subtests, examples and hard failures, under the user's TestMain and with a sibling's helper", async () => {
  const root = moduleOf({
    "fee.go": `${fee}
func Double(n int) int { return n * 2 }
func Negate(n int) int { return -n }
func Half(n int) int { return n / 2 }
func Must(ok bool) { if !ok { panic("no") } }
func Default() int { return none }
const none = 0
`,
    "main_test.go": `package shop_test
import ("os"; "testing")
func TestMain(m *testing.M) { os.Setenv("READY", "yes"); os.Exit(m.Run()) }
`,
    "helper_test.go": `${head}func same(t *testing.T, got, want int) { if got != want { t.Fatal(got) } }\n`,
  });
  write(root, {
    "fee_test.go": `package shop
import ("fmt"; "os"; "testing"; "time")
func TestPanics(t *testing.T) { Must(false) }
func TestRows(t *testing.T) {
	t.Run("exits", func(*testing.T) { os.Exit(0) })
	t.Run("panics elsewhere", func(_ *testing.T) { go Must(false); time.Sleep(time.Minute) })
	t.Run("a/b", func(t *testing.T) { same(t, Fee(100), len(os.Getenv("READY"))-3) })
	t.Run("idle", func(t *testing.T) { Fee(100) })
}
func TestSteps(t *testing.T) {
	n := 1
	t.Run("first", func(t *testing.T) { n = Double(3); same(t, n, 6) })
	t.Run("second", func(t *testing.T) { same(t, Fee(n*n*n-117), 5); same(t, n, 6) })
}
func TestParentChecks(t *testing.T) {
	same(t, Negate(1), -1)
	t.Run("idle", func(t *testing.T) {})
}
func TestNamedByTime(t *testing.T) {
	t.Run(fmt.Sprint(time.Now().UnixNano()), func(t *testing.T) { same(t, Default(), 0) })
}
func TestOnlyCrashes(t *testing.T) { Must(true) }
func ExampleHalf() {
	fmt.Println(Half(8))
	// Output: 4
}
func ExampleFee() {
	fmt.Println(Fee(1))
	// Output: 6
}
func ExampleDouble() { Double(1) }
`,
  });
  const before = snapshot(root);
  const ruling = await result(root, "gate", "fee_test.go", "--target", "fee.go");
  expect(verdicts(ruling)).toEqual({
    TestPanics: "failing",
    "TestRows/exits": "failing",
    "TestRows/panics_elsewhere": "failing",
    "TestRows/a/b": "keep",
    "TestRows/idle": "hollow",
    "TestSteps/first": "keep",
    "TestSteps/second": "keep",
    "TestParentChecks/idle": "keep",
    TestNamedByTime: "keep",
    TestOnlyCrashes: "hollow",
    ExampleHalf: "keep",
    ExampleFee: "failing",
  });
  expect(ruling.tests.at(-1).evidence).toBe("got: 5 want: 6");
  expect(snapshot(root)).toMatchObject(before);
});

test("a workspace: another module's tests count, and a tagged file runs only while it is worked on", async () => {
  const tagged = (body: string) => `//go:build integration\n\n${head}func TestTagged(t *testing.T) { ${body} }\n`;
  const root = makeRepository({
    "go.work": "go 1.19\n\nuse (\n\t./app\n\t./lib\n)\n",
    "lib/go.mod": "module example.com/lib\n\ngo 1.19\n",
    "lib/shop/fee.go": fee,
    "lib/shop/database_test.go": tagged("t.Fatal()").replace("TestTagged", "TestDatabase"),
    "app/go.mod": "module example.com/app\n\ngo 1.19\n",
    "app/app.go": 'package app\n\nimport "example.com/lib/shop"\n\nvar Fee = shop.Fee\n',
    "app/app_test.go": `${head.replace("shop", "app")}func TestApp(t *testing.T) { ${check(50, 5)} }\n`,
  });
  write(root, { "lib/shop/fee_test.go": `${tagged(check(1, 5))}func TestFree(t *testing.T) { ${check(100, 0)} }\n` });
  const ruling = await result(root, "gate", "lib/shop/fee_test.go", "--target", "lib/shop/fee.go");
  expect(verdicts(ruling)).toEqual({ TestTagged: "redundant", TestFree: "keep" });
  expect(ruling.warnings).toEqual([expect.stringMatching(/database_test.go was left out.*-tags=integration/)]);
});

test("testify's suites and assertions", async () => {
  const text = (idle: string) => `package shop

import (
	"testing"

	"github.com/stretchr/testify/suite"
)

type Fees struct{ suite.Suite }

func TestFees(t *testing.T) { suite.Run(t, new(Fees)) }
${idle}
func (s *Fees) TestFree() {
	s.Require().Equal(0, Fee(100))
}
`;
  const root = moduleOf({ "fee.go": fee });
  write(root, { "fee_test.go": text("\nfunc (s *Fees) TestIdle() {\n\tFee(1)\n}\n") });
  execFileSync("go", ["get", "github.com/stretchr/testify/suite@v1.11.1"], { cwd: root, stdio: "pipe" });
  const ruling = await result(root, "gate", "fee_test.go", "--target", "fee.go", "--apply");
  expect(verdicts(ruling)).toEqual({ "TestFees/TestIdle": "hollow", "TestFees/TestFree": "keep" });
  expect(read(root, "fee_test.go")).toBe(text(""));
  expect(ruling.suite.result).toBe("passed");
});

test("with the switch off, types, constants, order and lines are as before, and an endless loop ends", async () => {
  const root = moduleOf({
    "odd.go": `package shop
import ("net/url"; "runtime"; "time")
type Flag bool
type Name string
const tenth, three = 0.1, 3
var wait time.Duration = 2 * time.Second
func fill(n *int) error { *n = 7; return nil }
func Late() (int, bool, error) { var n int; return n, n > 1, fill(&n) }
func Exact() float64 { sum := tenth * three; return sum }
func Named(a, b Name) (same Flag, _ Name) { var c Name = "é"; joined := a + b; return a == b, joined + c }
func Shadow(url *url.URL) *url.URL { return url }
func Sum[T ~int | ~float64](all ...T) (sum T) {
	for at := 0; at < len(all); { sum += all[at%2]; at++ }
	return
}
func Line() int {
	_, _, line, _ := runtime.Caller(len([]int{ // none
		1,
	}) - 1)
	if line > 0 &&
		wait > 0 { _, _, line, _ = runtime.Caller(0) }
	switch { case line > 0: return line; default: panic("never") }
}
var Letter interface{} = 'a'
`,
    "odd_test.go": `${head}func TestAll(t *testing.T) {
	n, big, _ := Late()
	same, name := Named("a", "a")
	if n != 7 || !big || Exact() != 0.3 || !bool(same) || name != "aaé" || Shadow(nil) != nil || Sum(1, 2) != 3 || Line() != 21 || Letter != 'a' {
		t.Fatal(n, big, Exact(), Line())
	}
}
`,
  });
  const { total, survivors } = await result(root, "mutate", "odd.go");
  expect(total).toBeGreaterThan(40);
  // In the loop, only the fault that changes no index is left.
  expect(survivors.filter(({ line }) => line === 13).map(({ change }) => change)).toEqual(["`2` → `3`"]);
});

test("a fault in a path cannot make a clean-up delete other files, and a failed TestMain is a catch", async () => {
  const outside = makeFolder();
  write(outside, { "precious.txt": "mine" });
  const root = moduleOf({
    "cache.go":
      'package shop\n\nfunc Cache(home string) string { return home + "/cache" }\n\nfunc Port() int { return 80 }\n',
    "cache_test.go": `package shop
import ("os"; "testing")
func TestMain(m *testing.M) { if Port() != 80 { os.Exit(1) }; m.Run() }
func TestCache(t *testing.T) {
	folder := Cache(${JSON.stringify(outside)})
	defer os.RemoveAll(folder)
	if os.Mkdir(folder, 0o700) != nil { t.Fatal() }
}
`,
  });
  const { total, caught } = await result(root, "mutate", "cache.go");
  expect([caught, total]).toEqual([3, 3]);
  expect(read(outside, "precious.txt")).toBe("mine");
  expect(existsSync(join(outside, "cache"))).toBe(false);
});

test.each([
  ["fee.go", `${fee}var broken int = "text"\n`, /fee\.go:9 does not compile: cannot use "text"/],
  ["fee_test.go", `${head}func TestFee(t *testing.T) { Missing() }\n`, /fee_test\.go:4:\d+: undefined: Missing/],
  ["go.mod", "module example.com/shop\n\ngo 1.19\n\nnonsense\n", /does not build: .*unknown directive/],
])("the user's own error in %s is named", async (path, text, message) => {
  const root = moduleOf({ "fee.go": fee, "fee_test.go": `${head}func TestFee(t *testing.T) {}\n`, [path]: text });
  const { code, stderr } = await testing(root, ["mutate", "fee.go"], { env });
  expect(stderr).toMatch(message);
  expect(code).toBe(2);
});

test("a test that may differ only in another file's logic is not dropped, but its copy is", async () => {
  const root = moduleOf({
    "show.go": "package shop\n\nfunc Show(text string) string {\n\treturn pad(text)\n}\n",
    "pad.go":
      'package shop\n\nfunc pad(text string) string {\n\tif text == "-" {\n\t\treturn "dash"\n\t}\n\treturn text\n}\n',
  });
  const shows = (name: string, text: string, want: string) =>
    `func Test${name}(t *testing.T) { if Show("${text}") != "${want}" { t.Error("wrong") } }\n`;
  write(root, {
    "show_test.go": head + shows("Text", "x", "x") + shows("Dash", "-", "dash") + shows("Copy", "-", "dash"),
  });
  expect(verdicts(await result(root, "gate", "show_test.go", "--target", "show.go"))).toEqual({
    TestText: "keep",
    TestDash: "unproven",
    TestCopy: "redundant",
  });
});

test("a folder is measured without its files for another platform, which are named", async () => {
  const root = moduleOf({
    "a.go": "package shop\n\nfunc Next(n int) int { return n + 1 }\n",
    "b_plan9.go": "package shop\n\nfunc Last(n int) int { return n - 1 }\n",
  });
  expect(await result(root, "mutate", ".")).toMatchObject({
    files: [{ path: "a.go" }],
    warnings: [expect.stringContaining("Go leaves b_plan9.go out")],
  });
  expect((await testing(root, ["mutate", "b_plan9.go"], { env })).stderr).toContain("Name a file that is built here.");
});

test("a branch's test is judged by the file that is built here, not by its twin for another platform", async () => {
  const root = moduleOf({ "a_plan9.go": fee, "b.go": `//go:build !plan9\n\n${fee}` });
  write(root, { "fee_test.go": `${head}\nfunc TestFee(t *testing.T) { ${check(100, 0)} }\n` });
  const ruling = await result(root, "gate", "--base", "HEAD");
  expect(ruling).toMatchObject({ unjudged: [], tests: [{ verdict: "keep", target: "b.go" }] });
});
