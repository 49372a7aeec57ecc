import { type Files, makeRepository } from "../../support/repository.ts";
import type { Candidate, Dialect } from "./table.ts";

export const manifest = (name: string, rest = "", edition = "2021") =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n${rest}`;

/** A committed package named `shop`. */
export const makeCrate = (files: Files) =>
  makeRepository({ "Cargo.toml": manifest("shop"), ".gitignore": "target\nCargo.lock\n", ...files });

const source = `pub fn fee(amount: u32) -> u32 {
    if amount >= 100 {
        0
    } else {
        5
    }
}

pub fn label(name: &str) -> String {
    name.trim().to_string()
}
`;

const indent = (code: string) => code.replace(/^(?=.)/gm, "    ");
const test = (name: string, ...lines: string[]) => `#[test]\nfn ${name}() {\n${indent(lines.join("\n"))}\n}\n`;

const code: Record<Candidate, string> = {
  atLimit: test("is_free_at_the_limit", "assert_eq!(fee(100), 0);"),
  farBelow: test("costs_5_far_below", "assert_eq!(fee(1), 5);"),
  noAssertion: test("is_a_number", "fee(100);"),
  agreesWithItself: test("agrees_with_itself", "assert_eq!(fee(7), fee(7));"),
  twin: test("is_free_at_100_too", "assert_eq!(fee(100), 0);"),
  expectsBug: test("expects_a_bug", "assert_eq!(fee(99), 4);"),
  trims: test("trims", "SEEN.store(1, Ordering::SeqCst);", 'assert_eq!(label(" a "), "a");'),
  needsTrims: test("wants_the_one_above", "assert_eq!(fee(SEEN.load(Ordering::SeqCst) * 100), 0);"),
  everyThirdRun: test(
    "fails_on_every_third_run",
    'let counter = env::temp_dir().join("counter");',
    'let runs = fs::read_to_string(&counter).unwrap_or_default() + "x";',
    "fs::write(&counter, &runs).unwrap();",
    "assert_eq!(fee(if runs.len() % 3 == 0 { 1 } else { 100 }), 0);",
  ),
  nothingOfOurs: test("checks_nothing_of_ours", "assert_eq!(1 + 1, 2);"),
  otherSource: test("tests_other_source", "assert_eq!(twice(2), 4);"),
  skipped: "#[test]\n#[ignore]\nfn is_skipped() {}\n",
};

const names = Object.fromEntries(
  Object.entries(code).map(([id, text]) => [id, /fn (\w+)/.exec(text)?.[1]]),
) as Dialect["names"];

export function rust(layout: "inline" | "integration"): Dialect {
  const isInline = layout === "inline";
  const target = "src/fee.rs";
  const file = isInline ? target : "tests/fee.rs";
  const existing = test("costs_5", "assert_eq!(fee(50), 5);");
  const fileWith = (tests: string) => (isInline ? `${source}\n#[cfg(test)]\nmod tests {\n${indent(tests)}}\n` : tests);
  const root = makeCrate({
    "src/lib.rs": "#![deny(warnings)]\n#![forbid(unsafe_code)]\n\npub mod fee;\npub mod twice;\n",
    "src/twice.rs": "pub fn twice(n: u32) -> u32 {\n    n * 2\n}\n",
    [target]: source,
    [file]: fileWith(`use ${isInline ? "super::*" : "shop::fee::fee"};\n\n${existing}`),
  });
  const textWith = (ids: Candidate[]) => {
    const imports = [
      isInline
        ? "use super::*;\nuse crate::twice::twice;\n"
        : "use shop::fee::{fee, label};\nuse shop::twice::twice;\n",
      "use std::sync::atomic::{AtomicU32, Ordering};\n",
      ids.includes("everyThirdRun") ? "use std::{env, fs};\n" : "",
    ];
    const shared = "static SEEN: AtomicU32 = AtomicU32::new(0);\n";
    return fileWith([imports.join(""), shared, existing, ...ids.map((id) => code[id])].join("\n"));
  };
  return { root, file, target, names, textWith };
}
