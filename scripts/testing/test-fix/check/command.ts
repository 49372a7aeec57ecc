import type { Args } from "../../../core/cli/command.ts";
import type { Context } from "../../../core/context.ts";
import { type Codebase, openCodebase } from "../../codebase.ts";
import { isTestCode, mayHoldTests } from "../../languages/languages.ts";
import { OutOfTime } from "../../mutation/lab.ts";
import { findLosses, type Losses } from "../../strength/lost.ts";
import type { checkSyntax } from "../commands.ts";
import { digestSources, type Note, requireNote, saveNote } from "../note.ts";
import { hasFailed, labelOf, type Noted, type Totals, totalsOf } from "../run/results.ts";
import { type Bench, runSuites, warningsOf, withBench } from "../run/run.ts";
import { listSuites } from "../run/suites.ts";
import { compareDemands } from "./demands.ts";
import { judgeFailures, type ReportedBug } from "./failures.ts";
import { type Placed, pairTests, readDeclared } from "./pairs.ts";
import { comparePresence } from "./presence.ts";
import { changedKeys, compareSettings, newlyForgiving, readSettings } from "./settings.ts";
import { kinds, type Remark, type Weakening } from "./weakening.ts";

export { render } from "./report.ts";

export interface Check {
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  notedAt: string;
  totals: Totals | null;
  /** Why the check fails. */
  findings: Weakening[];
  bugs: ReportedBug[];
  /** Edits that only a reader can judge: other expected values, and changed source, configs and snapshots. */
  review: Remark[];
  /** Null when no test code was edited, or when other findings must be mended first. */
  faults: Pick<Losses, "sources" | "before"> | null;
  warnings: string[];
}

type Texts = Map<string, string | null>;

async function declaredIn(texts: Texts): Promise<Placed[]> {
  const declared: Placed[] = [];
  for (const [path, text] of texts) declared.push(...(await readDeclared(path, text)));
  return declared;
}

/** The earlier text of each file of test code that has changed. */
function editedSince(note: Note, { texts }: Codebase): Texts {
  const today = Object.fromEntries([...texts].filter(([path]) => mayHoldTests(path)));
  return new Map(changedKeys(note.tests, today).map((path) => [path, note.tests[path] ?? null]));
}

async function compareSuites(
  { context, codebase }: Bench,
  note: Note,
  earlier: Texts,
  results: Noted[],
): Promise<{ weakenings: Weakening[]; review: Remark[]; changedSettings: string[] }> {
  const textsOf = (paths: Iterable<string>): Texts =>
    new Map([...paths].map((path) => [path, codebase.texts.get(path) ?? null]));
  const current = textsOf(earlier.keys());
  const pairing = pairTests(await declaredIn(earlier), await declaredIn(current));
  const settings = await readSettings(context, codebase);
  const changedSettings = changedKeys(note.settings.files, settings.files);
  const noted = note.results ?? [];
  const suspects = [...changedSettings, ...[...earlier.keys()].filter((path) => path.endsWith("conftest.py"))];
  // Of a file that did not load, nobody knows which tests were left out anyway. Only such an edit can have added to them.
  const skipsIn = (text = ""): number => text.match(/skip|xfail|todo|__test__/gi)?.length ?? 0;
  const broken = noted
    .filter((test) => hasFailed(test) && test.path.length === 0)
    .map(({ file }) => file)
    .filter((file) => suspects.length > 0 || skipsIn(codebase.texts.get(file)) > skipsIn(note.tests[file]));
  const unloaded = await declaredIn(textsOf(broken));
  const demands = await compareDemands(pairing, earlier, current);
  return {
    weakenings: [
      ...comparePresence(pairing, { noted, current: results, unloaded, suspects }),
      ...compareSettings(note.settings, settings),
      ...demands.weakenings,
      ...[...earlier].flatMap(([path, text]) => newlyForgiving(path, text ?? "", current.get(path) ?? "")),
    ],
    review: demands.changed,
    changedSettings,
  };
}

async function judge(bench: Bench, note: Note): Promise<Check> {
  const { context, codebase } = bench;
  const { suites, warnings } = await listSuites(context, codebase);
  const runs = await runSuites(bench, suites);
  const results = runs.flatMap(({ tests }) => tests);
  note.failing = results.filter(hasFailed).map(labelOf);
  const earlier = editedSince(note, codebase);
  const { weakenings, review, changedSettings } = await compareSuites(bench, note, earlier, results);
  const sources = changedKeys(note.sources, await digestSources(codebase)).filter(
    (path) => !changedSettings.includes(path),
  );
  const failures = await judgeFailures(bench, runs, note, [...sources, ...changedSettings]);
  const findings = [...weakenings, ...failures.weakenings];

  // Where tests stand in a source file that has itself changed, its earlier text would bring the old source back.
  const mixed = [...earlier.keys()].filter((path) => !isTestCode(path) && sources.includes(path));
  const measurable = new Map([...earlier].filter(([path]) => !mixed.includes(path)));
  // A failure that was there from the start may be none of this fix's business, and must not keep the faults untried.
  const failedThen = new Set(note.results?.filter(hasFailed).map(labelOf));
  const isSound =
    findings.every(({ kind }) => kind === "failing") && note.failing.every((test) => failedThen.has(test));
  const losses =
    measurable.size > 0 && (isSound || findings.length === 0)
      ? await bench.part("faults", (left) =>
          findLosses(context, codebase, { earlier: measurable, tree: note.tree }, left),
        )
      : undefined;
  if (losses !== undefined && !losses?.complete) throw new OutOfTime();
  for (const { path, line, change, within } of losses?.lost ?? [])
    findings.push({ kind: "fault-missed", path, line, what: within ? `${change} in ${within}` : change });

  const remarks = (paths: string[], what: string): Remark[] => paths.map((path) => ({ path, line: null, what }));
  return {
    complete: true,
    notedAt: note.takenAt,
    totals: totalsOf(results),
    findings: findings.sort((one, other) => kinds.indexOf(one.kind) - kinds.indexOf(other.kind)),
    bugs: failures.bugs,
    review: [...review, ...remarks(sources, "source was changed"), ...remarks(changedSettings, "it was changed")],
    faults: losses ? { sources: losses.sources, before: losses.before } : null,
    warnings: [
      ...warnings,
      ...runs.flatMap(warningsOf),
      ...(note.partial
        ? ["The first run did not get to every test, so a config that leaves one out may go unseen."]
        : []),
      ...mixed.map((path) => `${path} holds both source and tests, so no fault was tried for its edits.`),
      ...(measurable.size > 0 && !losses ? ["Faults are tried once the other findings are mended."] : []),
      ...(losses?.warnings ?? []),
    ],
  };
}

export const failed = ({ complete, findings }: Check): boolean => !complete || findings.length > 0;

export async function run(args: Args<typeof checkSyntax>, context: Context): Promise<Check> {
  const codebase = await openCodebase(context);
  const note = requireNote(codebase);
  const name = `test-fix check ${note.takenAt}`;
  const check = (await withBench(context, codebase, name, args, (bench) => judge(bench, note))) ?? {
    complete: false,
    notedAt: note.takenAt,
    totals: null,
    findings: [],
    bugs: [],
    review: [],
    faults: null,
    warnings: [],
  };
  saveNote(codebase, { ...note, closed: !failed(check) });
  return check;
}
