import type { Args } from "../../core/cli/command.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { clip, firstOf, fitting, shellWord } from "../../core/words.ts";
import type { Definition } from "../../syntax/facts.ts";
import type { briefSyntax } from "../arguments.ts";
import { factsOf, openCodebase } from "../codebase.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import { type Measurement, measure } from "../mutation/measure.ts";
import { renderMeasurement } from "../mutation/summary.ts";
import { defaultRunnerFor, findRunner, runnerFor } from "../runners/runners.ts";
import { skipUnread } from "../targets/skip.ts";
import { placeTests, styleSample } from "./neighbour.ts";
import { saveSnapshot } from "./snapshot.ts";
import { findSubject } from "./subject.ts";

export interface Brief extends Measurement {
  /** The one function or method that was asked for. */
  symbol: string | null;
  runner: string;
  testFile: { path: string; exists: boolean };
  outline: Omit<Definition, "logic">[];
  /** Source files that import the target, and so show how it is meant to be used. */
  callers: string[];
  /** From a neighbouring test, or from Groundwork's own example where the repository has none. */
  style: { path: string | null; sample: string };
}

export async function run(args: Args<typeof briefSyntax>, context: Context): Promise<Brief> {
  const codebase = await openCodebase(context, args.target.replace(/(\.\w+):[^/\\]+$/, "$1"));
  const { file: target, definition } = await findSubject(codebase, context, args.target);
  const { neighbour, ...testFile } = await placeTests(codebase, target);
  const facts = factsOf(codebase, neighbour ?? { path: testFile.path, text: "" });
  const runner = (!neighbour && (findRunner(facts) ?? defaultRunnerFor(facts.path))) || runnerFor(facts);
  // A runner that is not installed should stop the work before any test is written.
  runner.launch(facts, context.assets, context.env);

  const symbol = definition?.name ?? null;
  const isInSubject = (name: string): boolean => symbol === null || `${name}.`.startsWith(`${symbol}.`);
  const measurement = await measure(context, codebase, target, args, ({ within }) => isInSubject(within));
  await saveSnapshot(context, codebase, target.path);
  const definitions = await languageOf(target.path).outline(target);
  return {
    ...measurement,
    symbol,
    runner: runner.id,
    testFile,
    outline: definitions
      .filter(
        ({ name }) =>
          isInSubject(name) || symbol?.startsWith(`${name}.`) || name === symbol?.replace(/[^.]+$/, "constructor"),
      )
      .map(({ logic: _, ...rest }) => rest),
    callers: (codebase.importers.get(target.path) ?? []).filter(
      (path) => !isTestCode(path) && !skipUnread(path, codebase.texts.get(path) ?? "", ""),
    ),
    style: {
      path: neighbour?.path ?? null,
      sample: neighbour ? await styleSample(neighbour) : readAsset(context, `references/${runner.id}.md`).trim(),
    },
  };
}

/** Where there is little room, it goes to the definitions that hold uncaught faults. */
function renderOutline({ outline, survivors }: Brief): string[] {
  const needy = new Set(survivors.map(({ within }) => within));
  const ranked = outline.toSorted((one, other) => Number(needy.has(other.name)) - Number(needy.has(one.name)));
  const entries = ranked.map(({ name, line, signature, doc, exported }) => {
    const owner = name.replace(/\.?[^.]*$/, "");
    const head = `  ${line}: ${signature.startsWith(owner) ? "" : `${owner} > `}${clip(signature, 120)}${exported ? "" : " (private)"}`;
    return { line, text: doc && needy.has(name) ? `${head}\n      ${clip(doc, 140)}` : head };
  });
  const shown = fitting(entries, 2200, ({ text }) => text.length).sort((one, other) => one.line - other.line);
  return [
    ...shown.map(({ text }) => text),
    ...(shown.length < entries.length ? [`  … and ${entries.length - shown.length} more (--json lists all)`] : []),
  ];
}

export function render(brief: Brief): string {
  const { target, symbol, runner, testFile, callers, style, complete } = brief;
  if (!complete) return renderMeasurement(brief, 0).join("\n");
  return [
    `Target: ${target}${symbol ? `, only ${symbol}` : ""}`,
    `Test file: ${testFile.path} (${testFile.exists ? "add to it" : "create it"}; runs under ${runner})`,
    `Then judge with: gate ${shellWord(testFile.path)} --target ${shellWord(target)}`,
    ...(callers.length > 0 ? [`Imported by: ${firstOf(callers, 5).join(", ")}`] : []),
    "",
    "Outline:",
    ...renderOutline(brief),
    "",
    ...renderMeasurement(brief, 2600),
    "",
    style.path ? `Test style, from ${style.path}:` : "The repository has no test yet. A style to start from:",
    style.sample.slice(0, 1700),
  ].join("\n");
}
