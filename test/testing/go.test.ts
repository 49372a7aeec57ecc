import { expect, test } from "vitest";
import { errorsIn } from "../../scripts/testing/languages/go/compile.ts";
import { go } from "../../scripts/testing/languages/go/go.ts";
import { declaredIn, withHooks } from "../../scripts/testing/runners/go-test/hooks.ts";
import { repositoryTags } from "../../scripts/testing/runners/go-test/tags.ts";
import { tagsFor } from "../../scripts/testing/runners/go-test/toolchain.ts";
import { makeFolder, makeRepository, write } from "../support/repository.ts";
import { result } from "./project.ts";

const source = (code: string) => ({ path: "a.go", text: `package a\n${code}\n` });
const changes = async (code: string, tier = "scored") =>
  (await go.instrument(source(code))).mutants.filter((each) => each.tier === tier).map(({ change }) => change);

test.each([
  ["if a >= b { g() }", ["`>=` → `>`", "`>=` → `<`", "`a >= b` → `true`", "`a >= b` → `false`", "`g()` removed"]],
  ["if !ok && g() { return }", ["`&&` → `||`", "`!ok` → `ok`", "`g()` → `true`", "`return` removed"]],
  ["c := a * 0x10; b -= 1.5", ["`*` → `/`", "`0x10` → `17`", "`-=` → `+=`", "`1.5` → `2.5`", "body of f removed"]],
  ['switch a { case "x": b++ }', ['`"x"` → `""`', "`b++` → `b--`"]],
  ["m := map[byte]bool{'a': true}", ["`true` → `false` for `'a'`"]],
  ["g(strings.TrimSpace(a))", ["call to `strings.TrimSpace` removed"]],
  ["r := regexp.MustCompile(`(?i)^a`)", ["``(?i)^a`` → `^a`", "``(?i)^a`` → `(?i)a`"]],
])("faults in %s", async (body, wanted) => {
  expect(await changes(`func f(a, b T) { ${body} }`)).toEqual(expect.arrayContaining(wanted));
});

test("each returned value becomes a constant, and one that may be zero already has a reserve", async () => {
  const code = "func f() (Level, error) { return low, nil }";
  expect(await changes(code)).toEqual(["returns the zero value in place of `low`"]);
  expect(await changes(code, "reserve")).toEqual([
    "returns an unrelated value in place of `low`",
    "returns an error in place of `nil`",
  ]);
});

test.each([
  'func f() { if n > 1 { log.Printf("a", 1); s.logger.With("b").Info("c") } }',
  'const a = 1 + 2\ntype T struct { b [3]int `json:"b"` }',
  "func f() { if a > { 1 }",
])("no scored fault in %s", async (code) => {
  expect(await changes(code)).toEqual([]);
});

test("faults move no line, and one that is taken out leaves the others their numbers", async () => {
  const file = source("func f(a int) int {\n\treturn g(a+1, // one\n\t\t`x\ny`) +\n\t\th(\n2,\n)\n}");
  const { text, mutants } = await go.instrument(file);
  expect(text.split("\n")).toHaveLength(file.text.split("\n").length);
  const fewer = await go.instrument(file, new Set([mutants[0]?.id ?? ""]));
  expect(fewer.mutants).toEqual(mutants.slice(1));
});

test("the compiler's places are found from an anchor, in bytes", () => {
  const output = "# a\n./a.go:2:4: first\ngroundwork_at_4.go:1:2: second\n./other.go:1:1: not ours";
  expect(errorsIn(output, "a.go", "x\né _gw(1)")).toEqual([
    { line: 2, column: 3, message: "first" },
    { line: 2, column: 4, message: "second" },
  ]);
});

test("the outline has methods, grouped values and docs", async () => {
  const code =
    "const (\n\t// Low is least.\n\tLow = 1\n)\n\n// A cart.\ntype cart[T any] struct{}\n\n// Add adds.\nfunc (c *cart[T]) Add(n int) { if n > 0 {} }";
  expect(await go.outline(source(code))).toMatchObject([
    { name: "Low", kind: "value", doc: "Low is least.", exported: true },
    { name: "cart", kind: "type", doc: "A cart.", exported: false },
    { name: "cart.Add", kind: "method", signature: "func (c *cart[T]) Add(n int)", doc: "Add adds.", logic: 2 },
  ]);
});

