import { Problem } from "../../core/problem.ts";
import type { Declaration, SourceFile, TestFile } from "../languages/language.ts";
import { declarationOf } from "../mutation/identity.ts";
import type { Lab } from "../mutation/lab.ts";
import { digest } from "../mutation/notebook.ts";
import { nameOf } from "../mutation/suite.ts";
import type { TestCase } from "../runners/protocol.ts";
import type { History } from "./history.ts";

/** A test as it ran, with the code that declares it. A test that an imported helper declares has none. */
export interface Candidate extends TestCase {
  declaration: Declaration | undefined;
  isNew: boolean;
}

/** How often each name ran in the earlier versions of the file. Null when one of them no longer loads. */
async function earlierNames(lab: Lab, file: SourceFile, texts: string[]): Promise<Map<string, number> | null> {
  const names = new Map<string, number>();
  for (const text of texts) {
    const run = await lab.step(lab.pageOf(file).lasting, `names ${digest(text)}`, () =>
      lab.runAs(file, text, { only: [] }),
    );
    if (run.state !== "finished") return null;
    const all = run.tests.map(nameOf);
    for (const name of new Set(all))
      names.set(name, Math.max(names.get(name) ?? 0, all.filter((each) => each === name).length));
  }
  return names;
}

/** Sorts the tests that ran into new and existing. The source decides, except for rows of a table, which need a run. */
export async function findCandidates(
  lab: Lab,
  file: SourceFile,
  tests: TestCase[],
  today: TestFile,
  history: History,
): Promise<Candidate[]> {
  const isUnchanged = history.texts.includes(file.text);
  const candidates = tests.map((test) => {
    const declaration = declarationOf(test, today.declarations);
    return {
      ...test,
      line: test.line || (declaration?.line ?? 0),
      declaration,
      isNew: !isUnchanged && !(declaration && history.existing.has(declaration)),
    };
  });
  const rows = candidates.filter(({ declaration, isNew }) => !declaration || (declaration.generated && !isNew));
  if (rows.length === 0 || isUnchanged || history.texts.length === 0) return candidates;

  const names = await earlierNames(lab, file, history.texts);
  for (const row of rows) {
    const left = names ? (names.get(nameOf(row)) ?? 0) : 1;
    row.isNew = left === 0;
    names?.set(nameOf(row), Math.max(0, left - 1));
  }
  return candidates;
}

/** In Python, a later function takes the place of an earlier one with its name, which then never runs. */
export function refuseNamesakes(
  file: SourceFile,
  { declarations }: TestFile,
  ran: Candidate[],
  { existing }: History,
): void {
  if (!file.path.endsWith(".py")) return;
  for (const hidden of declarations.filter((each) => !ran.some(({ declaration }) => declaration === each))) {
    const other = declarations.find((each) => each !== hidden && each.path.join() === hidden.path.join());
    if (!other || (existing.has(hidden) && existing.has(other))) continue;
    throw new Problem(
      `${file.path} has two tests named ${hidden.path.join(".")}, on lines ${hidden.line} and ${other.line}, so only one runs.`,
      "Rename the new one, then run the command again. Nothing was changed.",
    );
  }
}
