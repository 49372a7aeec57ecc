import type { SourceFile } from "../languages/language.ts";
import type { Ledger } from "../mutation/identity.ts";
import type { Lab, Plan } from "../mutation/lab.ts";
import { loadsTarget, passes, reusesProcess } from "../mutation/suite.ts";
import { isFailure, type RoundResult } from "../runners/protocol.ts";

export type Steadiness =
  | { kind: "passes" | "skipped" | "fails" }
  | { kind: "varies"; how: string }
  /** It failed once in a shared process, and never in one of its own. */
  | { kind: "unclear" };

export interface Stability {
  /** By key. An existing test is held only to the file's own order. */
  steadiness: Map<string, Steadiness>;
  runs: RoundResult[];
  needsFreshProcess: boolean;
}

const runsInOrder = 5;
export const otherOrders: Plan[] = [{ order: "reversed" }, { order: 20_011 }, { order: 70_001 }];

const switches = (results: boolean[]): number =>
  results.filter((result, at) => at > 0 && result !== results[at - 1]).length;

export const failsReordered = describe({}, true);

function describe(plan: Plan, passedFirst: boolean): string {
  const where = plan.only ? "alone" : "in another order";
  return passedFirst ? `passes in its file but fails ${where}` : `fails in its file but passes ${where}`;
}

/** What earlier calls saw of a test that passed every run: its run alone, if it had one. */
type Proof = { alone?: RoundResult; key: string };

/** A saved run of one test, under the key that the test has now. */
function aloneAgain(proof: Proof | undefined, key: string): RoundResult | undefined {
  const outcome = proof?.alone?.outcomes[proof.key];
  return proof?.alone && outcome && { ...proof.alone, outcomes: { [key]: outcome } };
}

/**
 * Runs a file five times, in three other orders, and each new test alone. `first` is the first of those runs. A test
 * that came through this in an earlier call, and was not edited since, is run only in the first and in the other orders.
 */
export async function checkStability(
  lab: Lab,
  file: SourceFile,
  { lasting, identities }: Ledger,
  first: RoundResult,
  newKeys: string[],
): Promise<Stability> {
  const { interim } = lab.pageOf(file);
  const saved = (lasting.steady ?? {}) as Record<string, Proof>;
  const proofOf = (key: string): Proof | undefined =>
    passes(first, key) ? saved[identities.get(key) ?? ""] : undefined;
  const run = (plan: Plan, turn = 0): Promise<RoundResult> =>
    lab.step(interim, JSON.stringify([plan, turn]), () => lab.run(file, plan));
  const repeat = async (plan: Plan): Promise<RoundResult[]> => {
    const runs = [first];
    while (runs.length < runsInOrder) runs.push(await run(plan, runs.length));
    return runs;
  };
  const keys = first.tests.map(({ key }) => key).filter((key) => first.outcomes[key]?.status !== "skipped");
  const unproved = keys.filter((key) => !proofOf(key));
  const mayShorten =
    unproved.length < keys.length && unproved.every((key) => passes(first, key)) && !lasting.needsFreshProcess;
  const shortened = mayShorten ? (unproved.length > 0 ? await repeat({ only: unproved }) : [first]) : [];
  const isShort =
    mayShorten &&
    shortened.every((each) => loadsTarget(each) === loadsTarget(first) && unproved.every((key) => passes(each, key)));
  const resultsOf = (runs: RoundResult[], key: string): boolean[] => runs.map((each) => isShort || passes(each, key));

  // A result that changes once and then stays may come from state that outlives a round, such as a package's
  // registry. That is the shared process's doing, not the test's, so new processes decide.
  let inOrder = isShort ? shortened : await repeat({});
  const isShared = reusesProcess(lab, file);
  const changedOnce = keys.filter((key) => switches(resultsOf(inOrder, key)) === 1);
  const staysLoaded = inOrder.some((each) => each.state !== first.state || loadsTarget(each) !== loadsTarget(first));
  let needsFreshProcess = false;
  if (isShared && (staysLoaded || changedOnce.length > 0)) {
    inOrder = await repeat({ fresh: true });
    needsFreshProcess = staysLoaded || changedOnce.some((key) => switches(resultsOf(inOrder, key)) === 0);
  }

  const steadiness = new Map<string, Steadiness>(first.tests.map(({ key }) => [key, { kind: "skipped" }]));
  for (const key of keys) {
    const failures = resultsOf(inOrder, key).filter((passed) => !passed).length;
    const how = `fails in ${failures} of ${runsInOrder} runs`;
    steadiness.set(
      key,
      failures === 0 ? { kind: "passes" } : failures === runsInOrder ? { kind: "fails" } : { kind: "varies", how },
    );
  }

  const runs = [...inOrder];
  const judged = newKeys.filter((key) => keys.includes(key));
  const plans: Plan[] = first.tests.length > 1 ? [...otherOrders, ...judged.map((key) => ({ only: [key] }))] : [];
  const alone = new Map<string, RoundResult>();
  for (const plan of judged.length > 0 ? plans : []) {
    lab.progress(`${file.path}: running tests alone and in other orders`);
    const [own] = plan.only ?? [];
    const result = (own && aloneAgain(proofOf(own), own)) || (await run({ ...plan, fresh: needsFreshProcess }));
    if (own) alone.set(own, { ...result, tests: [] });
    runs.push(result);
    const differs = (other: RoundResult, key: string): boolean =>
      passes(first, key) ? isFailure(other.outcomes[key]) : passes(other, key);
    for (const key of judged.filter((each) => steadiness.get(each)?.kind !== "varies" && differs(result, each))) {
      let isConfirmed = !isShared || needsFreshProcess;
      for (let turn = 1; turn <= 4 && !isConfirmed; turn++)
        isConfirmed = differs(await run({ ...plan, fresh: true }, turn), key);
      steadiness.set(
        key,
        isConfirmed ? { kind: "varies", how: describe(plan, passes(first, key)) } : { kind: "unclear" },
      );
    }
  }
  const steady = keys.filter((key) => steadiness.get(key)?.kind === "passes");
  lasting.steady = Object.fromEntries(steady.map((key) => [identities.get(key), { key, alone: alone.get(key) }]));
  lasting.needsFreshProcess = needsFreshProcess;
  return { steadiness, runs, needsFreshProcess };
}
