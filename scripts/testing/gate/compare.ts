import { wordsIn } from "../codebase.ts";
import type { Declaration } from "../languages/language.ts";

export interface Comparison {
  /** Today's declarations that were there before, each with whether it has been edited. */
  existing: Map<Declaration, { edited: boolean }>;
  /** Those that were only a title before. */
  filled: Declaration[];
  /** Earlier ones with no counterpart today. */
  gone: Declaration[];
}

const samePath = (one: Declaration, other: Declaration): boolean => one.path.join("\n") === other.path.join("\n");
const sameTitle = (one: Declaration, other: Declaration): boolean => one.path.at(-1) === other.path.at(-1);
const sameCode = (one: Declaration, other: Declaration): boolean => one.fingerprint === other.fingerprint;

/** Pairs each earlier test with today's, surest matches first, so that a copy of a test is new and the test is not. */
export function compareTests(before: Declaration[], today: Declaration[]): Comparison {
  const existing: Comparison["existing"] = new Map();
  let gone = before;
  const pair = (matches: (old: Declaration, now: Declaration) => boolean, edited: boolean, takesAll = false): void => {
    const open = today.filter((now) => !existing.has(now));
    gone = gone.filter((old) => {
      const found = open.filter((now) => matches(old, now) && (takesAll || !existing.has(now)));
      for (const now of takesAll ? found : found.slice(0, 1)) existing.set(now, { edited });
      return found.length === 0;
    });
  };
  pair((old, now) => samePath(old, now) && sameCode(old, now), false);
  pair((old, now) => sameTitle(old, now) && sameCode(old, now), false);
  // Writing the body of a `todo` adds a test, and edits none.
  const placeholders = gone.filter(({ placeholder }) => placeholder);
  gone = gone.filter(({ placeholder }) => !placeholder);
  pair(sameCode, true);
  // Of two edited tests with one name, either could be the user's.
  pair(samePath, true, true);
  pair(sameTitle, true, true);
  const filled = today.filter((now) => !existing.has(now) && placeholders.some((old) => sameTitle(old, now)));
  return {
    existing,
    filled,
    gone: [...gone, ...placeholders.filter((old) => !filled.some((now) => sameTitle(old, now)))],
  };
}

/** A test that was both renamed and edited looks like one gone and one new. This says whether it may be that. */
export function resembles(old: Declaration, now: Declaration): boolean {
  const one = wordsIn(old.fingerprint);
  const other = wordsIn(now.fingerprint);
  const common = [...one].filter((word) => other.has(word)).length;
  return common >= 0.5 * Math.min(one.size, other.size);
}
