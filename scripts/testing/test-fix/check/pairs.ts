import { compareTests, resembles } from "../../gate/compare.ts";
import type { Declaration, TestFile } from "../../languages/language.ts";
import { languageOf } from "../../languages/languages.ts";

export interface Placed extends Declaration {
  file: string;
}

/** The tests of the edited files, then and now. */
export interface Pairing {
  before: Placed[];
  today: Placed[];
  /** What became of each earlier test. One that was deleted has no entry. */
  heirs: Map<Placed, Placed>;
  /** Today's tests that are nobody's heir. */
  added: Placed[];
}

export async function readDeclared(file: string, text: string | null | undefined): Promise<Placed[]> {
  const read: Pick<TestFile, "declarations"> = text
    ? await languageOf(file).readTests({ path: file, text })
    : { declarations: [] };
  return read.declarations.map((each) => ({ ...each, file }));
}

const isUnedited = (old: Placed, now: Placed): boolean =>
  compareTests([old], [now]).existing.get(now)?.edited === false;
const samePath = (old: Placed, now: Placed): boolean => old.path.join("\n") === now.path.join("\n");
const sameTitle = (old: Placed, now: Placed): boolean => old.path.at(-1) === now.path.at(-1);
const sameFile = (old: Placed, now: Placed): boolean => old.file === now.file;

/** Surest first. A test may have been edited, renamed or moved, but each of today's stands for only one. */
const matches: ((old: Placed, now: Placed) => boolean)[] = [
  (old, now) => sameFile(old, now) && samePath(old, now) && old.fingerprint === now.fingerprint,
  (old, now) => sameFile(old, now) && samePath(old, now),
  (old, now) => sameTitle(old, now) && isUnedited(old, now),
  (old, now) => old.fingerprint === now.fingerprint,
  (old, now) => sameTitle(old, now) && (sameFile(old, now) || resembles(old, now)),
  (old, now) => sameFile(old, now) && resembles(old, now),
];

export function pairTests(before: Placed[], today: Placed[]): Pairing {
  const heirs = new Map<Placed, Placed>();
  const open = new Set(today);
  for (const fits of matches) {
    for (const old of before.filter((each) => !heirs.has(each))) {
      const heir = [...open].find((now) => fits(old, now));
      if (heir && open.delete(heir)) heirs.set(old, heir);
    }
  }
  return { before, today, heirs, added: [...open] };
}
