// The gate's rules, as a pure function of what was observed.
import { posix } from "node:path";
import { clip } from "../../core/words.ts";
import type { Mutant } from "../languages/language.ts";
import { byTelling } from "../mutation/faults.ts";
import type { Trace } from "../runners/protocol.ts";

export const verdictNames = ["failing", "flaky", "unproven", "hollow", "redundant", "keep"] as const;
export type Verdict = (typeof verdictNames)[number];

export interface Judgement {
  verdict: Verdict;
  evidence: string;
  /** For `keep`: the id of the fault that the evidence names. */
  fault?: string;
}

/** What was seen of one new test. */
export interface Observed {
  name: string;
  /** Set when running it without mutants decided the matter. */
  settled?: Judgement;
  /** Mutants under which it failed an assertion. */
  catches: Mutant[];
  /** Whether a mutant made it crash or hang. */
  crashes: boolean;
  probes: Set<number>;
  trace: Trace;
  /** Why catching nothing would not show that it is hollow. */
  excuse?: string;
}

/** What the existing tests catch and run. */
export interface Known {
  catches: Set<number>;
  probes: Set<number>;
  traces: Trace[];
}

export interface Target {
  path: string;
  probeLines: number[];
}

/** The first piece of code in `trace` that none of the others ran. */
function onlyItRuns(trace: Trace, others: Trace[]): string | undefined {
  const own = Object.entries(trace).flatMap(([path, spans]) => {
    const covered = others.flatMap((other) => other[path] ?? []).sort(([one], [other]) => one - other);
    const isCovered = (start: number, end: number): boolean =>
      covered.reduce((edge, [from, to]) => (from <= edge ? Math.max(edge, to) : edge), start) >= end;
    return spans
      .filter(([start, end]) => !isCovered(start, end))
      .map(([, , name]) => ({ file: posix.basename(path), name }));
  });
  const named = own.find(({ name }) => /^(?!get$)\w+$/.test(name));
  return named ? `a part of ${named.name} in ${named.file}` : own[0] && `code in ${own[0].file}`;
}

/** Judges the tests in file order. The first rule that fits decides. */
export function judge(tests: Observed[], existing: Known, target: Target): Judgement[] {
  const at = (line: number | undefined): string => `${posix.basename(target.path)}:${line}`;
  const known: Known = {
    catches: new Set(existing.catches),
    probes: new Set(existing.probes),
    traces: [...existing.traces],
  };
  const kept = new Map<Observed, Mutant[]>();

  const judgements = tests.map((test): Judgement => {
    if (test.settled) return test.settled;
    if (test.catches.length === 0) {
      if (test.excuse) return { verdict: "unproven", evidence: test.excuse };
      if (test.probes.size === 0) return { verdict: "hollow", evidence: "runs none of the source" };
      return {
        verdict: "hollow",
        evidence: test.crashes
          ? "no fault makes an assertion fail; some only make it crash"
          : "passes under every fault",
      };
    }
    const firstToCatch = test.catches.filter(({ probe }) => !known.catches.has(probe));
    const ownProbe = [...test.probes].find((probe) => probe >= 0 && !known.probes.has(probe));
    const ownCode =
      ownProbe === undefined ? onlyItRuns(test.trace, known.traces) : `a path at ${at(target.probeLines[ownProbe])}`;
    if (firstToCatch.length === 0 && ownCode === undefined) {
      const twin = [...kept.keys()].find((other) => test.catches.every((mutant) => other.catches.includes(mutant)));
      const byExisting = test.catches.every(({ probe }) => existing.catches.has(probe));
      const who = twin ? `"${clip(twin.name, 60)}" catches` : byExisting ? "existing tests catch" : "other tests catch";
      return { verdict: "redundant", evidence: `${who} all that it does` };
    }
    kept.set(test, firstToCatch);
    for (const { probe } of test.catches) known.catches.add(probe);
    for (const probe of test.probes) known.probes.add(probe);
    known.traces.push(test.trace);
    return { verdict: "keep", evidence: `is the first to run ${ownCode}` };
  });

  // Which fault is a test's own is known only once the later tests are judged too.
  return tests.map((test, index) => {
    const isShared = (mutant: Mutant): number =>
      Number([...kept.keys()].some((other) => other !== test && other.catches.includes(mutant)));
    const [best] = (kept.get(test) ?? []).toSorted(
      (one, other) => isShared(one) - isShared(other) || byTelling(one, other),
    );
    return best
      ? { verdict: "keep", evidence: `catches ${best.change} at ${at(best.line)}`, fault: best.id }
      : (judgements[index] as Judgement);
  });
}
