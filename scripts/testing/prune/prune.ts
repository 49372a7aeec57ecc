import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { type Codebase, factsOf } from "../codebase.ts";
import type { Candidate } from "../gate/candidates.ts";
import { examine } from "../gate/examine.ts";
import { type JudgedTest, readUnfocused } from "../gate/gate.ts";
import { planRemoval } from "../gate/removal.ts";
import { keepTraces, traceTests, tracingFor } from "../gate/traces.ts";
import type { Judgement } from "../gate/verdicts.ts";
import type { SourceFile, TestFile } from "../languages/language.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import { declarationOf, openShelf } from "../mutation/identity.ts";
import { type Part, withJob } from "../mutation/job.ts";
import { type Lab, type LabOptions, OutOfTime, withLab } from "../mutation/lab.ts";
import { passes, refuseFile } from "../mutation/suite.ts";
import type { TestCase, Trace } from "../runners/protocol.ts";
import { runnerFor } from "../runners/runners.ts";
import { sourcesLoadedBy, subjectsOf } from "../sources.ts";
import { skipUnread } from "../targets/skip.ts";
import { choose, type Standing, stillOpen } from "./choose.ts";
import { findMerits } from "./merits.ts";
import { bugNamedBy, isTitledAsBoundary } from "./protected.ts";
import { readSurroundings, type Surroundings } from "./surroundings.ts";

export interface Pruning {
  testFile: string;
  /** The source file that was tried first. */
  target: string;
  runner: string;
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  /** The source files in which faults were tried. */
  sources: string[];
  tests: JudgedTest[];
  warnings: string[];
}

/** What running the file without faults showed, by key. */
interface Clean {
  complete: true;
  tests: TestCase[];
  passed: string[];
  settled: Record<string, Judgement>;
  traces: Record<string, Trace>;
  /** What runs outside the tests. */
  rest: Trace;
}

const candidatesOf = (tests: TestCase[], { declarations }: TestFile): Candidate[] =>
  tests.map((test) => {
    const declaration = declarationOf(test, declarations);
    return { ...test, line: test.line || (declaration?.line ?? 0), declaration, isNew: true };
  });

async function runClean(lab: Lab, file: SourceFile, today: TestFile): Promise<Clean> {
  const shelf = openShelf(lab, file, today);
  const tracing = runnerFor(factsOf(lab.codebase, file)).tracesByLine && tracingFor(shelf, today.declarations);
  const first = await lab.step(lab.pageOf(file).interim, "first of prune", () =>
    lab.run(file, { fresh: true, ...tracing }),
  );
  if (first.state !== "finished") await refuseFile(lab, file, first);
  if (first.tests.length === 0) throw new Problem(`${file.path} ran no test.`, "Name another file.");
  const candidates = candidatesOf(first.tests, today);
  const ledger = shelf.ledgerFor(first.tests);
  keepTraces(shelf, ledger, first, candidates);
  const { suite, settled } = await examine(lab, file, ledger, first, candidates, true);
  const keys = first.tests.map(({ key }) => key);
  const { own, rest } = await traceTests(lab, suite, keys);
  const passed = keys.filter((key) => passes(first, key));
  return {
    complete: true,
    tests: first.tests,
    passed,
    settled: Object.fromEntries(settled),
    traces: Object.fromEntries(own),
    rest,
  };
}

/** Under V8's trace, a file whose functions never ran matters only for the faults that it has outside them. */
async function isIdle(source: SourceFile, traces: Trace[], rest: Trace): Promise<boolean> {
  if (traces.some((trace) => trace[source.path]?.length) || rest[source.path]?.some(([, , name]) => name !== ""))
    return false;
  const language = languageOf(source.path);
  const functions = (await language.outline(source)).filter(({ kind }) => kind === "function" || kind === "method");
  const { mutants } = await language.instrument(source);
  return mutants.every(({ line, within }) =>
    functions.some((each) => each.name === within && each.line <= line && line <= each.lastLine),
  );
}

/** All the source that the tests reach: what they import, and what the trace saw besides. */
async function sourcesReached(
  codebase: Codebase,
  file: SourceFile,
  imported: SourceFile[],
  { traces, rest }: Clean,
): Promise<SourceFile[]> {
  const own = Object.values(traces);
  const traced = [...own, rest]
    .flatMap((trace) => Object.keys(trace))
    .filter((path) => codebase.texts.has(path) && !isTestCode(path));
  const paths = [...new Set([...imported.map(({ path }) => path), ...traced])];
  const mayBeIdle = runnerFor(factsOf(codebase, file)).tracesByLine;
  const reached: SourceFile[] = [];
  for (const [at, path] of paths.entries()) {
    const source = { path, text: codebase.texts.get(path) ?? "" };
    if (at === 0 || !(skipUnread(path, source.text, "") || (mayBeIdle && (await isIdle(source, own, rest)))))
      reached.push(source);
  }
  return reached;
}

