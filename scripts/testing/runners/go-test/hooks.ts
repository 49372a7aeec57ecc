// Edits test files for a build, without moving a line. The edited text exists only in an overlay.
import { codeOf, isTestName, outputComment } from "../../../syntax/go/text.ts";

type Insertion = [at: number, code: string];

const name = String.raw`[\p{L}\d_]+`;
const pattern = (source: string): RegExp => new RegExp(source.replaceAll("NAME", name), "gdmu");
const parameter = (type: string): string => String.raw`\(\s*(?<name>(?:NAME(?=\s))?)\s*\*\s*(?:NAME\.)?${type}\b`;

/** A test or a subtest. */
const testFunction = pattern(String.raw`\bfunc(?:\s+NAME)?\s*${parameter("T")}\s*,?\s*\)[ \t]*\{`);
const suiteMethod = pattern(String.raw`^func\s*\((?<name>NAME)\s+\*?NAME\)\s*(?<method>Test[\p{L}\d_]*)\(\)\s*\{`);
const testMain = pattern(String.raw`^func\s+TestMain${parameter("M")}\s*\)\s*\{`);
const example = pattern(String.raw`^func\s+(Example[\p{L}\d_]*)\(\)\s*\{`);
const parallel = pattern(String.raw`(?<=[{;\n][ \t]*)(NAME)(?:\.T\(\))?\.Parallel\(\)(?=\s*?[;}\n])`);
const removal = pattern(String.raw`(?<![\w.])os\.Remove(?:All)?(?=\()`);

const endOf = (match: RegExpExecArray): number => match.index + match[0].length;

/** Puts a statement first in a function. A parameter that has no name gets one. */
function first(match: RegExpExecArray, statement: (parameter: string) => string): Insertion[] {
  const given = match.groups?.name ?? "";
  const added = given === "" || given === "_" ? "_gtTest" : "";
  return [
    [match.indices?.groups?.name?.[1] ?? 0, added && `${added} `],
    [endOf(match), `${statement(given + added)};`],
  ];
}

export function withHooks(text: string): string {
  const code = codeOf(text);
  const each = (found: RegExp, edit: (match: RegExpExecArray) => Insertion[]): Insertion[] =>
    [...code.matchAll(found)].flatMap(edit);
  const around = (match: RegExpExecArray, before: string, after: string): Insertion[] => [
    [match.index, before],
    [endOf(match), after],
  ];
  const enter = (match: RegExpExecArray): Insertion[] => first(match, (test) => `defer _gtEnter(${test})()`);
  return [
    ...[testFunction, suiteMethod].flatMap((found) => each(found, enter)),
    ...each(testMain, (match) => first(match, (all) => `_gtArrange(${all})`)),
    ...each(example, (match) => [[endOf(match), `defer _gtExample("${match[1]}")();`]]),
    ...each(parallel, (match) => around(match, `_gtTurn("pause", ${match[1]});`, `;_gtTurn("resume", ${match[1]})`)),
    ...(text.includes('"os"') ? each(removal, (match) => around(match, "_gtGuard(", ")")) : []),
  ]
    .sort(([one], [other]) => one - other)
    .reduceRight((edited, [at, added]) => edited.slice(0, at) + added + edited.slice(at), text);
}

export const declaresMain = (text: string): boolean => /^func\s+TestMain\b/m.test(codeOf(text));

export interface Declared {
  name: string;
  line: number;
  /** A method of a suite, which runs as a subtest. */
  isMethod: boolean;
}

/** The tests of one file, in its order. */
export function declaredIn(text: string): Declared[] {
  const code = codeOf(text);
  const heads = [...code.matchAll(pattern(String.raw`^func\s*(\([^)]*\))?\s*(NAME)`))];
  return heads.flatMap(({ 1: receiver, 2: found = "", index }, at) => {
    const isIdle = found.startsWith("Example") && !outputComment.test(text.slice(index, heads[at + 1]?.index));
    if (!isTestName(found) || isIdle) return [];
    return [{ name: found, line: code.slice(0, index).split("\n").length, isMethod: receiver !== undefined }];
  });
}
