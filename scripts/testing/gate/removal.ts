import { onlyCitations } from "../clauses/citations.ts";
import type { Declaration, SourceFile, TestFile } from "../languages/language.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import type { Ledger } from "../mutation/identity.ts";
import type { Lab } from "../mutation/lab.ts";
import { digest } from "../mutation/notebook.ts";
import { nameOf, passes, whyNotRun } from "../mutation/suite.ts";
import type { Candidate } from "./candidates.ts";
import type { History } from "./history.ts";
import { failsReordered, otherOrders } from "./stability.ts";
import type { Judgement, Verdict } from "./verdicts.ts";

export const isDropped = (verdict: Verdict | undefined): boolean =>
  verdict === "hollow" || verdict === "redundant" || verdict === "flaky";

export interface Removal {
  /** The file's new text, or null when nothing is left of a new file. */
  text: string | null;
  /** By key, why a test that should go stays. */
  stays: Map<string, string>;
}

interface Subject {
  file: SourceFile;
  today: TestFile;
  history: History;
  candidates: Candidate[];
  judgements: Map<string, Judgement>;
  ledger: Ledger;
  isPreview: boolean;
}

function whyItStays(
  { declaration }: Candidate,
  { today, history, candidates, judgements }: Subject,
): string | undefined {
  if (today.syntaxErrorLine !== null) return "the file has syntax that Groundwork cannot edit safely";
  if (!declaration?.removable) return "a helper declares it";
  if (declaration.uses.savedSnapshot) return "its saved snapshot would be left behind, which fails a run in CI";
  if (history.existing.has(declaration)) return "it is a row of an existing table";
  if (history.doubtful.has(declaration)) return "it was there before, or resembles a test that was";
  const rows = candidates.filter((other) => other.declaration === declaration);
  return rows.every(({ key }) => isDropped(judgements.get(key)?.verdict))
    ? undefined
    : "other rows of its table are kept";
}

/** Runs the edited file in the copy. Gives what is wrong with it, if anything. */
async function tryOut(
  lab: Lab,
  file: SourceFile,
  text: string,
  staying: Candidate[],
  mustPass: (key: string) => boolean,
): Promise<string | undefined> {
  const run = await lab.step(lab.pageOf(file).interim, `edited ${digest(text)}`, () => lab.runAs(file, text, {}));
  if (run.state !== "finished") return whyNotRun(run);
  if (run.error?.startsWith("No test found")) return "a suite would be left empty";
  if (run.tests.length !== staying.length) return "other tests would go with it";
  const broken = run.tests.find(({ key }, at) => mustPass(staying[at]?.key ?? "") && !passes(run, key));
  return broken && `"${nameOf(broken)}" would fail`;
}

/** Tests that are flaky only because of a hollow or redundant one, which is about to go. */
async function victims(lab: Lab, { file, candidates, judgements }: Subject, going: Candidate[]): Promise<Candidate[]> {
  const suspects = going.filter(({ key }) => judgements.get(key)?.evidence === failsReordered);
  const culprits = going.filter(({ key }) => judgements.get(key)?.verdict !== "flaky");
  if (suspects.length === 0 || culprits.length === 0) return [];
  const only = candidates.filter((test) => !culprits.includes(test)).map(({ key }) => key);
  let cleared = suspects;
  for (const plan of [
    ...otherOrders.map((order) => ({ ...order, only })),
    ...suspects.map(({ key }) => ({ only: [key] })),
  ]) {
    const run = await lab.step(lab.pageOf(file).interim, `cleared ${JSON.stringify(plan)}`, () =>
      lab.run(file, { ...plan, fresh: true }),
    );
    cleared = cleared.filter(({ key }) => !plan.only.includes(key) || passes(run, key));
  }
  return cleared;
}

/** Plans the file without its dropped tests, and proves that the others still run as they did. */
export async function planRemoval(lab: Lab, subject: Subject, mustPass: (key: string) => boolean): Promise<Removal> {
  const { file, history, candidates, judgements } = subject;
  const stays = new Map<string, string>();
  const doomed = candidates.filter((test) => {
    if (!isDropped(judgements.get(test.key)?.verdict)) return false;
    const reason = whyItStays(test, subject);
    if (reason) stays.set(test.key, reason);
    return !reason;
  });
  const spared = await victims(lab, subject, doomed);
  const lost = doomed.filter(({ declaration }) => !spared.some((test) => test.declaration === declaration));
  for (const test of doomed)
    if (!lost.includes(test)) stays.set(test.key, "only a dropped test disturbs it, so judge it again");
  const cited = onlyCitations(
    file,
    subject.today.declarations,
    lost.map(({ declaration, key }) => ({ declaration, isRedundant: judgements.get(key)?.verdict === "redundant" })),
  );
  const going = lost.filter(({ declaration, key }) => {
    const reason = declaration && cited.get(declaration);
    if (reason) stays.set(key, reason);
    return !reason;
  });
  if (going.length === 0) return { text: file.text, stays };

  const staying = candidates.filter((test) => !going.includes(test));
  const declarations = [...new Set(going.map(({ declaration }) => declaration as Declaration))];
  const isEmptied = staying.length === 0 && declarations.length === subject.today.declarations.length;
  // Source may stand beside the tests, or helpers that other files use.
  const holdsMore = !isTestCode(file.path) || (subject.today.setUp.length > 0 && lab.codebase.importers.has(file.path));
  if (isEmptied && history.lastText === null && !holdsMore) return { text: null, stays };
  const text = await languageOf(file.path).removeTests(file, declarations, history.lastText ?? "");
  // A preview trusts an earlier trial without these very tests. What is written has always been run.
  const { lasting, identities } = subject.ledger;
  const names = going.map(({ key }) => identities.get(key));
  const wasTried = names.every((name) => (lasting.removable as unknown[] | undefined)?.includes(name));
  if (subject.isPreview && wasTried) return { text, stays };
  const fault = await tryOut(lab, file, text, staying, mustPass);
  lasting.removable = fault === undefined ? names : [];
  if (fault === undefined) return { text, stays };
  for (const { key } of going) stays.set(key, `without the dropped tests, ${fault}`);
  return { text: file.text, stays };
}