/** Judges every test of a file. `text` is the file without the redundant ones. */
export async function prune(
  context: Context,
  codebase: Codebase,
  { file, target }: { file: SourceFile; target: SourceFile | undefined },
  options: LabOptions & { apply: boolean },
): Promise<Pruning & { text: string }> {
  const runner = runnerFor(factsOf(codebase, file)).id;
  const today = await readUnfocused(file);
  const imported = [
    ...(target ? [target] : []),
    ...(await subjectsOf(codebase, file, today.declarations)),
    ...sourcesLoadedBy(codebase, file.path),
  ];
  const [lead] = imported;
  if (!lead)
    throw new Problem(
      `${file.path} imports no source file that Groundwork can find.`,
      "Name the file that it tests with --target.",
    );
  const unfinished = today.declarations.map(
    ({ path, line }): JudgedTest => ({
      name: path.at(-1) ?? "",
      suites: path.slice(0, -1),
      line,
      verdict: "unproven",
      evidence: "time ran out",
    }),
  );
  const late = {
    testFile: file.path,
    target: lead.path,
    runner,
    complete: false,
    sources: [] as string[],
    tests: unfinished,
    warnings: [] as string[],
    text: file.text,
  };

  return withJob(context, codebase, `prune ${file.path} ${lead.path} ${options.apply}`, options, async (part: Part) => {
    const inLab = async <Found extends { complete: true }>(
      label: string,
      source: SourceFile,
      work: (lab: Lab) => Promise<Found>,
    ): Promise<Found | null> => {
      const inTime = (lab: Lab): Promise<Found | { complete: false }> =>
        work(lab).catch((error) => {
          if (error instanceof OutOfTime) return { complete: false };
          throw error;
        });
      const found = await part(`${label} ${source.path}`, (own) =>
        withLab(context, codebase, source, { ...own, first: file }, inTime),
      );
      return found?.complete ? (found as Found) : null;
    };
    const clean = await inLab("clean", lead, (lab) => runClean(lab, file, today));
    if (!clean) return late;
    const candidates = candidatesOf(clean.tests, today);
    const lines = file.text.split("\n");
    const surroundings = await readSurroundings(file, today);
    const around = ({ declaration }: Candidate): Surroundings | undefined =>
      declaration && surroundings.get(declaration);
    const standings = candidates.map(
      (test): Standing => ({
        name: test.path.at(-1) ?? "",
        code:
          test.declaration?.generated === false
            ? `${test.path.slice(0, -1)} ${test.declaration.fingerprint}`
            : undefined,
        settled: clean.settled[test.key],
        bug: bugNamedBy(test, lines, around(test)?.remarks),
        furnished: around(test)?.furnished,
        isTitledAsBoundary: isTitledAsBoundary(test),
        merits: [],
        trace: clean.traces[test.key] ?? {},
      }),
    );

    const sources: string[] = [];
    const warnings = new Set<string>();
    const traces = [clean.rest];
    for (const source of await sourcesReached(codebase, file, imported, clean)) {
      const open = stillOpen(standings).map((each) => candidates[standings.indexOf(each)]?.key ?? "");
      if (open.length === 0) break;
      const found = await inLab("merits", source, (lab) => findMerits(lab, file, candidates, open, clean.traces));
      if (!found) return late;
      for (const [at, { key }] of candidates.entries())
        if (found.tests[key]) standings[at]?.merits.push(found.tests[key]);
      if (Object.keys(found.tests).length > 0) sources.push(source.path);
      // Offsets in a file with faults differ from those without, so only traces of one lab compare.
      if (source.path === lead.path) traces.push(...found.traces);
      for (const warning of found.warnings) warnings.add(warning);
    }

    const judgements = choose(standings, traces);
    const going = candidates.flatMap(({ key }, at): [string, Judgement][] =>
      judgements[at]?.verdict === "redundant" ? [[key, judgements[at]]] : [],
    );
    const removal =
      going.length === 0
        ? { text: file.text, stays: {} }
        : await inLab("removal", lead, async (lab) => {
            const history = {
              texts: [],
              lastText: "",
              existing: new Set<never>(),
              doubtful: new Set<never>(),
              edits: [],
            };
            const ledger = openShelf(lab, file, today).ledgerFor(clean.tests);
            const subject = {
              file,
              today,
              history,
              candidates,
              judgements: new Map(going),
              ledger,
              isPreview: !options.apply,
            };
            const { text, stays } = await planRemoval(
              lab,
              subject,
              (key) => clean.passed.includes(key) && !/ of \d runs$/.test(clean.settled[key]?.evidence ?? ""),
            );
            return { complete: true, text: text ?? file.text, stays: Object.fromEntries(stays) };
          });
    if (!removal) return late;
    const stays: Record<string, string> = removal.stays;
    const tests = candidates.map(({ key, path, line }, at) => ({
      name: path.at(-1) ?? "",
      suites: path.slice(0, -1),
      line,
      ...(judgements[at] as Judgement),
      stays: stays[key],
    }));
    return { ...late, complete: true, sources, tests, warnings: [...warnings], text: removal.text };
  });
}
