// Each criterion with its tests, and the text for a commit or a pull request.
import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import { citationsIn } from "../clauses/citations.ts";
import { isHeldAs, type Sheet } from "./runs.ts";
import { checkLine } from "./step.ts";
import { type Check, criteriaOf, type Held, labelOf, type Work } from "./work.ts";

export interface Mapped {
  id: string;
  text: string;
  tests: Held[];
  untested: string | undefined;
}

export function readExcuses(work: Work, typed: string[]): Map<string, string> {
  const ids = criteriaOf(work).map(({ id }) => id);
  return new Map(
    typed.map((each) => {
      const [, id = "", reason = ""] = /^\s*(AC-\d+)\s*:\s*(\S.*)$/is.exec(each) ?? [];
      if (ids.includes(id.toUpperCase())) return [id.toUpperCase(), clip(reason, 300)];
      throw new Problem(`--untested cannot be "${each}".`, `Give one of ${ids.join(", ")}, a colon and the reason.`);
    }),
  );
}

/** A citation that a test had before the start is about an earlier ticket. A lone criterion needs none. */
export function mapCriteria(work: Work, held: Held[], sheets: Sheet[], excuses: Map<string, string>): Mapped[] {
  const cited = sheets.flatMap((sheet) => {
    const earlier = citationsIn(sheet.before, sheet.before.declarations);
    return citationsIn(sheet, sheet.declarations).flatMap(({ id, document, test }) => {
      const own = test && document === null ? held.find((each) => isHeldAs(each, sheet.path, test)) : undefined;
      const isOld = earlier.some((old) => old.id === id && old.test?.fingerprint === test?.fingerprint);
      return own && !isOld ? { id, test: own } : [];
    });
  });
  const criteria = criteriaOf(work);
  return criteria.map(({ id, text }) => {
    const citing = [...new Set(cited.filter((each) => each.id === id).map(({ test }) => test))];
    const tests = citing.length === 0 && criteria.length === 1 && !excuses.has(id) ? held : citing;
    return { id, text, tests, untested: tests.length === 0 ? excuses.get(id) : undefined };
  });
}

const histories: Record<Held["was"], string> = {
  assertion: "red, then green",
  missing: "red, then green",
  crash: "red, then green",
  existing: "passes before and after",
  "never red": "passes, never red",
};
const mostTests = 10;

/** It has no heading, because git takes a line that starts with `#` for a comment. */
export function summaryOf(work: Work, mapped: Mapped[], sheets: Sheet[], checks: Check[], remarks: string[]): string {
  const { title, key, url, kind } = work.ticket;
  const criteria = mapped.flatMap(({ id, text, tests, untested }) => [
    `- ${id}: ${clip(text, 300)}`,
    ...tests.slice(0, mostTests).map(({ file, path, was }) => `  - ${labelOf(file, path)} (${histories[was]})`),
    ...(tests.length > mostTests ? [`  - and ${tests.length - mostTests} more`] : []),
    ...(untested ? [`  - Not tested: ${untested}`] : []),
  ]);
  const changes = [
    ...sheets.flatMap(({ path, existing, gone }) => [
      ...[...existing].filter(([, { edited }]) => edited).map(([test]) => `- Edited: ${labelOf(path, test.path)}`),
      ...gone.map((test) => `- Deleted: ${labelOf(path, test.path)}`),
    ]),
    ...work.withdrawn.map((label) => `- Withdrawn after its red: ${label}`),
  ];
  const blocks = [
    [clip(title, 200)],
    (url ?? key) ? [`Ticket (${kind}): ${url ?? key}`] : [],
    ["Criteria and their tests:", ...criteria],
    ["Checks:", ...[...checks.map(checkLine), ...remarks].map((line) => `- ${line}`)],
    changes.length > 0 ? ["Changes to other tests:", ...changes] : [],
  ];
  return `${blocks.flatMap((lines) => lines.join("\n") || []).join("\n\n")}\n`;
}