const tests = `package a

import (
	"fmt"
	"testing"

	"gopkg.in/yaml.v3"
)

var sample = \`
func TestInText(t *testing.T) {}
\`

func Testify() { Helper() }

func TestTodo(t *testing.T) { t.Skip("todo: later") }

// It prints.
func ExampleA() {
	Testify()
	fmt.Println(yaml.Marshal(A{Key: 1}))
	// Output: 1
}

func ExampleIdle() {}

func FuzzA(f *testing.F) {}
`;

test.each([tests, `\uFEFF${tests.replaceAll("\n", "\r\n")}`])(
  "the driver finds the same tests as the parser",
  async (text) => {
    const { declarations } = await go.readTests({ path: "a_test.go", text: tests });
    expect(declarations).toMatchObject([{ path: ["TestTodo"], placeholder: true }, { placeholder: false }]);
    expect(declaredIn(text)).toMatchObject(declarations.map(({ path, line }) => ({ name: path[0], line })));
    expect(withHooks(text).match(/_gt\w+/g)).toEqual(["_gtEnter", "_gtExample", "_gtExample"]);
    expect(declarations[1]?.uses.imports.map(({ name }) => name)).toEqual(["Marshal", "A", "Helper"]);
  },
);

test("a method that a test calls leads to the file that declares it", async () => {
  const file = {
    path: "a_test.go",
    text: 'package a\nimport "testing"\nfunc TestA(t *testing.T) { t.Log(New().Total()) }',
  };
  const texts = new Map([
    ["a.go", "func New() {}"],
    ["b.go", "func (c *Cart) Total() {}"],
  ]);
  const resolve = go.resolver(".", [...texts.keys()], texts);
  const { declarations } = await go.readTests(file);
  const found = declarations[0]?.uses.imports.map(({ specifier, name }) => [name, resolve(file.path, specifier)]);
  expect(found).toEqual([
    ["Total", ["b.go"]],
    ["New", ["a.go", "b.go"]],
  ]);
});

test("removal takes the comment and the imports that only the test used", async () => {
  const file = { path: "a_test.go", text: tests };
  const { declarations } = await go.readTests(file);
  expect(await go.removeTests(file, declarations.slice(1), "")).toBe(
    tests.replace(/\/\/ It prints.*?\n}\n\n/s, "").replace(/\t"fmt"\n|\n\t"gopkg.*\n/g, ""),
  );
});

test("tags come from a constraint without its platforms, and from the test recipe alone", () => {
  expect(tagsFor("//go:build (unit || linux) && !slow && arm64\n\npackage a")).toEqual(["unit"]);
  const root = makeFolder();
  write(root, { Makefile: "e2e:\n\tgo test -tags e2e\ntest: build\r\n\tgo test -tags 'a b' ./...\r\n" });
  expect(repositoryTags(root, { GOFLAGS: "-tags=c,d" })).toEqual(["c", "d", "a", "b"]);
});

test("targets sees a sibling's tests, and imports across modules", async () => {
  const logic = (name: string) => `func ${name}(n int) bool { return n > 1 && n < 5 }\n`;
  const root = makeRepository({
    "lib/go.mod": "module example.com/lib/v2\r\n",
    "lib/a.go": `package lib\n${logic("A")}`,
    "lib/b.go": `package lib\n${logic("B")}`,
    "lib/all_test.go": "package lib\nfunc TestB(t *testing.T) { B(1) }\n",
    "app/go.mod": "module example.com/app\n",
    "app/main.go": 'package main\nimport x "example.com/lib/v2"\nvar _ = x.A\n',
  });
  expect((await result(root, "targets")).targets).toMatchObject([
    { path: "lib/a.go", untested: ["A"], dependents: 1 },
    { path: "lib/b.go", untested: [] },
  ]);
});
