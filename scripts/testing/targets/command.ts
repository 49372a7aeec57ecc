import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { clip, count, firstOf } from "../../core/words.ts";
import type { targetsSyntax } from "../arguments.ts";
import { churnOf } from "../churn.ts";
import { type Codebase, openCodebase, testsLoading, wordsIn } from "../codebase.ts";
import { isTestCode, languageNames, languageOf } from "../languages/languages.ts";
import { locate } from "../locate.ts";
import { rate, type Target } from "./rank.ts";
import { type SkipReason, skipRead, skipUnread } from "./skip.ts";

export interface Targets {
  /** Most in need first. */
  targets: Target[];
  skipped: { path: string; reason: SkipReason }[];
  /** Source files beyond the limit, which are the least changed and least imported. */
  unread: number;
}

const mostFiles = 3000;

function callsByTestedImporters(codebase: Codebase, path: string): string[] {
  return (codebase.importers.get(path) ?? [])
    .filter((importer) => !isTestCode(importer) && testsLoading(codebase, importer).size > 0)
    .flatMap((importer) => codebase.texts.get(importer)?.match(/[\w$]+(?=\()/g) ?? []);
}

export async function run({ path: typed }: Args<typeof targetsSyntax>, context: Context): Promise<Targets> {
  const codebase = await openCodebase(context, typed);
  const scope = typed === undefined ? "" : locate(codebase, context, typed);
  if (scope === null)
    throw new Problem(`${typed} does not exist.`, "Name a folder or a file. For a function, use `brief NAME`.");
  const churn = await churnOf(context, codebase.root);
  const result: Targets = { targets: [], skipped: [], unread: 0 };

  const sources = [...codebase.texts].flatMap(([path, text]) => {
    if (isTestCode(path) || !(scope === "" || path === scope || path.startsWith(`${scope}/`))) return [];
    const reason = skipUnread(path, text, scope);
    if (reason) result.skipped.push({ path, reason });
    const dependents = (codebase.importers.get(path) ?? []).filter((importer) => !isTestCode(importer)).length;
    return reason ? [] : [{ text, facts: { path, churn: churn.get(path) ?? 0, dependents } }];
  });
  sources.sort(({ facts: one }, { facts: other }) => other.churn + other.dependents - one.churn - one.dependents);
  result.unread = Math.max(0, sources.length - mostFiles);

  const wordsByTest = new Map<string, Set<string>>();
  for (const { text, facts } of sources.slice(0, mostFiles)) {
    const { path } = facts;
    context.progress(`Reading ${path}`);
    const definitions = await languageOf(path).outline({ path, text });
    const reason = skipRead(definitions);
    if (reason) {
      result.skipped.push({ path, reason });
      continue;
    }
    const tests = [...testsLoading(codebase, path).keys()];
    for (const test of tests)
      if (!wordsByTest.has(test)) wordsByTest.set(test, wordsIn(codebase.texts.get(test) ?? ""));
    const named = [...wordsIn(text)].filter((word) => tests.some((test) => wordsByTest.get(test)?.has(word)));
    const callerWords = new Set(callsByTestedImporters(codebase, path));
    result.targets.push(rate(facts, { definitions, text, testWords: new Set(named), callerWords }));
  }
  result.targets.sort((one, other) => other.score - one.score || one.path.localeCompare(other.path));
  return result;
}

function renderTarget({ path, logic, untestedLogic, untested, churn, dependents }: Target, at: number): string {
  const facts = [
    `${count(logic, "branch or operator", "branches and operators")}`,
    `${count(churn, "commit")} in a year`,
    count(dependents, "dependent"),
  ];
  const names =
    untested.length > 0
      ? `\n    ${untestedLogic} of them in functions that no test seems to reach: ${clip(untested.join(", "), 120)}`
      : "";
  return `${String(at + 1).padStart(2)}. ${path} (${facts.join(", ")})${names}`;
}

export function render({ targets, skipped, unread }: Targets): string {
  const reasons = [...new Set(skipped.map(({ reason }) => reason))];
  const counts = reasons.map((reason) => `${skipped.filter((file) => file.reason === reason).length} ${reason}`);
  return [
    targets.length === 0
      ? `Found no ${languageNames} source with logic to test here.`
      : "Most in need of tests, estimated without running any (`brief FILE` measures one):",
    ...firstOf(targets.map(renderTarget), 10),
    ...(counts.length > 0 ? [`Skipped: ${counts.join(", ")}.`] : []),
    ...(unread > 0 ? [`${count(unread, "seldom changed file")} went unread. Name a folder to narrow the search.`] : []),
  ].join("\n");
}
