import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { withLock } from "../../core/lock.ts";
import { Problem } from "../../core/problem.ts";
import { makeStateFolder } from "../../core/repository.ts";
import { readText } from "../../core/text.ts";
import { clip, count } from "../../core/words.ts";
import type { Codebase } from "../codebase.ts";
import type { GateOptions, JudgedTest, Ruling } from "../gate/gate.ts";
import type { Judgement } from "../gate/verdicts.ts";
import type { ReportedTest } from "../junit-xml.ts";
import type { SourceFile } from "../languages/language.ts";
import { findLanguage } from "../languages/languages.ts";
import { locate } from "../locate.ts";
import { defaultBudget } from "../mutation/lab.ts";
import { isUnderGradle, notConfigured } from "./advice.ts";
import { byKey, type Candidate, existence, findCandidates, isHook } from "./candidates.ts";
import { type Configured, readRunners, runnerOf } from "./configured.ts";
import { atBase, atBrief, type Moment, textToday } from "./earlier.ts";
import { countUnnamed } from "./place.ts";
import { onlyAdds, tryOut, whyItStays, without } from "./removal.ts";
import { runOnce } from "./run.ts";
import { openRuns, type Runs } from "./runs.ts";
import { judge, timesRun } from "./verdicts.ts";

interface Case {
  codebase: Codebase;
  file: SourceFile;
  runner: Configured;
  /** A test is new when it was there at none of these. */
  moments: Moment[];
  /** A test is removed only when it was there at none of these. */
  guards: Moment[];
}

type Findings = Pick<Ruling, "complete" | "tests" | "warnings"> & { text: string };

const limits =
  "Under a configured command no fault is tried, so the gate finds only failing and flaky tests. The rest are unproven.";
const listed = (names: string[]): string => clip(names.map((name) => `"${name}"`).join(", "), 300);

async function wasThere({ codebase, file }: Case, moments: Moment[]): Promise<(test: Candidate) => boolean | null> {
  const checks = await Promise.all(moments.map((moment) => existence(codebase, file, moment)));
  return (test) => {
    const answers = checks.map((check) => check(test));
    return answers.includes(true) || (answers.includes(null) ? null : false);
  };
}

/** The file without the flaky tests that can go, and why the others stay. Null when time ran out. */
async function planRemoval(
  context: Context,
  subject: Case,
  runs: Runs,
  all: Candidate[],
  flaky: Candidate[],
): Promise<{ text: string; stays: Map<Candidate, string> } | null> {
  const { codebase, file, runner, guards } = subject;
  const wasGuarded = await wasThere(subject, guards);
  const earlier = await guards.at(-1)?.textOf(file.path);
  const isDoubtful = !codebase.files.includes(file.path) || !onlyAdds(earlier ?? "", file.text);
  const kept = all.filter((test) => !flaky.includes(test));
  const results = runs.done.map(byKey);
  const failsIn = (run: Map<string, ReportedTest[]>, { key }: Candidate): boolean =>
    run.get(key)?.some(({ status }) => status === "failed") ?? false;
  const hadOutage = all.length > 1 && results.some((run) => all.every((test) => failsIn(run, test)));
  const stays = new Map<Candidate, string>();
  for (const test of flaky) {
    const isUsers = isDoubtful || wasGuarded(test) !== false;
    const reason =
      whyItStays(test, file.text, kept) ?? (isUsers && "it may have been there before, under this name or another");
    if (reason) stays.set(test, reason);
    else if (hadOutage) stays.set(test, "all of the file's tests failed in one run, so the cause may lie elsewhere");
  }
  const going = flaky.filter((test) => !stays.has(test));
  if (going.length === 0) return { text: file.text, stays };
  const text = without(
    file.text,
    going.flatMap(({ place }) => place?.row ?? []),
  );
  const trial = { runner, edited: { path: file.path, text }, going, runs: runs.done };
  context.progress("Trying the file without its flaky tests");
  const fault = await runs.inTime((deadlineMs) => tryOut(context, codebase, trial, deadlineMs));
  if (fault === null) return null;
  for (const test of fault ? going : []) stays.set(test, `without it, ${fault}`);
  return { text: fault ? file.text : text, stays };
}

function describe({ test, place }: Candidate, judgement: Judgement, stays: string | undefined): JudgedTest {
  const suites = test.className && test.className !== test.name ? [test.className] : [];
  return { name: test.name, suites, line: (place?.row ?? 0) + 1, ...judgement, stays };
}

function refuseStrangers({ file, runner }: Case, tests: ReportedTest[]): never {
  const failure = tests.find(({ status }) => status === "failed");
  throw new Problem(
    `None of the ${count(tests.length, "test")} that the command for ${runner.glob} ran can be tied to ${file.path}: ${listed(tests.map(({ name }) => name))}.` +
      (failure ? ` "${failure.name}" failed: ${clip(failure.message, 300)}` : ""),
    "Check that the build includes the file, and that the command runs its tests and reports each by name.",
  );
}

