import { code, prose, row } from "../../../core/markup.ts";
import { count, firstOf } from "../../../core/words.ts";
import { placeOf, type Traced } from "../../clauses/trace.ts";
import { isDropped } from "../../gate/removal.ts";
import { verdictNames } from "../../gate/verdicts.ts";
import { share } from "../../mutation/faults.ts";
import type { Outcome, RepositoryReport, TestReport } from "./command.ts";

function list(title: string, entries: string[], most: number): string[] {
  const lines = firstOf(entries, most).map((entry) => `- ${entry}`);
  return entries.length === 0 ? [] : [`${title}\n\n${lines.join("\n")}`];
}

function rowFor(target: string, { testFile, tests, faults, applied }: Outcome): string {
  const verdicts = verdictNames.toReversed().flatMap((verdict) => {
    const amount = tests.filter((test) => test.verdict === verdict).length;
    return amount > 0 ? [`${amount} ${verdict}`] : [];
  });
  const dropped = tests.filter(({ verdict, stays }) => isDropped(verdict) && !stays).length;
  const fate = dropped > 0 ? `; ${dropped} ${applied ? "removed" : "still to be removed"}` : "";
  const caught = faults
    ? [faults.before, faults.after].map((amount) => share(amount, faults.total))
    : ["not measured", "not measured"];
  return row([code(target), code(testFile), `${verdicts.join(", ") || "none"}${fate}`, ...caught]);
}

function suiteOf(outcomes: Outcome[]): string {
  const last = outcomes.toSorted((one, other) => other.judgedAt.localeCompare(one.judgedAt))[0]?.suite;
  if (!last) return "The whole suite has not run since the last tests were judged.";
  const result = { passed: "passes", failed: "fails", unfinished: "did not finish in time" }[last.result];
  return `The whole suite ${result} (${code(last.command)}).`;
}

function renderRepository(
  { path, base, targets, untestable, declined, leftOut, warnings }: RepositoryReport,
  most: number,
): string[] {
  const outcomes = targets.flatMap((each) => each.outcomes);
  const findings = outcomes.flatMap(({ testFile, tests }) =>
    tests
      .filter(({ verdict }) => verdict === "failing")
      .map(
        ({ name, line, evidence }) => `${code(name, 100)} in ${code(`${testFile}:${line}`)}: ${code(evidence, 300)}`,
      ),
  );
  const table = [
    row(["Target", "Test file", "New tests", "Faults caught before", "After"]),
    row(Array(5).fill("---")),
    ...targets.flatMap(({ target, outcomes: own }) =>
      own.length > 0 ? own.map((outcome) => rowFor(target, outcome)) : [row([code(target), "", "not judged", "", ""])],
    ),
  ];
  const survivors = targets.flatMap(({ target, outcomes: own }) =>
    (own.toSorted((one, other) => other.judgedAt.localeCompare(one.judgedAt))[0]?.survivors ?? []).map(
      ({ line, change }) => `${code(`${target.replace(/:[^/]*$/, "")}:${line}`)} ${code(change.replaceAll("`", ""))}`,
    ),
  );
  const body = [
    ...list("Findings. These tests fail, so each is a suspected bug:", findings, 3 * most),
    ...(targets.length > 0 ? [table.join("\n")] : []),
    ...(outcomes.length > 0 ? [suiteOf(outcomes)] : []),
    ...list("Faults that still survive:", survivors, most),
    ...list(
      "Left alone:",
      untestable.map(({ target, reason }) => `${code(target)}: ${prose(reason.replaceAll("`", ""))}`),
      most,
    ),
    ...list(
      "Not approved:",
      declined.map((target) => code(target)),
      most,
    ),
    ...list(
      "Beyond the plan's ten targets:",
      leftOut.map((target) => code(target)),
      most,
    ),
    ...warnings.map((warning) => prose(warning)),
  ];
  const title = `## ${path === "." ? "Results" : code(path)}${base === null ? "" : `, against ${code(base)}`}`;
  return body.length > 0 ? [title, ...body] : [];
}

function renderCriteria({ clauses, unknown }: Traced, most: number): string[] {
  const entries = clauses
    .toSorted((one, other) => Number(one.tested) - Number(other.tested))
    .map(({ id, text, tests }) => {
      const counted = tests.filter(({ discounted }) => !discounted);
      const places = counted.map((test) => `${code(placeOf(test))}${test.verdict === "failing" ? " (fails)" : ""}`);
      return `${code(id)} ${prose(text, 160)} — ${places.join(", ") || "**no test**"}`;
    });
  const tested = clauses.filter((clause) => clause.tested).length;
  return [
    "## Acceptance criteria",
    ...list(`With a test: ${tested} of ${count(clauses.length, "criterion", "criteria")}.`, entries, 2 * most),
    ...list(
      "Cited, but not among them:",
      unknown.map((each) => `${code(each.id)} in ${code(placeOf(each))}`),
      most,
    ),
  ];
}

/** Markdown, in which each list has at most about `most` entries. */
export function renderReport({ repositories, criteria }: TestReport, most: number): string {
  const parts = [
    ...repositories.flatMap((each) => renderRepository(each, most)),
    ...(criteria ? renderCriteria(criteria, most) : []),
  ];
  return parts.join("\n\n") || "The plan had no target, so there is nothing to report.";
}
