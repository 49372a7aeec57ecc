import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { exampleIn } from "../support/references.ts";
import { cleanEnv, type Files, makeFolder, projectRoot, read, snapshot, write } from "../support/repository.ts";
import { testing, verdicts } from "../testing/project.ts";
import { makeCrate, manifest, rust } from "../testing/table/rust.ts";
import { checkVerdictTable } from "../testing/table/table.ts";

const env = {
  ...cleanEnv,
  RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
  CARGO_HOME: process.env.CARGO_HOME ?? join(homedir(), ".cargo"),
};

async function result(root: string, ...argv: string[]) {
  const outcome = await testing(root, [...argv, "--json"], { env });
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

test.each(["inline", "integration"] as const)("the verdict table with %s tests", (layout) =>
  checkVerdictTable(rust(layout), result),
);

const inTests = (code: string) => `\n#[cfg(test)]\nmod tests {\n    use super::*;\n${code}\n}\n`;
const fee = "pub fn fee(amount: u32) -> u32 {\n    if amount >= 100 { 0 } else { 5 }\n}\n";
const gateInline = (root: string, ...flags: string[]) =>
  result(root, "gate", "src/lib.rs", "--target", "src/lib.rs", ...flags);

/** The ruling on tests that are added to a committed `src/lib.rs`. */
function judge(source: string, tests: string, files: Files = {}) {
  const root = makeCrate({ "src/lib.rs": source, ...files });
  write(root, { "src/lib.rs": source + inTests(tests) });
  return gateInline(root);
}

test("the guide's example is kept, and a brief before it finds no test and no change to the source", async () => {
  const example = exampleIn("rust");
  const root = makeCrate({ "src/lib.rs": example["src/lib.rs"].replace(/\n#\[cfg\(test\)\].*/s, "") });
  const brief = await result(root, "brief", "withdraw");
  expect(brief).toMatchObject({ runner: "cargo-test", caught: 0, testFile: { path: "src/lib.rs" } });
  write(root, example);
  const ruling = await gateInline(root);
  expect(ruling.tests.map(({ verdict }) => verdict)).toEqual(["keep", "keep", "keep"]);
  expect(ruling.changedSinceBrief).toEqual([]);
  expect(readdirSync(root).sort()).toEqual([".git", ".gitignore", "Cargo.toml", "src"]);
});

test("rows of rstest and test_case get a verdict each, and tokio's tests are judged", async () => {
  const dependencies = `[dev-dependencies]
rstest = { version = "=0.18.2", default-features = false }
test-case = "=3.3.1"
tokio = { version = "=1.38.2", features = ["rt", "macros"] }`;
  const source = `${fee}pub async fn double(n: u32) -> u32 { n * 2 }\npub fn is_adult(age: u8) -> bool { age >= 18 }\n`;
  const root = makeCrate({ "Cargo.toml": manifest("shop", dependencies), "src/lib.rs": source });
  // The macros take long to build, so their build is kept from one run of the tests to the next.
  const builds = join(projectRoot, ".cache", "toolchains", "cargo");
  for (const folder of [builds, join(root, ".git", "groundwork")]) mkdirSync(folder, { recursive: true });
  symlinkSync(builds, join(root, ".git", "groundwork", "builds"));
  const tests = inTests(
    `use rstest::rstest;
    #[rstest]
    #[case(100, 0)]
    #[case(99, 5)]
    #[case(1, 5)]
    fn fees(#[case] amount: u32, #[case] wanted: u32) { assert_eq!(fee(amount), wanted); }
    #[test_case::test_case(18 => true; "at the limit")]
    #[test_case::test_case(17 => true; "below")]
    fn ages(age: u8) -> bool { is_adult(age) }
    #[tokio::test]
    async fn doubles() { assert_eq!(double(3).await, 6); }`,
  );
  write(root, { "src/lib.rs": source + tests });
  const ruling = await gateInline(root, "--budget", "500");
  expect(verdicts(ruling)).toEqual([
    ["case_1", "keep"],
    ["case_2", "keep"],
    ["case_3", "redundant"],
    [expect.stringMatching(/at_the_limit$/), "keep"],
    [expect.stringMatching(/below$/), "failing"],
    ["doubles", "keep"],
  ]);
  expect(ruling.tests[2].stays).toBe("other rows of its table are kept");
}, 600_000);

test("an exit, an endless loop and the target's own panic hide no result, and are no catch", async () => {
  const ruling = await judge(
    `pub fn digits(mut n: u32) -> u32 {
        assert!(n > 0);
        let mut count = 0u32;
        while n != 0 { n /= 10; count = count.wrapping_add(1); }
        if count == 0 { panic!("no digits"); }
        count
    }\n`,
    `#[test] fn a_exits() { std::process::exit(0); }
    #[test] fn b_only_calls() { println!("test tests::c_counts ... FAILED"); digits(10); }
    #[test] fn c_counts() { assert_eq!(digits(100), 3); }`,
  );
  expect(verdicts(ruling)).toEqual([
    ["a_exits", "failing"],
    ["b_only_calls", "hollow"],
    ["c_counts", "keep"],
  ]);
  expect(ruling.tests[1].evidence).toContain("only make it crash or hang");
});

test("a test that another order breaks is flaky, though it passes in libtest's and alone", async () => {
  const ruling = await judge(
    fee,
    `use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
    static AMOUNT: AtomicU32 = AtomicU32::new(1);
    #[test] fn a_reads() { assert_eq!(fee(AMOUNT.load(SeqCst)), 5); }
    #[test] fn b_writes() { AMOUNT.store(100, SeqCst); assert_eq!(fee(100), 0); }`,
  );
  expect(ruling.tests.map(({ evidence }) => evidence)[0]).toBe("passes in its file but fails in another order");
  expect(ruling.tests[1].verdict).toBe("keep");
});

test.each(["2015", "2021"])("no_std, strict lints and const contexts in edition %s", async (edition) => {
  const ruling = await judge(
    `#![no_std]
    #![deny(warnings, unused, unused_qualifications, unreachable_pub)]
    #![forbid(unsafe_code)]
    pub mod table;
    pub const fn size(n: usize) -> usize { n + 1 }
    pub const fn half(n: u32) -> u32 { n / 2 }
    pub fn primes() -> &'static [u8] { &[2, 3, 5] }
    #[derive(Debug, PartialEq)]
    pub enum Side { Left, Right }
    pub mod turns {
        use super::Side;
        pub fn flip(side: Side) -> Side { match side { Side::Left => Side::Right, Side::Right => Side::Left } }
    }
    pub struct Pair(pub Side);
    pub fn pair(side: Side) -> Pair { Pair(side) }
    pub fn is_vowel(letter: char) -> bool { match letter { 'a' | 'e' => true, _ => false } }\n`,
    `#[test] fn halves() { assert_eq!(half(8), 4); }
    #[test] fn sizes() { assert_eq!(size(1), 2); }
    #[test] fn lists() { assert_eq!(primes().len(), 3); }
    #[test] fn flips() { assert_eq!(turns::flip(Side::Left), Side::Right); }
    #[test] fn pairs() { assert_eq!(pair(Side::Left).0, Side::Left); }
    #[test] fn knows_a() { assert!(is_vowel('a')); }
    #[test] fn knows_e() { assert!(is_vowel('e')); }`,
    {
      "Cargo.toml": manifest("shop", "", edition),
      "src/table.rs": "pub static TABLE: [u8; super::size(1)] = [0, 0];\n",
    },
  );
  expect(ruling.tests.map(({ verdict }) => verdict)).toEqual([
    "keep",
    "unproven",
    "keep",
    "keep",
    "unproven",
    "keep",
    "keep",
  ]);
  expect(ruling.tests[4].evidence).toBe("no fault can replace what pair returns");
});

test("in a workspace, another member's tests catch faults through its program, in two calls at once", async () => {
  const root = makeCrate({
    "Cargo.toml": '[workspace]\nmembers = ["crates/*"]\n',
    "crates/shop-core/Cargo.toml": manifest("shop-core"),
    "crates/shop-core/src/lib.rs": "mod prices;\npub use prices::fee;\n",
    "crates/shop-core/src/prices/mod.rs": fee,
    "crates/till/Cargo.toml": manifest("till", '[dependencies]\nshop-core = { path = "../shop-core" }'),
    "crates/till/src/main.rs": 'fn total() -> u32 { 1 + shop_core::fee(99) }\nfn main() { print!("{}", total()); }\n',
    "crates/till/tests/cli.rs": `#[test]
    fn prints() {
        let output = std::process::Command::new(env!("CARGO_BIN_EXE_till")).output().unwrap();
        assert_eq!(output.stdout, b"6");
    }`,
  });
  const before = snapshot(root);
  const [core, till] = await Promise.all([
    result(root, "mutate", "crates/shop-core/src/prices/mod.rs"),
    result(root, "mutate", "crates/till/src/main.rs"),
  ]);
  expect(core.survivors.map(({ change }) => change).sort()).toEqual([
    "`0` → `1`",
    "`100` → `101`",
    "`>=` → `>`",
    "`amount >= 100` → `false`",
  ]);
  expect(till.survivors.filter(({ within }) => within === "total").map(({ change }) => change)).not.toContain(
    "`1` → `2`",
  );
  expect(till.caught).toBeGreaterThan(3);
  expect(snapshot(root)).toEqual(before);
});

test("a fault in a path does not let a clean-up delete the folder above", async () => {
  const home = makeFolder({ "notes.txt": "mine" });
  const ruling = await judge(
    `use std::path::PathBuf;
    pub fn cache(mut home: PathBuf) -> PathBuf { home.push("cache"); home }\n`,
    `#[test] fn cleans_up() {
        let folder = cache(${JSON.stringify(home)}.into());
        std::fs::create_dir_all(&folder).ok();
        std::fs::remove_dir_all(&folder).ok();
        assert!(folder.ends_with("cache"));
    }`,
  );
  expect(read(home, "notes.txt")).toBe("mine");
  expect(verdicts(ruling)).toEqual([["cleans_up", "keep"]]);
});

test("a test that does not compile is named with its line", async () => {
  const root = makeCrate({ "src/lib.rs": fee });
  write(root, { "src/lib.rs": fee + inTests('#[test] fn wrong() { assert_eq!(fee("1"), 5); }') });
  const { stderr } = await testing(root, ["gate", "src/lib.rs", "--target", "src/lib.rs"], { env });
  expect(stderr).toMatch(/src\/lib\.rs:8.*mismatched types/);
});
