import { describe, expect, test } from "vitest";
import { java } from "../../scripts/testing/languages/java/java.ts";
import { inFileOrder } from "../../scripts/testing/runners/junit/listing.ts";
import { reactorOf } from "../../scripts/testing/runners/junit/poms.ts";
import { findRunner } from "../../scripts/testing/runners/runners.ts";
import { makeFolder } from "../support/repository.ts";

const inClass = (body: string) => ({ path: "A.java", text: `class A {\n${body}\n}\n` });

async function changes(body: string, tier = "scored") {
  const { mutants } = await java.instrument(inClass(body));
  return mutants.filter((mutant) => mutant.tier === tier).map(({ change }) => change);
}

describe("faults", () => {
  test("cover boundaries, conditions, arithmetic, calls, statements and results", async () => {
    const body = `int f(int n, String s) { if (n >= 1 && ok) throw new E(); n++; save(s.trim()); return n * 2; }`;
    expect(await changes(body)).toEqual(
      expect.arrayContaining([
        "A.f only returns `0`",
        "`>=` → `>`",
        "`>=` → `<`",
        "`&&` → `||`",
        "`ok` → `true`",
        "`throw new E()` removed",
        "`n++` → `n--`",
        "call to `trim` removed",
        "`save(s.trim())` removed",
        "`*` → `/`",
        "`2` → `3`",
      ]),
    );
  });

  test.each([
    ["constants", 'static final int A = 1 + 2; interface I { String B = "b"; }'],
    ["annotations", '@Size(max = 1 + 2, name = "a") int size;'],
    ["logging", 'A() { LOG.info("a" + 1); logger.atWarn().log("b"); }'],
    ["an endless loop's condition", "A() { while (true) {} }"],
    ["a final field's first value", "final int n; A(int n) { this.n = n; }"],
    ["a return before a second first value", "final int n; A(int m) { if (true) { n = m; return; } n = m; }"],
  ])("leave %s alone", async (_, body) => {
    expect((await changes(body)).filter((change) => change !== "`true` → `false`")).toEqual([]);
  });

  test("change a constant where it is used", async () => {
    const body = "static final int MAX = 9; boolean f(int n) { return n > MAX; }";
    expect(await changes(body, "reserve")).toEqual(["A.f only returns `true`", "`MAX` → another value"]);
  });

  test("that were refused leave the others their numbers", async () => {
    const file = inClass("String f(String a, String b) { return a + b; }");
    const { mutants } = await java.instrument(file);
    const rest = await java.instrument(file, new Set([mutants[0]?.id ?? ""]));
    expect(rest.mutants).toEqual(mutants.slice(1));
  });
});

test("the outline has methods, inner types and visible fields", async () => {
  const body =
    "/** Adds. */\n@Deprecated public int add(int n) { return n + 1; }\nprivate int n;\nprivate enum E { X; void f() {} }";
  expect(await java.outline(inClass(body))).toMatchObject([
    { name: "A", kind: "class" },
    { name: "A.add", signature: "public int add(int n)", doc: "Adds.", exported: true, logic: 1 },
    { name: "A.E", exported: false },
    { name: "A.E.f", exported: false },
  ]);
});

test("a class is found by import, by wildcard and in its own package, but not in a comment", () => {
  const from = "src/test/java/a/ATest.java";
  const text = "package a;\nimport static b.B.f;\nimport c.*;\n// D\nclass ATest { A a; C.Inner c; }";
  const sources = ["a/A", "b/B", "c/C", "a/D", "e/C"].map(
    (name) => [`src/main/java/${name}.java`, `package ${name[0]};`] as const,
  );
  const resolve = java.resolver("", [], new Map([...sources, [from, text]]));
  const found = java.specifiers(text).flatMap((specifier) => resolve(from, specifier));
  expect(found.filter((path) => path !== from).sort()).toEqual(sources.slice(0, 3).map(([path]) => path));
});