async function examine(context: Context, subject: Case, runs: Runs): Promise<Findings> {
  const { codebase, file, runner } = subject;
  const existed = await wasThere(subject, subject.moments);
  let all: Candidate[] = [];
  const mayBeNew = (test: Candidate): boolean => existed(test) !== true;
  for (let turn = 0; turn < timesRun && (turn === 0 || all.some(mayBeNew)); turn++) {
    context.progress(`Running ${file.path} (${turn + 1} of ${timesRun})`);
    const run = runs.done[turn] ?? (await runs.inTime((ms) => runOnce(context, codebase.root, runner, file.path, ms)));
    if (!run) break;
    runs.done[turn] = run;
    all = findCandidates(codebase, file, runs.done.flat());
    if (all.length === 0) refuseStrangers(subject, run);
  }
  const earlier = await Promise.all(subject.moments.map((moment) => moment.textOf(file.path)));
  const hasGainedUnnamed = earlier.every((text) => countUnnamed(text ?? "") < countUnnamed(file.text));
  const fresh = all.filter(
    (test) => existed(test) === false || (mayBeNew(test) && (test.isProgram || hasGainedUnnamed)),
  );
  const unclear = all.filter((test) => mayBeNew(test) && !fresh.includes(test));
  const results = runs.done.map(byKey);
  const verdictOf = ({ key }: Candidate): Judgement => judge(results.map((run) => run.get(key) ?? []));
  const hasRun = runs.done.length === timesRun || !all.some(mayBeNew);
  const flaky = fresh.filter((test) => verdictOf(test).verdict === "flaky");
  const removal = hasRun ? await planRemoval(context, subject, runs, all, flaky) : null;

  const unsteady = all.filter((test) => !fresh.includes(test) && verdictOf(test).verdict !== "unproven");
  const hook = runs.done.flat().find((test) => isHook(test) && test.status === "failed");
  const warn = (what: string, tests: Candidate[]): string[] =>
    tests.length > 0 ? [`${what}: ${listed(tests.map(({ test }) => test.name))}.`] : [];
  const late: Judgement = { verdict: "unproven", evidence: "time ran out" };
  return {
    complete: removal !== null,
    tests: fresh.map((test) => describe(test, hasRun ? verdictOf(test) : late, removal?.stays.get(test))),
    warnings: [
      ...(fresh.length > 0 ? [limits] : []),
      ...(hook ? [`${hook.name} failed, so tests may not have run: ${clip(hook.message, 200)}`] : []),
      ...warn(
        "Judged, but perhaps not new, as the report's names do not tell old tests from new here",
        fresh.filter((test) => existed(test) === null),
      ),
      ...warn("Not judged, as the file does not spell out their names, so it is unknown whether they are new", unclear),
      ...warn("Other tests of the file failed at least once", unsteady),
    ],
    text: removal?.text ?? file.text,
  };
}

/**
 * Judges a file that none of our runners takes, by the command in the config. `typed` are the paths as the user gave
 * them. Null when one of our runners takes the file.
 */
export async function gateByCommand(
  context: Context,
  codebase: Codebase,
  typed: { testfile: string; target: string | undefined },
  options: Pick<GateOptions, "base" | "budget" | "fresh">,
): Promise<(Ruling & { before: string; text: string | null }) | null> {
  const { root } = codebase;
  const path = locate(codebase, context, typed.testfile);
  if (path === null) return null;
  const runner = runnerOf(readRunners(root), path);
  if (!runner && findLanguage(path) && !isUnderGradle(root, path)) return null;
  const file = { path, text: readText(join(root, path), typed.testfile)?.text ?? "" };
  if (!runner) throw notConfigured(codebase, path, (advised) => runnerOf([advised], path) !== undefined);
  const target = typed.target === undefined ? null : locate(codebase, context, typed.target);
  if (typed.target !== undefined && target === null)
    throw new Problem(`${typed.target} does not exist.`, "Check the path.");

  const base = await atBase(context, codebase, options.base);
  const own = target === null ? null : await atBrief(context, codebase, target);
  const brief = own ?? (await atBrief(context, codebase, null));
  const guards = brief ? [base, brief] : [base];
  // With --base the user asks about the tests since that commit, so a brief only keeps theirs from being removed.
  const subject = { codebase, file, runner, guards, moments: options.base === undefined ? guards : [base] };
  // Two runs at once would share a build folder, and could read each other's reports.
  const findings = await withLock(join(makeStateFolder(codebase), "command-runs.lock"), async () => {
    const runs = await openRuns(context, codebase, subject, { ...options, budget: options.budget ?? defaultBudget });
    const found = await examine(context, subject, runs);
    await runs.close(found.complete);
    return found;
  });
  const wasEdited = own && target !== null && (await own.textOf(target)) !== textToday(root, target);
  return {
    testFile: path,
    target: target ?? "",
    runner: "command",
    faults: null,
    survivors: [],
    changedSinceBrief: wasEdited ? [{ path: target, line: null, what: "source was changed" }] : [],
    ...findings,
    before: file.text,
  };
}
