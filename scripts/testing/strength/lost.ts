import type { Context } from "../../core/context.ts";
import { changedAfter, textAt } from "../brief/snapshot.ts";
import { asIf, type Codebase, holdsTests, testsLoading } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { findLanguage, isTestCode, languageOf } from "../languages/languages.ts";
import { type Part, withJob } from "../mutation/job.ts";
import type { LabOptions } from "../mutation/lab.ts";
import { type Fate, measureEach } from "../mutation/measure.ts";
import { digest } from "../mutation/notebook.ts";
import type { Fault } from "../mutation/score.ts";
import { sourcesLoadedBy, subjectsOf } from "../sources.ts";

export interface Losses {
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  /** The source files in which faults were tried. With none, nothing was measured. */
  sources: string[];
  /** How many faults the earlier tests caught there. */
  before: number;
  /** Those of them that no test catches today. */
  lost: (Fault & { path: string })[];
  /** What was left out of the edited files today, and was not before, each with why. */
  broken: string[];
  warnings: string[];
}

const mostSources = 30;

/** The test files that were edited, or that load edited test code. */
function touchedTests(codebase: Codebase, edited: string[]): string[] {
  const loading = edited.flatMap((path) => [...testsLoading(codebase, path).keys()]);
  // A file that no import names, such as a runner's set-up file, may serve every test.
  const isGlobal = edited.some(
    (path) => codebase.texts.has(path) && !holdsTests(codebase, path) && !codebase.importers.has(path),
  );
  return [...new Set([...edited, ...loading, ...(isGlobal ? codebase.texts.keys() : [])])].filter(
    (path) => codebase.texts.has(path) && holdsTests(codebase, path),
  );
}

/** What the tests are about comes first. */
async function sourcesOf(codebase: Codebase, tests: string[]): Promise<string[]> {
  const subjects: SourceFile[] = [];
  for (const path of tests.slice(0, mostSources)) {
    const file = { path, text: codebase.texts.get(path) ?? "" };
    subjects.push(...(await subjectsOf(codebase, file, (await languageOf(path).readTests(file)).declarations)));
  }
  return [
    ...new Set([...subjects, ...tests.flatMap((path) => sourcesLoadedBy(codebase, path))].map(({ path }) => path)),
  ];
}

/** The source files that have changed since a tree, as they were there. */
async function sourceAt(context: Context, codebase: Codebase, tree: string): Promise<Map<string, string | null>> {
  const moment = { tree, uncommitted: {} };
  const texts = new Map<string, string | null>();
  for (const path of await changedAfter(context, codebase, moment)) {
    const text = findLanguage(path) && !isTestCode(path) ? await textAt(context, codebase, moment, path) : null;
    if (text !== null) texts.set(path, text);
  }
  return texts;
}

const caughtIn = (faults: Fate[]): string[] =>
  faults.filter(({ fate }) => fate === "caught" || fate === "timed out").map(({ id }) => id);

/** An id changes with any edit to its line. There, the same change in the same function is the same fault. */
function sameAsToday(then: Fate[], today: Fate[]): Fate[] {
  const kindOf = ({ within, change }: Fate): string => `${within} ${change}`;
  return then.flatMap((fault) => {
    const [only, another] = today.filter((each) => kindOf(each) === kindOf(fault));
    if (today.some(({ id }) => id === fault.id)) return fault;
    return only && !another && then.filter((each) => kindOf(each) === kindOf(fault)).length === 1
      ? { ...fault, id: only.id }
      : [];
  });
}

interface Moments {
  today: Codebase;
  /** The earlier tests with today's source, and with the committed source where that differs. */
  earlier: Codebase;
  committed: Codebase | null;
  tests: string[];
}

/** Adds one source file's losses. False when time ran out. */
async function addLosses(
  context: Context,
  { today, earlier, committed, tests }: Moments,
  path: string,
  part: Part,
  losses: Losses,
): Promise<boolean> {
  const measure = (
    name: string,
    codebase: Codebase,
    ids?: Set<string>,
  ): Promise<Awaited<ReturnType<typeof measureEach>> | null> =>
    part(`${name} ${path}`, (options) => {
      const target = { path, text: codebase.texts.get(path) ?? "" };
      const own = { ...options, "allow-red": true, testFiles: ids ? undefined : tests };
      return measureEach(context, codebase, target, own, ({ id }) => ids?.has(id) ?? true);
    });

  const before = await measure("earlier", earlier);
  if (!before?.complete) return false;
  const passedOnce = committed && before.warnings.length > 0 ? await measure("committed", committed) : undefined;
  if (passedOnce !== undefined && !passedOnce?.complete) return false;
  const ids = new Set([...caughtIn(before.faults), ...caughtIn(sameAsToday(passedOnce?.faults ?? [], before.faults))]);
  if (ids.size === 0) return true;
  const now = await measure("today", today, ids);
  if (!now?.complete) return false;
  // A test that still fails, as one that found a bug does, has not been weakened by catching nothing.
  const isRed = now.warnings.some((warning) => warning.includes("was left out"));
  const counts = (id: string): boolean => !isRed || caughtIn(before.faults).includes(id);
  losses.sources.push(path);
  losses.before += now.faults.filter(({ id }) => counts(id)).length;
  losses.lost.push(...now.survivors.filter(({ id }) => counts(id)).map((fault) => ({ path, ...fault })));
  const unplaced = (warning: string): string => warning.replace(/:\d+ was left out.*/s, "");
  const wasOut = new Set(before.warnings.map(unplaced));
  const broken = now.warnings.filter(
    (warning) =>
      warning.includes("was left out") &&
      tests.some((test) => warning.includes(test)) &&
      !wasOut.has(unplaced(warning)),
  );
  losses.broken = [...new Set([...losses.broken, ...broken])];
  losses.warnings = [...new Set([...losses.warnings, ...now.warnings])];
  return true;
}

/**
 * The faults that the tests caught before they were edited, and catch no more. `earlier` has the earlier text of each
 * edited file of test code, and null for one that is new. Tests that fail, then or now, catch nothing. So where the
 * source has changed since `tree`, a commit's tree, the earlier tests are also run on the source as it was there.
 */
export async function findLosses(
  context: Context,
  today: Codebase,
  since: { earlier: Map<string, string | null>; tree: string | null },
  options: LabOptions,
): Promise<Losses> {
  const earlier = asIf(today, since.earlier);
  const oldSource = since.tree ? await sourceAt(context, today, since.tree) : new Map();
  const committed = oldSource.size > 0 ? asIf(today, new Map([...oldSource, ...since.earlier])) : null;
  const tests = touchedTests(earlier, [...since.earlier.keys()]);
  const sources = (await sourcesOf(earlier, tests)).filter((path) => today.texts.has(path));
  const losses: Losses = { complete: true, sources: [], before: 0, lost: [], broken: [], warnings: [] };
  if (sources.length > mostSources)
    losses.warnings.push(
      `The edited tests load ${sources.length} source files. Faults were tried in the ${mostSources} closest.`,
    );

  return withJob(
    context,
    today,
    `losses ${since.tree} ${digest(JSON.stringify([...since.earlier]))}`,
    options,
    async (part) => {
      for (const path of sources.slice(0, mostSources)) {
        if (!(await addLosses(context, { today, earlier, committed, tests }, path, part, losses)))
          return { ...losses, complete: false };
      }
      return losses;
    },
  );
}
