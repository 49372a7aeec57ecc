// Tests that are worth keeping for what they say, even when others catch all that they do.
import { firstLineOf } from "../clauses/citations.ts";
import type { Candidate } from "../gate/candidates.ts";

const ticket = /(?<![\w&])(#\d+\b|[A-Z][A-Z\d]+-\d+\b)|\/(issues|pull|merge_requests|browse|workitems)\/\w/;
const notTickets = /\b(UTF|UCS|SHA|ISO|AES|CRC|IEEE|ES)-\d+/g;
const bugWord = /\b(bugs?|bugfix|hotfix|regressions?|cve|(issue|ticket|gh|pr) ?\d+)\b/i;
const boundaryWord =
  /\b(boundary|boundaries|edge|limits?|thresholds?|exactly|empty|zero|m(ax|in)(imum)?|off by one|just (above|below|over|under))\b/i;
const comments = /(?:\/\/|\/\*|(?:^|\s)#\s|^\s*\*|"""|@\w+).*/gm;

/** `test_issue_12` and `TestIssue12` as words. */
const spoken = (text: string): string => text.replace(/([a-z])([A-Z\d])/g, "$1 $2").replaceAll("_", " ");

/** The bug or ticket that a test names in its title, its suite's, its comments or its annotations. */
export function bugNamedBy(
  { path, declaration }: Candidate,
  lines: string[],
  remarks: string[] = [],
): string | undefined {
  const code = declaration ? lines.slice(firstLineOf(lines, declaration) - 1, declaration.lastLine).join("\n") : "";
  const text = [...path, ...(code.match(comments) ?? []), ...remarks].join("\n");
  const inName = /(?<![A-Za-z])[A-Z]{2,}_\d+/.exec(path.at(-1) ?? "")?.[0];
  const found = ticket.exec(text.replace(notTickets, ""))?.[0] ?? inName ?? bugWord.exec(spoken(text))?.[0];
  return found?.startsWith("/") ? "a link" : found;
}

export const isTitledAsBoundary = ({ path }: Candidate): boolean => boundaryWord.test(spoken(path.at(-1) ?? ""));

const numbersIn = (text: string): number[] =>
  (text.match(/(?<![\w.])\d[\d_]*(\.\d+)?/g) ?? []).map((each) => Number(each.replaceAll("_", "")));

/** The numbers that a comparison is made with, written on its line or as a constant of its file. */
export function limitsOn(line: string, source: string): number[] {
  const constants = (line.match(/[A-Za-z_]\w*/g) ?? []).flatMap(
    (name) => new RegExp(`\\b${name}\\b\\s*(?::\\s*\\w+\\s*)?=\\s*-?(\\d[\\d_.]*)`).exec(source)?.[1] ?? [],
  );
  const compared = line.match(/[<>]=?\s*-?\d[\d_.]*|\d[\d_.]*\s*[<>]/g) ?? [];
  return numbersIn([...compared, ...constants].join(" "));
}

/** No fault tells 99 from 50 where the limit is 100, so the test's own numbers must. */
export function valuesBeside({ path, declaration }: Candidate, limits: number[]): number[] {
  const code = declaration?.generated === false ? declaration.fingerprint : spoken(path.at(-1) ?? "");
  return [...new Set(numbersIn(code))].filter((value) => limits.some((limit) => Math.abs(value - limit) <= 1));
}
