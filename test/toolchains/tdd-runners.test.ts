// Each of the other runners has its own words for what does not exist.
import { execFileSync } from "node:child_process";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, type Files, makeRepository, projectRoot, write } from "../support/repository.ts";
import { makeProject, testing } from "../testing/project.ts";
import { mavenProject } from "../testing/table/java.ts";
import { makeCrate } from "../testing/table/rust.ts";
import { main, testClass, tests } from "./java-projects.ts";
import { jest29, mocha12 } from "./javascript-packages.ts";

/** Refuses the typo, then goes from red to green. */
async function cycle(root: string, { typo, red, green }: Record<string, Files>, missing: RegExp, extra = {}) {
  const tdd = (...argv: string[]) => testing(root, ["tdd", ...argv], { env: { ...cleanEnv, ...extra } });
  await tdd("start", "Count what is in the cart", "--kind", "feature");
  write(root, typo);
  expect((await tdd("red", "--budget", "170")).stdout).toMatch(/^Red is refused.\n.*(typo|neither defines)/);
  write(root, red);
  const { stdout } = await tdd("red", "--budget", "170");
  expect(stdout).toMatch(/^Red holds/);
  expect(stdout).toMatch(missing);
  write(root, green);
  expect((await tdd("green", "--budget", "170")).stdout).toMatch(/^Green holds/);
}

test.each([
  ["jest", jest29],
  ["mocha", mocha12],
])("%s", (runner, packages) => {
  const head = `const assert = require("assert");\nconst { Cart, tax } = require("../cart");\nconst makeCart = () => new Cart();\n`;
  return cycle(
    makeProject({ "cart.js": "exports.Cart = class {};" }, { type: "commonjs", scripts: { test: runner } }, packages()),
    {
      typo: { "test/a.test.js": `${head}it("counts", () => assert.equal(makeCrat().count(), 0));` },
      red: {
        "test/a.test.js": `${head}it("counts", () => assert.equal(makeCart().count(), 0));\nit("taxes", () => assert.equal(tax(5), 1));`,
        "test/b.test.js": `const assert = require("assert");\nconst ship = require("../ship");\nit("ships", () => assert.equal(ship(), 2));`,
      },
      green: {
        "cart.js": "exports.Cart = class { count() { return 0; } };\nexports.tax = (price) => price / 5;",
        "ship.js": "module.exports = () => 2;",
      },
    },
    /`count` does.*`tax` does.*`..\/ship` does/s,
  );
});

test("node:test, where a missing export is a SyntaxError", () => {
  const head = `import assert from "node:assert";\nimport { it } from "node:test";\n`;
  return cycle(
    makeProject({ "cart.js": "export const total = () => 1;" }),
    {
      typo: { "a.test.js": `${head}import { totl } from "./cart.js";\nit("sums", () => assert.equal(totl(), 2));` },
      red: {
        "a.test.js": `${head}import { fee, tax } from "./cart.js";\nit("a", () => assert.equal(tax(), 1));\nit("b", () => assert.equal(fee(), 2));`,
      },
      green: { "cart.js": "export const tax = () => 1, fee = () => 2;" },
    },
    /`tax` does.*`fee` does/s,
  );
});

test("go test", () => {
  const source = "package shop\n\ntype Cart struct{}\n";
  const file = (helper: string) => ({
    "cart_test.go": `package shop\n\nimport "testing"\n\nfunc makeCart() Cart { return Cart{} }
func TestCount(t *testing.T) { if ${helper}().Count() != 0 { t.Error("wrong") } }
func TestTax(t *testing.T) { if Tax(5) != 1 { t.Error("wrong") } }\n`,
  });
  return cycle(
    makeRepository({ "go.mod": "module example.com/shop\n\ngo 1.19\n", "cart.go": source }),
    {
      typo: file("makeCrat"),
      red: file("makeCart"),
      green: {
        "cart.go": `${source}func (Cart) Count() int { return 0 }\nfunc Tax(price int) int { return price / 5 }\n`,
      },
    },
    /`Count` does.*`Tax` does/s,
    JSON.parse(execFileSync("go", ["env", "-json", "GOCACHE", "GOMODCACHE", "GOPROXY"], { encoding: "utf8" })),
  );
});

test("cargo test, with a lock file and tests beside the code", () => {
  const file = (helper: string, code = "") => ({
    "src/lib.rs": `pub struct Cart;\n${code}\n#[cfg(test)]\nmod tests {\n    use super::*;\n    fn make_cart() -> Cart { Cart }
    #[test]\n    fn counts() { assert_eq!(${helper}().size(), 0); }
    #[test]\n    fn taxes() { assert_eq!(tax(5), 1); }\n}\n`,
  });
  return cycle(
    makeCrate({
      "src/lib.rs": "pub struct Cart;\n",
      "Cargo.lock": 'version = 3\n\n[[package]]\nname = "shop"\nversion = "0.1.0"\n',
    }),
    {
      typo: file("make_crat"),
      red: file("make_cart"),
      green: file(
        "make_cart",
        "impl Cart { pub fn size(&self) -> u32 { 0 } }\npub fn tax(price: u32) -> u32 { price / 5 }",
      ),
    },
    /`size` does.*`tax` does/s,
    {
      RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
      CARGO_HOME: process.env.CARGO_HOME ?? join(homedir(), ".cargo"),
    },
  );
});

test("JUnit", () => {
  const file = (helper: string) => ({
    [tests("CartTest")]: testClass(
      "CartTest",
      `  private Cart makeCart() { return new Cart(); }
  @Test void counts() { assertEquals(0, ${helper}().count()); }
  @Test void taxes() { assertEquals(1, new Tax().of(5)); }`,
    ),
  });
  const repository = join(projectRoot, ".cache", "toolchains", "maven");
  return cycle(
    mavenProject({ [main("Cart")]: "package shop;\npublic class Cart {}\n" }),
    {
      typo: file("makeCrat"),
      red: file("makeCart"),
      green: {
        [main("Cart")]: "package shop;\npublic class Cart { int count() { return 0; } }\n",
        [main("Tax")]: "package shop;\npublic class Tax { int of(int price) { return price / 5; } }\n",
      },
    },
    /`count` does.*`Tax` does/s,
    {
      LC_ALL: "C.UTF-8",
      JAVA_HOME: process.env.JAVA_HOME,
      MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -XX:TieredStopAtLevel=1 -Dmaven.repo.local=${repository}`,
    },
  );
});
