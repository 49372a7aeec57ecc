// Whether each edited test still demands as much as it did.
import { clip } from "../../../core/words.ts";
import { wordsIn } from "../../codebase.ts";
import { type Assertion, readAssertions } from "./assertions.ts";
import type { Pairing, Placed } from "./pairs.ts";
import { quoted, type Remark, type Weakening } from "./weakening.ts";

export interface Demands {
  weakenings: Weakening[];
  /** Assertions that are as strict as before, but ask for something else. */
  changed: Remark[];
}

type ByFile = Map<string, Assertion[]>;

const shown = ({ text }: Assertion): string => `\`${clip(text, 100)}\``;
const isInside = ({ line }: Assertion, test: Placed): boolean => test.line <= line && line <= test.lastLine;
const ownOf = (all: ByFile, test: Placed): Assertion[] =>
  (all.get(test.file) ?? []).filter((each) => isInside(each, test));

function sharedOf(all: ByFile, tests: Placed[], file: string): Assertion[] {
  const own = tests.filter((test) => test.file === file);
  return (all.get(file) ?? []).filter((each) => !own.some((test) => isInside(each, test)));
}

function howLoosened(old: Assertion, now: Assertion): string | null {
  const isWider = old.tolerance !== null && now.tolerance !== null && now.tolerance > old.tolerance;
  if (now.strictness < old.strictness || isWider) return `${shown(old)} became ${shown(now)}`;
  return now.guards > old.guards ? `${shown(now)} may now be passed over, or its failure swallowed` : null;
}

/** `elsewhere` has the assertions to which one may have moved: those of new tests, and of the helpers that it calls. */
function compare(
  { name, path, line }: Omit<Remark, "what"> & { name: string },
  before: Assertion[],
  today: Assertion[],
  elsewhere: { added: Assertion[]; helpers: Assertion[] },
  demands: Demands,
): void {
  const open = new Set(today);
  let left = before;
  const pair = (candidates: Set<Assertion>, fits: (old: Assertion, now: Assertion) => boolean): void => {
    left = left.filter((old) => {
      const now = [...candidates].find((each) => fits(old, each));
      if (!now) return true;
      candidates.delete(now);
      const place = { path, line: today.includes(now) ? now.line : line };
      const how = howLoosened(old, now);
      if (how) demands.weakenings.push({ kind: "assertion-loosened", ...place, what: `${name}: ${how}` });
      else if (old.code !== now.code) demands.changed.push({ ...place, what: `${shown(old)} became ${shown(now)}` });
      return false;
    });
  };
  pair(open, (old, now) => old.code === now.code);
  pair(new Set([...elsewhere.added, ...elsewhere.helpers]), (old, now) => old.code === now.code);
  pair(open, (old, now) => old.subject === now.subject && !howLoosened(old, now));
  pair(open, (old, now) => old.subject === now.subject);
  pair(open, (old, now) => !howLoosened(old, now));
  pair(open, () => true);
  pair(new Set(elsewhere.helpers), () => true);
  for (const old of left)
    demands.weakenings.push({ kind: "assertion-removed", path, line, what: `${name} no longer has ${shown(old)}` });
}

async function readAll(texts: Map<string, string | null>): Promise<ByFile> {
  const all: ByFile = new Map();
  for (const [path, text] of texts) all.set(path, text ? await readAssertions(path, text) : []);
  return all;
}

/** Both maps have the text of each edited file, and null where it does not exist. */
export async function compareDemands(
  pairing: Pairing,
  earlier: Map<string, string | null>,
  current: Map<string, string | null>,
): Promise<Demands> {
  const [before, today] = [await readAll(earlier), await readAll(current)];
  const demands: Demands = { weakenings: [], changed: [] };
  const added = pairing.added.flatMap((test) => ownOf(today, test));
  const shared = [...today.keys()].flatMap((file) => sharedOf(today, pairing.today, file));
  for (const [old, now] of pairing.heirs) {
    if (old.fingerprint === now.fingerprint || now.placeholder) continue;
    const [had, has] = [wordsIn(old.fingerprint), wordsIn(now.fingerprint)];
    const helpers = shared.filter(({ within }) => within.some((name) => has.has(name) && !had.has(name)));
    const place = { name: quoted(now), path: now.file, line: now.line };
    compare(place, ownOf(before, old), ownOf(today, now), { added, helpers }, demands);
  }
  for (const path of before.keys()) {
    const own = sharedOf(today, pairing.today, path);
    const moved = [...today.values()].flat().filter((each) => !own.includes(each));
    const place = { name: "the code that tests share", path, line: null };
    compare(place, sharedOf(before, pairing.before, path), own, { added: moved, helpers: [] }, demands);
  }
  return demands;
}
