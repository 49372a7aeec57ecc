import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openCodebase, openFile } from "../../scripts/testing/codebase.ts";
import { withLab } from "../../scripts/testing/mutation/lab.ts";
import { makeContext } from "../support/helper.ts";
import { exampleIn } from "../support/references.ts";
import { cleanEnv, makeFolder, projectRoot, read, write } from "../support/repository.ts";
import { testing, verdicts } from "../testing/project.ts";
import { dependency, java, libraries, mavenProject, pom } from "../testing/table/java.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { awkward, awkwardTests, main, manyKinds, testClass, tests, twoModules } from "./java-projects.ts";

const repository = join(projectRoot, ".cache", "toolchains", "maven");
const env = {
  ...cleanEnv,
  // Without it, Java cannot open a folder whose name is not ASCII.
  LC_ALL: "C.UTF-8",
  JAVA_HOME: process.env.JAVA_HOME,
  MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -XX:TieredStopAtLevel=1 -Dmaven.repo.local=${repository}`,
};

async function result(root: string, ...argv: string[]) {
  const budget = /^(gate|mutate|brief)$/.test(argv[0] ?? "") ? ["--budget", "600"] : [];
  const outcome = await testing(root, [...argv, ...budget, "--json"], { env });
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

test.each([5, 4] as const)("the verdict table under JUnit %i", (version) => checkVerdictTable(java(version), result));

test("awkward code behaves as before, and a test that ends the JVM hides no other", async () => {
  const root = mavenProject({ "pom.xml": pom({ release: 17 }), [main("Awkward")]: awkward });
  write(root, { [tests("AwkwardTest")]: awkwardTests });
  const ruling = await result(root, "gate", tests("AwkwardTest"), "--target", main("Awkward"));
  expect(Object.fromEntries(verdicts(ruling))).toEqual({
    ...Object.fromEntries(["flow", "kinds", "boxed", "arms", "sum", "range", "table"].map((name) => [name, "keep"])),
    constant: "unproven",
    exits: "failing",
  });
  expect(existsSync(join(root, "target"))).toBe(false);
});

test("tests in another module get their pom's settings, from one call of the wrapper", async () => {
  const root = twoModules();
  const [file, target] = [`app/${tests("FeeTest")}`, `core/${main("Fee")}`];
  write(root, { [file]: manyKinds });
  const ruling = await result(root, "gate", file, "--target", target);
  expect(verdicts(ruling)).toEqual([
    ["is free at the limit", "keep"],
    ["rows [1] 1", "keep"],
    ["rows [2] 2", "redundant"],
    ["mocks", "keep"],
    ["repeats repetition 1 of 2", "hollow"],
    ["repeats repetition 2 of 2", "hollow"],
    ["made one", "hollow"],
  ]);

  write(root, { [file]: manyKinds.replace("isZero()", "isNothing()") });
  const { stderr } = await testing(root, ["gate", file, "--target", target], { env });
  expect(stderr).toMatch(/does not compile or run: app\S+FeeTest.java:\d+: cannot find symbol/);
  expect(read(env.HOME as string, "maven-calls").match(/--also-make/g)).toHaveLength(1);
  expect(existsSync(join(repository, "example"))).toBe(false);
});

test("a warm JVM gives each fault the result of a new one, and no fault deletes the user's files", async () => {
  const folder = makeFolder({ "keep.txt": "mine" });
  const root = mavenProject({
    [main("Tickets")]: `package shop;
public class Tickets {
  static int next = 1;
  static int take() { assert next > 0; return next++; }
  static int sum(int n) { int sum = 0; while (n != 0) sum += n--; return sum; }
  static String draft(boolean isDraft) { return isDraft ? "draft.txt" : "keep.txt"; }
}`,
    [tests("TicketsTest")]: testClass(
      "TicketsTest",
      `@BeforeAll static void first() { Tickets.take(); }
      @Test void takes() { assertEquals(2, Tickets.take()); }
      @Test void sums() { assertEquals(3, Tickets.sum(2)); }
      @Test void cleans() { new java.io.File("${folder}", Tickets.draft(true)).delete(); }`,
    ),
  });
  const context = makeContext("testing", root, { env });
  const codebase = await openCodebase(context);
  const [target, file] = [main("Tickets"), tests("TicketsTest")].map((path) => openFile(codebase, context, path));
  const limits = { steps: 10_000, testMs: 60_000, writable: [] };
  const seen = new Set();
  await withLab(context, codebase, target, { budget: 600 }, async (lab) => {
    for (const { probe } of lab.mutants.filter(({ operator }) => /arithmetic|condition|statement/.test(operator))) {
      const warm = await lab.run(file, { mutant: probe, limits });
      expect(warm.outcomes).toEqual((await lab.run(file, { mutant: probe, limits, fresh: true })).outcomes);
      for (const { status } of Object.values(warm.outcomes)) seen.add(status);
    }
    return { complete: true };
  });
  expect([...seen].sort()).toEqual(["assertion", "crash", "passed", "timeout"]);
  expect(read(folder, "keep.txt")).toBe("mine");
});

test("the guide's example is kept, and the brief finds a method of Lombok's class", async () => {
  const root = mavenProject({
    "pom.xml": pom({ uses: [libraries.junit5, dependency("org.projectlombok:lombok:1.18.42", "provided")] }),
    [main("Port")]: `package shop;
@lombok.Value
class Port {
  int number;
  static int parse(String text) {
    int port = new Port(Integer.parseInt(text.trim())).getNumber();
    if (port < 1) throw new IllegalArgumentException("no port: " + port);
    return port;
  }
}`,
  });
  const brief = await testing(root, ["brief", "Port.parse"], { env });
  expect(brief.stdout).toContain(tests("PortTest"));
  expect(brief.stdout).toContain("import org.junit.jupiter.api.Test;");
  write(root, exampleIn("junit"));
  const ruling = await result(root, "gate", tests("PortTest"), "--target", main("Port"));
  expect(ruling.tests.map(({ verdict }) => verdict)).toEqual(["keep", "keep", "keep"]);
  expect((await result(root, "mutate", main("Port"))).survivors).toEqual([]);
});
