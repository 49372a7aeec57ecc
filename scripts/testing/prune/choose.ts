// Which tests can go, as a pure function of the evidence.
import { clip } from "../../core/words.ts";
import { type Judgement, onlyItRuns } from "../gate/verdicts.ts";
import type { Trace } from "../runners/protocol.ts";
import type { Merits } from "./merits.ts";

/** All that is known of one test. */
export interface Standing {
  name: string;
  /** Its fingerprint, unless it is a row of a table. */
  code?: string;
  /** Set when running it without faults decided the matter. */
  settled?: Judgement;
  bug?: string;
  /** Its suites that have set-up or comments of their own, which would go with their last test. */
  furnished?: number[];
  isTitledAsBoundary: boolean;
  /** One for each source file that was tried. */
  merits: Merits[];
  trace: Trace;
}

const ownOf = ({ merits }: Standing): Merits["own"] => merits.flatMap(({ own }) => own);
const catchesAny = ({ merits }: Standing): boolean => merits.some(({ catches }) => catches);

function holders(tests: Standing[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const test of tests)
    for (const name of new Map(ownOf(test)).keys()) counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
}

/** The tests that more evidence could change the verdict of. */
export function stillOpen(tests: Standing[]): Standing[] {
  const counts = holders(tests);
  const isNeeded = (test: Standing): boolean =>
    test.bug !== undefined || ownOf(test).some(([name]) => counts.get(name) === 1);
  return tests.filter((test) => !test.settled && !(catchesAny(test) && isNeeded(test)));
}

/** A verdict that does not depend on the other tests. */
function alone(test: Standing): Judgement | undefined {
  if (test.settled) return test.settled;
  const doubt = test.merits.find((each) => each.doubt)?.doubt;
  if (doubt) return { verdict: "unproven", evidence: doubt };
  if (catchesAny(test)) return undefined;
  if (test.merits.some(({ excuse }) => excuse === undefined))
    return { verdict: "hollow", evidence: "no fault makes an assertion fail" };
  return { verdict: "unproven", evidence: test.merits[0]?.excuse ?? "it loads no source that can hold a fault" };
}

function protection(test: Standing, tests: Standing[]): string | undefined {
  if (test.bug) return `names a bug or a ticket (${test.bug})`;
  const twins = tests.filter(({ code }) => code !== undefined && code === test.code);
  const pinned = test.merits.find(({ boundary }) => boundary)?.boundary;
  const standsForTwins =
    twins.find(({ bug }) => bug) ?? twins.find(({ isTitledAsBoundary }) => isTitledAsBoundary) ?? twins[0] ?? test;
  if (standsForTwins !== test) return undefined;
  return pinned
    ? `pins the boundary at ${pinned}`
    : test.isTitledAsBoundary
      ? "is named as a test of a boundary"
      : undefined;
}

/**
 * Takes tests out from the last to the first, each only while those that are left do all that it does. So of two twins
 * the first stays. A hollow or unsteady test stands in for none. `traces` is the code that runs without any of them.
 */
export function choose(tests: Standing[], traces: Trace[]): Judgement[] {
  const sound = tests.filter((test) => !alone(test));
  const staying = new Set(sound);
  const counts = holders(sound);
  const holdsSuite = (test: Standing): boolean => {
    const others = tests.filter((other) => other !== test && (staying.has(other) || alone(other)));
    return test.furnished?.some((suite) => !others.some(({ furnished }) => furnished?.includes(suite))) ?? false;
  };
  const needOf = (test: Standing): string | undefined => {
    const [, words] = ownOf(test).find(([name]) => counts.get(name) === 1) ?? [];
    if (words && !test.bug) return `alone ${words}`;
    const rest = [...staying].filter((other) => other !== test).map(({ trace }) => trace);
    const code = onlyItRuns(test.trace, [...traces, ...rest]);
    // A file with no test left fails under most runners.
    const isLast = staying.size === 1 && sound.length === tests.length;
    const need =
      protection(test, sound) ?? (code ? `alone runs ${code}` : isLast ? "is the file's last test" : undefined);
    return need ?? (holdsSuite(test) ? "is the last test of a suite with set-up or comments of its own" : undefined);
  };
  for (const test of sound.toReversed()) {
    if (needOf(test)) continue;
    staying.delete(test);
    for (const name of new Map(ownOf(test)).keys()) counts.set(name, (counts.get(name) ?? 0) - 1);
  }

  return tests.map((test) => {
    if (staying.has(test)) return { verdict: "keep", evidence: needOf(test) ?? "" };
    const names = ownOf(test).map(([name]) => name);
    const twin = [...staying].find((other) => {
      const held = new Map(ownOf(other));
      return names.every((name) => held.has(name));
    });
    const who =
      names.length === 0
        ? "tests in other files catch and cover"
        : twin
          ? `"${clip(twin.name, 60)}" catches and covers`
          : "other tests catch and cover";
    return alone(test) ?? { verdict: "redundant", evidence: `${who} all that it does` };
  });
}
