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
  crashes: Mutant[];
  hangs: Mutant[];
  probes: Set<number>;
  /** For a test that expects an error which the target only passes on: the last probe before it. */
  errorAfter?: number;
  trace: Trace;
  /** Its fingerprint, unless it is a row of a table. */
  code?: string;
  /** Logic in another file that it may run, where no trace shows which path it takes there. */
  untraced?: string;
  /** Why catching nothing would not show that it is hollow. */
  excuse?: string;
}

/** What the existing tests catch and run. */
export interface Known {
  catches: Set<number>;
  /** Mutants that fail them in any way. */
  notices: Set<number>;
  errorsAfter: Set<number>;
  probes: Set<number>;
  code: Set<string>;
  traces: Trace[];
}

export interface Target {
  path: string;
  probeLines: number[];
}

/** The first piece of code in `trace` that none of the others ran. */
export function onlyItRuns(trace: Trace, others: Trace[]): string | undefined {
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

const placeOf = ({ path }: Target, line: number | undefined): string => `${posix.basename(path)}:${line}`;

/** What a test covers that the known ones do not. A crash is no catch, but one that only it meets shows its own input. */
function ownCoverage(test: Observed, known: Known, target: Target): string | undefined {
  const at = (probe: number): string => placeOf(target, target.probeLines[probe]);
  const probe = [...test.probes].find((each) => each >= 0 && !known.probes.has(each));
  if (probe !== undefined) return `is the first to run a path at ${at(probe)}`;
  const crash = test.crashes.find((mutant) => mutant.tier !== "last resort" && !known.notices.has(mutant.probe));
  if (crash) return `is the first to depend on the code that ${crash.change} changes, at ${at(crash.probe)}`;
  const { errorAfter } = test;
  if (errorAfter !== undefined && errorAfter >= 0 && !known.errorsAfter.has(errorAfter))
    return `is the first to expect an error through ${at(errorAfter)}`;
  const code = onlyItRuns(test.trace, known.traces);
  return code && `is the first to run ${code}`;
}

function learn(known: Known, test: Observed): void {
  for (const { probe } of test.catches) known.catches.add(probe);
  for (const { probe } of [...test.catches, ...test.crashes, ...test.hangs]) known.notices.add(probe);
  for (const probe of test.probes) known.probes.add(probe);
  if (test.errorAfter !== undefined) known.errorsAfter.add(test.errorAfter);
  if (test.code !== undefined) known.code.add(test.code);
  known.traces.push(test.trace);
}

/** Judges the tests in file order. The first rule that fits decides. */
export function judge(tests: Observed[], existing: Known, target: Target): Judgement[] {
  const known = { ...structuredClone({ ...existing, traces: [] }), traces: [...existing.traces] };
  const kept = new Map<Observed, Mutant[]>();

  const judgements = tests.map((test): Judgement => {
    if (test.settled) return test.settled;
    if (test.catches.length === 0) {
      if (test.excuse) return { verdict: "unproven", evidence: test.excuse };
      if (test.probes.size === 0) return { verdict: "hollow", evidence: "runs none of the source" };
      return {
        verdict: "hollow",
        evidence:
          test.crashes.length + test.hangs.length > 0
            ? "no fault makes an assertion fail; some only make it crash or hang"
            : "passes under every fault",
      };
    }
    const firstToCatch = test.catches.filter(({ probe }) => !known.catches.has(probe));
    const coverage = firstToCatch.length > 0 ? "" : ownCoverage(test, known, target);
    if (coverage === undefined) {
      if (test.untraced && !known.code.has(test.code ?? "")) {
        learn(known, test);
        return {
          verdict: "unproven",
          evidence: `it catches no new fault, but may take a path of its own through ${test.untraced}`,
        };
      }
      const twin = [...kept.keys()].find((other) => test.catches.every((mutant) => other.catches.includes(mutant)));
      const byExisting = test.catches.every(({ probe }) => existing.catches.has(probe));
      const who = twin ? `"${clip(twin.name, 60)}" catches` : byExisting ? "existing tests catch" : "other tests catch";
      return { verdict: "redundant", evidence: `${who} all that it does` };
    }
    kept.set(test, firstToCatch);
    learn(known, test);
    return { verdict: "keep", evidence: coverage };
  });

  // Which fault is a test's own is known only once the later tests are judged too.
  return tests.map((test, index) => {
    const isShared = (mutant: Mutant): number =>
      Number([...kept.keys()].some((other) => other !== test && other.catches.includes(mutant)));
    const [best] = (kept.get(test) ?? []).toSorted(
      (one, other) =>
        isShared(one) - isShared(other) ||
        Number(one.tier !== "scored") - Number(other.tier !== "scored") ||
        byTelling(one, other),
    );
    return best
      ? { verdict: "keep", evidence: `catches ${best.change} at ${placeOf(target, best.line)}`, fault: best.id }
      : (judgements[index] as Judgement);
  });
}
