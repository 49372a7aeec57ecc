// Go, Rust and Java, where a test of something that does not exist stops the compiler.
import { join } from "node:path";
import { readText } from "../../../core/text.ts";
import { wordsIn } from "../../codebase.ts";
import { isTestCode, languageOf } from "../../languages/languages.ts";
import { meantBy, mentions, productAt, type Scene } from "../scene.ts";
import { type Missing, notOwn, type Reader, slip, unrelatedImport } from "./missing.ts";

/** `name` does not exist: by itself, in the type `type`, or in the package or module `home`. `callee` lacks a parameter. */
const wordings = [
  /undefined: (?:(?<home>\w+)\.)?(?<name>\w+)/,
  /\(type \*?(?:\S+\.)?(?<type>\w+)\S* has no field or method (?<name>\w+)/,
  /unknown field '?(?<name>\w+)'? in struct literal of type (?:\S+\.)?(?<type>\w+)/,
  /too many arguments in call to (?:\S+\.)?(?<callee>\w+)/,
  /(?:no required module provides package|cannot find package|package(?= \S+ is not in (?:std|GOROOT))) "?(?<home>[^\s";]+)\/(?<name>[\w-]+)/,
  /cannot find [\w, ]+ `(?<name>\w+)` in (?:this scope|the crate root|(?:module|crate) `(?<home>[\w:]+)`)/,
  /unresolved imports? `(?<home>[\w:]+)::(?<name>\w+)`/,
  /could not find `(?<name>\w+)` in (?:the crate root|`(?<home>\w+)`)/,
  /use of undeclared type `(?<name>\w+)`/,
  /no [\w, ]+ (?:named )?`(?<name>\w+)` (?:found for|on type) [\w ]*`(?:&(?:mut )?)?(?:\w+::)*(?<type>\w+)/,
  /`(?:\w+::)*(?<type>\w+)[^`]*` has no field named `(?<name>\w+)`/,
  /symbol: \w+ (?<name>\w+)\S*(?: location: (?:package (?<home>[\w.]+)|(?:variable \w+ of type|class|interface) (?:[\w.]+\.)?(?<type>\w+)))?/,
  /package (?<home>[\w.]+)\.(?<name>\w+) does not exist/,
  /(?:method|constructor) (?<callee>\w+) in \w+ \S+ cannot be applied to given types/,
];
const usualNames =
  /^(List|Map|Set|ArrayList|Optional|Arrays|BigDecimal|Duration|Instant|Hash(Map|Set)|BTree(Map|Set)|VecDeque|Path|PathBuf|Arc|Rc|Mutex|(assert|expect|must)\w*)$/;

