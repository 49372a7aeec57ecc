import type { Status } from "../runners/protocol.ts";
import type { Ledger } from "./identity.ts";
import { digest } from "./notebook.ts";

/** What one test file made of one mutant. */
export interface Trial {
  /** The tests that failed, by key. */
  failed: Record<string, Status>;
  /** Tests that reach the mutant but got no result, because another hung or ended the process. */
  unrun: string[];
  /** The file failed outside its tests: as it loaded, or in a hook. */
  broke: boolean;
}

/** A trial by the tests' identities. `tests` names a list in `lists`, since many mutants meet the same tests. */
type Saved = Trial & { tests: string };

export interface Memory {
  /**
   * What is known of a mutant and these tests, and the tests that have yet to meet it. Where a test can pass state to
   * another, a result holds only for the very same tests together.
   */
  recall(probe: number, tests: string[], together: boolean): { trial: Trial; left: string[] };
  keep(probe: number, tests: string[], trial: Trial): void;
}

export const joined = (one: Trial, other: Trial): Trial => ({
  failed: { ...one.failed, ...other.failed },
  unrun: [...one.unrun, ...other.unrun].filter((key) => !(key in other.failed)),
  broke: one.broke || other.broke,
});

function renamed({ failed, unrun, broke }: Trial, names: Map<string, string>): Trial {
  const entries = Object.entries(failed).filter(([name]) => names.has(name));
  return {
    failed: Object.fromEntries(entries.map(([name, status]) => [names.get(name), status])),
    unrun: unrun.flatMap((name) => names.get(name) ?? []),
    broke,
  };
}

export function memoryIn({ lasting, identities }: Ledger): Memory {
  lasting.lists ??= {};
  lasting.trials ??= {};
  const lists = lasting.lists as Record<string, string[]>;
  const trials = lasting.trials as Record<number, Saved[]>;
  const alive = new Set(identities.values());
  const listOf = (tests: string[]): string[] => tests.map((key) => identities.get(key) ?? key);

  return {
    recall(probe, tests, together) {
      const open = new Map(tests.map((key) => [identities.get(key) ?? key, key]));
      const whole = together ? digest(listOf(tests).join()) : undefined;
      let trial: Trial = { failed: {}, unrun: [], broke: false };
      for (const saved of trials[probe] ?? []) {
        const met = lists[saved.tests] ?? [];
        const failed = Object.keys(saved.failed);
        // A round that went wrong may have done so through any of its tests, unless some of them took the blame.
        const causes = saved.broke || saved.unrun.length > 0 ? (failed.length > 0 ? failed : met) : [];
        const holds = together ? saved.tests === whole : causes.every((name) => open.has(name));
        if (!holds || !met.some((name) => open.has(name))) continue;
        trial = joined(trial, renamed(saved, open));
        for (const name of met) open.delete(name);
      }
      return { trial, left: [...open.values()] };
    },
    keep(probe, tests, trial) {
      const met = listOf(tests);
      const name = digest(met.join());
      lists[name] = met;
      const others = (trials[probe] ?? []).filter(
        (each) => each.tests !== name && lists[each.tests]?.some((test) => alive.has(test)),
      );
      trials[probe] = [...others, { ...renamed(trial, identities), tests: name }];
    },
  };
}
