// The code that each new test runs, in any file. Tracing a test is slow, so it is done once and kept until the test is edited.
import { factsOf } from "../codebase.ts";
import type { Declaration } from "../languages/language.ts";
import { isTestCode } from "../languages/languages.ts";
import type { Ledger, Shelf } from "../mutation/identity.ts";
import type { Lab, Plan } from "../mutation/lab.ts";
import { digest } from "../mutation/notebook.ts";
import type { Suite } from "../mutation/suite.ts";
import { Unsound } from "../mutation/trials.ts";
import type { RoundResult, Trace } from "../runners/protocol.ts";
import { runnerFor } from "../runners/runners.ts";
import type { Candidate } from "./candidates.ts";

export interface Traces {
  /** The source that each new test ran, by key. */
  own: Map<string, Trace>;
  /** All that ran besides. */
  rest: Trace;
}

interface Saved {
  /** The digests of the declarations whose tests are in `own`. */
  declared: string[];
  /** By identity. */
  own: Record<string, Trace>;
  /** By the existing tests that ran in it. */
  rest: Record<string, Trace>;
}

const savedIn = ({ lasting }: Pick<Ledger, "lasting">): Saved =>
  (lasting.traces ?? { declared: [], own: {}, rest: {} }) as Saved;

/** With many more, it is cheaper to trace only once a test is about to be dropped. */
const mostAtFirst = 60;

/** What the first run is to trace, of the new declarations. */
export function tracingFor(shelf: Shelf, added: Declaration[]): Plan {
  const open = added.filter((each) => !savedIn(shelf).declared.includes(shelf.digestOf(each)));
  if (open.length === 0 || open.length > mostAtFirst) return {};
  return { trace: [], traceLines: open.map(({ line, lastLine }) => [line, lastLine]) };
}

const restName = ({ identities }: Ledger, newKeys: string[]): string =>
  digest(...[...identities].flatMap(([key, identity]) => (newKeys.includes(key) ? [] : identity)));

/** Saves what a run traced. Its rest counts only when no new test is a part of it. */
function save(ledger: Ledger, run: RoundResult, newKeys: string[]): Saved {
  const { declared, own, rest } = savedIn(ledger);
  const traces = newKeys.flatMap((key) => {
    const identity = ledger.identities.get(key) ?? "";
    const trace = run.outcomes[key]?.trace ?? own[identity];
    return trace ? [[identity, trace]] : [];
  });
  const ran = newKeys.flatMap((key) => run.outcomes[key] ?? []).filter(({ status }) => status !== "skipped");
  const isWhole = ran.length > 0 && ran.every(({ trace }) => trace);
  const saved = {
    declared,
    own: Object.fromEntries(traces),
    rest: isWhole ? { [restName(ledger, newKeys)]: run.trace ?? {} } : rest,
  };
  ledger.lasting.traces = saved;
  return saved;
}

export function keepTraces(shelf: Shelf, ledger: Ledger, first: RoundResult, fresh: Candidate[]): void {
  const saved = save(
    ledger,
    first,
    fresh.map(({ key }) => key),
  );
  const traced = fresh.filter(({ key }) => (ledger.identities.get(key) ?? "") in saved.own);
  saved.declared = traced.map(({ declaration }) => shelf.digestOf(declaration));
}

export async function traceTests(lab: Lab, { file, ledger, reach }: Suite, keys: string[]): Promise<Traces> {
  if (!runnerFor(factsOf(lab.codebase, file)).traces) return { own: new Map(), rest: {} };
  const name = restName(ledger, keys);
  let saved = savedIn(ledger);
  const ownOf = (key: string): Trace | undefined => saved.own[ledger.identities.get(key) ?? ""];
  if (!saved.rest[name] || keys.some((key) => reach.has(key) && !ownOf(key))) {
    const plan = { only: [...reach.keys()], trace: keys, fresh: true };
    const run = await lab.step(lab.pageOf(file).lasting, `trace ${digest(JSON.stringify(plan))}`, () =>
      lab.run(file, plan),
    );
    if (run.state !== "finished") throw new Unsound(`${file.path} does not finish every time`);
    saved = save(ledger, run, keys);
  }
  const sourceOnly = (trace: Trace = {}): Trace =>
    Object.fromEntries(Object.entries(trace).filter(([path]) => path !== file.path && !isTestCode(path)));
  return { own: new Map(keys.map((key) => [key, sourceOnly(ownOf(key))])), rest: saved.rest[name] ?? {} };
}