test.each([
  ["m/src/main/java/a/B.java", null, "m/src/test/java/a/BTest.java"],
  [
    "src/main/java/a/B.java",
    { source: "src/main/java/C.java", test: "src/test/java/CTests.java" },
    "src/test/java/a/BTests.java",
  ],
  ["src/a/B.java", { source: "src/c/C.java", test: "test/c/CTest.java" }, "test/a/BTest.java"],
])("the test of %s goes where the repository puts them", (source, habit, path) => {
  expect(java.testPathFor(source, habit)).toBe(path);
});

describe("a test file", () => {
  const before = "import org.junit.jupiter.api.Test;\n\nclass ATest {\n  @Test\n  void old() {}\n}\n";
  const text = `import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class ATest {
  @Test
  void old() {}

  // Rows.
  @ParameterizedTest
  @MethodSource("amounts")
  void rows(int n) {
    assertEquals(1, Fee.of(n));
  }

  static List<Integer> amounts() {
    return List.of(1);
  }

  @Nested
  class Later {
    @Test
    @Disabled("todo: write it")
    void old() {}
  }
}
`;
  const file = { path: "ATest.java", text };

  test("shows its rows, placeholders and what each test uses", async () => {
    expect((await java.readTests(file)).declarations).toMatchObject([
      { path: ["ATest", "old"], generated: false, placeholder: false },
      { generated: true, uses: { asserts: true, imports: [{ specifier: "Fee", name: "of" }] } },
      { path: ["ATest", "Later", "old"], placeholder: true },
    ]);
  });

  test("loses the factories, classes and imports that only dropped tests used", async () => {
    const { declarations } = await java.readTests(file);
    expect(await java.removeTests(file, declarations.slice(1), before)).toBe(before);
  });

  test("gives the order of its results", () => {
    const tests = ["ATest.Later.old", "ATest.rows", "ATest.old"].map((key) => ({
      key,
      path: [],
      line: 0,
      column: 0,
      declaredAs: key.split("."),
    }));
    expect(inFileOrder(tests, text)).toEqual(tests.toReversed());
  });

  test("is JUnit's only below a pom", () => {
    const root = makeFolder({ "maven/pom.xml": "<project/>", "gradle/build.gradle": "" });
    const runnerIn = (folder: string) =>
      findRunner({ root, path: `${folder}/ATest.java`, text, specifiers: java.specifiers(text) })?.id;
    expect([runnerIn("maven"), runnerIn("gradle")]).toEqual(["junit", undefined]);
  });
});

test("Maven starts at the top of the reactor, with the modules that use this one", () => {
  const root = makeFolder({
    "jvm/pom.xml": "<modules><module>a</module><module>b</module><module>c</module></modules>",
    "jvm/a/pom.xml": "<parent><artifactId>top</artifactId></parent><artifactId>a</artifactId>",
    "jvm/b/pom.xml": "<artifactId>b</artifactId><dependency><artifactId>a</artifactId></dependency>",
    "jvm/b/src/B.java": "",
    "jvm/c/pom.xml": "<artifactId>c</artifactId>",
    "jvm/c/src/C.java": "",
  });
  expect(reactorOf(root, "jvm/a")).toEqual({ top: "jvm", wanted: ["jvm/a", "jvm/b"] });
});

test("a test is about the classes that it names, and about a hook's only if it names none", async () => {
  const { declarations } = await java.readTests(
    inClass(`Parser parser; Object thing;
    @BeforeEach void setUp() { parser = new Parser(new Group()); thing = new Group(); }
    @Test void parses() { assertTrue(parser.parse()); }
    @Test void exists() { assertNotNull(thing); }`),
  );
  expect(declarations.map(({ uses }) => [...new Set(uses.imports.map(({ name }) => name))].sort())).toEqual([
    ["Parser"],
    ["Group", "Parser"],
  ]);
});
