// Ties the tests of a report to the lines of a file, in any language, by their names alone.
import { posix } from "node:path";
import type { ReportedTest } from "../junit-xml.ts";
import type { SourceFile } from "../languages/language.ts";

/** Where a test is declared. */
export interface Place {
  /** The part of its name that the file spells out. */
  title: string;
  /** Which of the `forms` it stands in. */
  form: number;
  /** Zero-based. */
  row: number;
  /** How many words of its full name are on that line and on those that enclose it. */
  score: number;
  /** How many lines have the title in that form. */
  namesakes: number;
}

const escaped = (text: string): string => text.replace(/[.*+?^${}()|[\]\\]/g, "\\$&");
const words = (text: string): string[] => text.match(/[\p{L}\d_]+/gu) ?? [];
const inQuotes = (title: string): string => `["'\`]${escaped(title).replace(/["']/g, "\\\\?$&")}["'\`]`;
export const indentOf = (line: string): number => line.search(/\S/);

/** The ways to declare a test, the surest first. */
const forms: ((title: string) => string)[] = [
  (title) =>
    `\\b(void|fun|def|function|func|fn|Task|Sub|let)\\s+(\\w+::)*[\`"']*${escaped(title)}(?![\\p{L}\\d_]| [\\p{L}\\d])`,
  (title) => `^\\s*[A-Z_]*TEST[A-Z_]*\\s*\\((\\w+\\s*,\\s*)?${escaped(title)}\\s*[,)]`,
  (title) =>
    `(\\b(it|specify|example|scenario|test|should|TEST_CASE|SCENARIO)[\\w.]*|DisplayName)[\\s(=]*${inQuotes(title)}`,
  inQuotes,
];

/** A name as reported, then without its row of data, then without its suite. */
function titlesOf(name: string): string[] {
  const bare = name.replace(/\s*[([].*[)\]]$|\/\d+(\s+#.*)?$/s, "");
  const last = bare.split(/\.|::| > | › /).at(-1) ?? "";
  return [...new Set([name, bare, last, last.replace(/^test_(\d+_)?/, "").replaceAll("_", " ")])].filter(Boolean);
}

/** RSpec and its like put the titles of the suites before the test's own. */
const endsOf = (name: string): string[] => [...name.matchAll(/ (?=\S)/g)].map(({ index }) => name.slice(index + 1));

function heading(lines: string[], row: number): string {
  let depth = Number.POSITIVE_INFINITY;
  const around: string[] = [];
  for (let at = row; at >= 0 && depth > 0; at--) {
    const line = lines[at] ?? "";
    if (!/\w/.test(line) || /^\s*\w+( slots)?:$/.test(line) || indentOf(line) >= depth) continue;
    around.push(line);
    depth = indentOf(line);
  }
  return around.join("\n");
}

/** The best line of a text for this title in this form. Of equals the last, since C++ declares before it defines. */
export function findTitle(
  text: string,
  test: ReportedTest,
  { title, form }: Pick<Place, "title" | "form">,
): Place | null {
  if (!text.includes(words(title)[0] ?? title)) return null;
  const lines = text.split("\n");
  const pattern = new RegExp(forms[form]?.(title) ?? "", "u");
  const wanted = [...new Set(words(`${test.className} ${test.name}`))];
  const found = lines.flatMap((line, row) => {
    if (!pattern.test(line) || /^\s*(\/\/|#|\*)/.test(line)) return [];
    const near = new Set(words(heading(lines, row)));
    return [{ title, form, row, score: wanted.filter((word) => near.has(word)).length }];
  });
  const best = found.toSorted((one, other) => one.score - other.score).at(-1);
  return best ? { ...best, namesakes: found.length } : null;
}

export function placeOf(text: string, test: ReportedTest): Place | null {
  const titles = titlesOf(test.name);
  for (const form of forms.keys()) {
    for (const title of form === 2 ? [...titles, ...endsOf(test.name)] : titles) {
      const place = findTitle(text, test, { title, form });
      if (place) return place;
    }
  }
  return null;
}

/** What holds a test, outermost first: its package and class, or the `Suite` of `Suite.Name`. */
function ownersOf({ className, name }: ReportedTest): string[] {
  if (className && className !== name) return className.split(/[$+]/)[0]?.split(/\.|::/) ?? [];
  return (
    /^[\w/]+((\.|::)[\w/]+)+/
      .exec(name)?.[0]
      .replace(/\/\d+\b/g, "")
      .split(/\.|::/)
      .slice(0, -1) ?? []
  );
}

/** Whether the report itself puts each test in the file: true, false, or null where it does not say. */
export function belonging({ path, text }: SourceFile, tests: ReportedTest[]): (test: ReportedTest) => boolean | null {
  const known = new Set(words(`${path} ${text}`));
  const stem = posix.parse(path).name;
  const strangeness = (test: ReportedTest): number =>
    ownersOf(test)
      .flatMap(words)
      .filter((word) => !known.has(word)).length;
  // Of two classes of one name, the file's is the one whose package it mentions.
  const least = new Map<string | undefined, number>();
  for (const test of tests) {
    const owner = ownersOf(test).at(-1);
    least.set(owner, Math.min(least.get(owner) ?? Number.POSITIVE_INFINITY, strangeness(test)));
  }
  return (test) => {
    if (test.file) {
      const file = `/${test.file.replaceAll("\\", "/").replace(/^(\.\.?\/)+/, "")}`;
      return file.endsWith(`/${path}`) || `/${path}`.endsWith(file);
    }
    const owner = ownersOf(test).at(-1);
    const name = owner?.split("/").at(-1);
    // These name a runner, not a class.
    if (!name || !/^\w+$/.test(name) || /^(test|qmltestrunner)$/.test(name)) return null;
    if (path.endsWith(".qml")) return test.name.includes("::") && known.has(test.name.split("::")[0] ?? "");
    if (!known.has(name) || strangeness(test) > (least.get(owner) ?? 0))
      return test.className === test.name && !/TEST\w*\s*\(/.test(text) ? null : false;
    return name === stem || new RegExp(`\\b(class|object|struct|module|type)\\s+${name}\\b`).test(text) || null;
  };
}

/** How many tests a text declares whose names are made up as they run: tables, one-liners and shared examples. */
export function countUnnamed(text: string): number {
  const signs =
    /@(Parameterized|Repeated)Test\b|@TestFactory\b|^\s*(it|specify)\b(\s*(\{|do\b)|.*#\{)|\b(it_behaves_like|include_examples)\b/gm;
  return text.match(signs)?.length ?? 0;
}