function isOwnHome(scene: Scene, home: string): boolean {
  const { codebase, sheet } = scene;
  const manifests = (name: string): string[] =>
    codebase.files.filter((path) => path.endsWith(name)).map((path) => readText(join(codebase.root, path))?.text ?? "");
  if (sheet.path.endsWith(".java"))
    return codebase.files.some((path) => !isTestCode(path) && path.includes(`/${home.replaceAll(".", "/")}/`));
  if (sheet.path.endsWith(".go")) {
    const specifiers = languageOf(sheet.path).specifiers(sheet.text);
    const aliased = new RegExp(`^(?:import)?\\s*${home.replace(/\W/g, "\\$&")} "(.+)"`, "m").exec(sheet.text)?.[1];
    const path = aliased ?? specifiers.find((each) => each.replace(/\/v\d+$/, "").endsWith(`/${home}`)) ?? home;
    const modules = manifests("go.mod").flatMap((text) => /^module\s+(\S+)/m.exec(text)?.[1] ?? []);
    return productAt(scene, path).length > 0 || modules.some((module) => `${path}/`.startsWith(`${module}/`));
  }
  const [first = ""] = home.split("::");
  const crates = manifests("Cargo.toml").flatMap((text) => text.match(/(?<=^name\s*=\s*")[\w-]+/gm) ?? []);
  return (
    ["crate", "super", "self", ...crates].some((name) => name.replaceAll("-", "_") === first) ||
    codebase.files.some((path) => !isTestCode(path) && new RegExp(`/${first}(/mod)?\\.rs$`).test(path))
  );
}

/** Nothing says where a bare name was to come from. It is the symbol under test unless it looks like something else. */
function whyNotBare(scene: Scene, name: string): string | undefined {
  const { codebase, sheet, defined, helpers } = scene;
  const meant = meantBy(scene, name, helpers);
  if (meant) return slip(name, meant);
  if (defined.has(name)) return `\`${name}\` exists, but the test does not import it`;
  const foreign = new RegExp(`^\\s*(use std::|import (static )?(java|org\\.junit)).*\\b${name}\\b`, "m");
  const isLibrary =
    usualNames.test(name) ||
    (sheet.path.endsWith(".go") &&
      /^[a-z]/.test(name) &&
      new RegExp(`\\b${name}(\\.[A-Z]|\\(t[,)])`).test(sheet.text)) ||
    [...codebase.texts.values()].some((text) => foreign.test(text));
  const isVariable = /^[a-z]/.test(name) && !new RegExp(`\\b${name}\\s*(\\(|\\[|::<)`).test(sheet.text);
  const isPlain = !isLibrary && (!isVariable || wordsIn(scene.ticketText).has(name));
  return isPlain ? undefined : notOwn(name);
}

function readError(scene: Scene, error: string): Missing | string | undefined {
  const found = wordings.map((wording) => wording.exec(error)?.groups).find(Boolean);
  if (!found) return undefined;
  const { callee, name = callee ?? "", home } = found;
  const type = found.type !== undefined && scene.sheet.path.endsWith(`/${found.type}.java`) ? undefined : found.type;
  const place = /([\w.-]+\.(?:go|rs|java)):/.exec(error)?.[1];
  if (place && !`/${scene.sheet.path}`.endsWith(`/${place}`)) return "the compiler stops at another file";
  const declares = (wanted: string): boolean => [...scene.defined].some((each) => each.split(/\W+/).includes(wanted));
  if (callee && !declares(callee)) return notOwn(callee);
  if (type && !declares(type)) return notOwn(`${type}.${name}`);
  if (home && !isOwnHome(scene, home)) return unrelatedImport;
  const doubt = callee || type || home ? undefined : whyNotBare(scene, name);
  return doubt ?? { name, isUsedBy: (test) => mentions(scene, test, name) };
}

export const compiled: Reader = {
  read(scene, message) {
    const errors = message
      .split("\n")
      .filter((line) => /\.(go|rs|java):\[?\d/.test(line) && !/too many errors/.test(line));
    // A long message is cut off, and what is left of its last error says nothing.
    const whole = errors.length > 1 && message.endsWith("…") ? errors.slice(0, -1) : errors;
    const found = (whole.length > 0 ? whole : [message]).map((error) => readError(scene, error));
    const missing = found.filter((each) => typeof each === "object");
    if (missing.length < found.length) return found.find((each) => typeof each === "string");
    return missing[0] && { ...missing[0], others: missing.slice(1) };
  },
  alsoMissing({ codebase, sheet }, { line, lastLine }) {
    // Go lists ten errors, but the runners of the others only the first few.
    if (sheet.path.endsWith(".go")) return undefined;
    const calls = sheet.text
      .split("\n")
      .slice(line - 1, lastLine)
      .join("\n")
      .match(/(?<!(fn|void) )\b\w+(?=\()/g);
    const others = [...codebase.texts].filter(([path]) => path !== sheet.path).map(([, text]) => text);
    const known = wordsIn([sheet.before.text, ...sheet.setUp.map((each) => each.fingerprint), ...others].join("\n"));
    return calls?.find(
      (name) => !known.has(name) && !usualNames.test(name) && !/^(Some|Ok|Err|unwrap|to_?[sS]tring)$/.test(name),
    );
  },
};
