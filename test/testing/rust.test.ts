import { expect, test } from "vitest";
import { rust } from "../../scripts/testing/languages/rust/rust.ts";
import { failureFrom } from "../../scripts/testing/runners/cargo-test/failure.ts";
import { makeFolder } from "../support/repository.ts";

const lib = (text: string) => ({ path: "src/lib.rs", text });
const changes = async (text: string) =>
  (await rust.instrument(lib(text))).mutants.filter(({ tier }) => tier === "scored").map(({ change }) => change);

test.each([
  ["fn f(a: u8) -> bool { a >= 9 }", ["`>=` → `>`", "`>=` → `<`", "`9` → `10`", "f returns `true`"]],
  ["fn f() -> u8 { g(255) }", ["`255` → `254`"]],
  ["fn f(a: &mut Vec<u8>) { a.clear(); }", ["`a.clear()` removed", "body of f removed"]],
  ['fn f(a: u8) -> String { format!("{}", a * 2) }', ["`*` → `/`", 'f returns `"mutant".into()`']],
  ["fn f(n: u8) { for _ in 0..n { g() } }", ["`..` → `..=`"]],
  ["fn f(a: u8) -> io::Result<Option<u8>> { g(a) }", ["f returns `Ok(None)`", "f returns `Ok(Some(0))`"]],
  ["fn f(a: u8) -> u8 { match a { 1 => g(), _ => 0 } }", ["arm `1` removed", "returns `0` in place of `g()`"]],
  ["const fn f(a: u8) -> u8 { a + a }", ["`+` → `-`"]],
])("%s", async (text, wanted) => expect(await changes(text)).toEqual(expect.arrayContaining(wanted)));

test.each([
  "const A: u8 = 1 + 2; static B: [u8; 2] = [1, 2]; enum E { X = 1 + 1 }",
  "const fn f() -> u8 { g() + 1 } const fn g() -> u8 { 1 + 1 } const A: u8 = f();",
  'fn f() { log::info!("{}", 1 + 2); println!("a"); }',
  "#[cfg(all(test, unix))] mod tests { fn helper() -> u8 { 1 + 2 } } #[tokio::test] async fn t() { g(1); }",
  "fn f(a: bool) -> *const u8 { match a { true => P, false => Q } }",
  "macro_rules! m { () => { 1 + 2 } }",
])("no fault in %s", async (text) => expect(await changes(text)).toEqual([]));

test("every line keeps its number", async () => {
  const text = 'fn f(a: &str) -> bool {\n  a.len() // why\n    > 1\n    && a != "x\ny"\n}\n// end\n';
  const { text: mutated } = await rust.instrument(lib(text));
  expect(mutated.split("\n").indexOf("// end")).toBe(6);
});

const source = `/// Holds items.
pub struct Cart;

impl Cart {
    /// Adds one.
    pub fn add(&self, n: u8) -> u8 {
        n + 1
    }
    fn brace() -> (char, &'static str) {
        ('}', r#"/* "} #[test]"#)
    }
}
`;
const tests = (...parts: string[]) => `${source}\n#[cfg(test)]\nmod tests {\n${parts.join("\n")}}\n`;
const kept = "    #[test]\n    fn adds() {\n        assert_eq!(Cart.add(1), max(1, 2));\n    }\n";
const dropped =
  "    // Why.\n    /// More.\n    #[test]\n    #[should_panic]\n    fn fails() {\n        helper(min(1, 2));\n    }\n";
const helper = "    fn helper(n: u8) {\n        HashMap::from([(n, n)]);\n    }\n";
const imports = "    use super::*;\n    use std::cmp::{max, min};\n    use std::collections::HashMap;\n";
const full = tests(imports, helper, kept, dropped);

test("the outline and the source leave the tests out", async () => {
  expect((await rust.outline(lib(full))).map(({ name, doc, exported }) => [name, doc, exported])).toEqual([
    ["Cart", "Holds items.", true],
    ["Cart.add", "Adds one.", true],
    ["Cart.brace", null, false],
  ]);
  expect(await rust.withoutTests?.(lib(full))).toBe(source);
  expect([rust.holdsTests(lib(source)), rust.holdsTests(lib(full))]).toEqual([false, true]);
});

test("a removed test takes along the new helpers, imports and module that only it needed", async () => {
  const { declarations } = await rust.readTests(lib(full));
  expect(await rust.removeTests(lib(full), declarations.slice(1), source)).toBe(
    tests("    use super::*;\n    use std::cmp::max;\n", kept),
  );
  expect(await rust.removeTests(lib(full), declarations, source)).toBe(source);
  const before = tests(imports, helper, kept);
  expect(await rust.removeTests(lib(full), declarations.slice(1), before)).toBe(before);
});

test("a test is the same after rustfmt and a new name, and an ignored todo is a placeholder", async () => {
  const { declarations } = await rust.readTests(
    lib(`#[test] fn a() { assert_eq!(f(1), "x y"); }
    #[test] fn b() { assert_eq!( // why
      f(1), "x y", ) }
    #[test] fn c() { assert_eq!(f(1), "x  y"); }
    #[test] #[ignore = "todo: later"] fn d() { todo!() }`),
  );
  const [a, b, c] = declarations.map(({ fingerprint }) => fingerprint);
  expect([a === b, a === c]).toEqual([true, false]);
  expect(declarations.map(({ placeholder }) => placeholder)).toEqual([false, false, false, true]);
});

test("paths lead to the file of their module", () => {
  const files = {
    "core/Cargo.toml": '[package]\nname = "shop-core"',
    "core/src/lib.rs": 'pub mod cart;\n#[path = "other.rs"]\nmod tax;',
    "core/src/cart.rs": "mod line;\nmod tests { use super::super::tax::rate; }",
    "core/src/cart/line.rs": "use super::*;",
    "core/src/other.rs": "",
    "till/tests/a.rs": "use shop_core::{cart::{self, line::Line as L}};\nuse std::fs;",
  };
  const resolve = rust.resolver(makeFolder(files), Object.keys(files), new Map(Object.entries(files)));
  const loadedBy = (path: string) => [...new Set(rust.specifiers(files[path]).flatMap((each) => resolve(path, each)))];
  expect(loadedBy("till/tests/a.rs")).toEqual(["core/src/cart.rs", "core/src/cart/line.rs"]);
  expect(loadedBy("core/src/cart.rs")).toEqual(["core/src/cart/line.rs", "core/src/other.rs"]);
  expect(loadedBy("core/src/cart/line.rs")).toEqual(["core/src/cart.rs"]);
});

test.each([
  ["thread 't' (7) panicked at tests/a.rs:3:5:\nassertion failed: a\n", "assertion"],
  ["thread 't' panicked at 'assertion failed: `(left == right)`\n  left: `1`', tests/a.rs:3:5\n", "assertion"],
  ["thread 't' panicked at src/lib.rs:3:5:\nassertion failed: a\n", "crash"],
  ["thread 't' panicked at tests/a.rs:3:5:\nindex out of bounds: the len is 0\n", "crash"],
  [
    "thread '<unnamed>' panicked at src/lib.rs:1:1:\nno\nthread 't' panicked at tests/a.rs:3:5:\nErr: Any { .. }\n",
    "crash",
  ],
  ["Error: Empty\n", "assertion"],
  ["note: test did not panic as expected at src/lib.rs:1:1", "assertion"],
])("%j is %s", (printed, status) =>
  expect(failureFrom(printed, (file) => file.startsWith("tests/")).status).toBe(status),
);
