import { clip, firstOf, fitting } from "../../core/words.ts";
import { type Cause, causes } from "./causes.ts";
import type { Diagnosis, Failure } from "./command.ts";
import type { Totals } from "./run/results.ts";

const headings: Record<Cause, string> = {
  import: "Import",
  "missing-fixture": "Missing fixture",
  error: "Other errors",
  assertion: "Assertion",
  timeout: "Timeout",
  "order-dependent": "Order-dependent",
  flaky: "Flaky",
};
const roomForFailures = 5000;

export const callAgain = "Time ran out. Run the command again to go on.";
export const renderTotals = ({ passed, failed, skipped }: Totals): string =>
  `${failed} failed, ${passed} passed, ${skipped} skipped.`;
export const renderTime = (time: string): string => `${time.slice(0, 16).replace("T", " ")} UTC`;

function evidenceOf({ cause, polluters }: Failure): string[] {
  if (cause !== "order-dependent") return [];
  if (polluters.length === 0) return ["passes alone and in its file, so look for the polluter in another file"];
  return [`passes alone, fails after: ${clip(polluters.join(" and "), 300)}`];
}

/** Tests that fail alike share one entry. */
function entriesOf(failures: Failure[]): string[][] {
  const entries = new Map<string, string[]>();
  for (const failure of failures) {
    const { frame, message, test } = failure;
    const said = `${frame ? `${frame.path}:${frame.line}: ` : ""}${clip(message, 200)}`;
    const key = [said, ...evidenceOf(failure)].map((line) => `    ${line}`).join("\n");
    entries.set(key, [...(entries.get(key) ?? []), `  ${clip(test, 200)}`]);
  }
  return [...entries].map(([said, tests]) => [...firstOf(tests, 3), said]);
}

export function render({ complete, note, totals, failures, advice, warnings }: Diagnosis): string {
  const found = causes.filter((cause) => failures.some((each) => each.cause === cause));
  const groups = found.flatMap((cause) => {
    const own = failures.filter((each) => each.cause === cause);
    const entries = entriesOf(own);
    const shown = fitting(entries, roomForFailures / found.length, (entry) => entry.join("\n").length).length || 1;
    const texts = entries.map((entry) => entry.join("\n"));
    return ["", `${headings[cause]} (${own.length})`, ...firstOf(texts, shown)];
  });
  const hints = advice.map(({ text, command }) => `  ${clip(text, 400)}${command ? ` Preview: \`${command}\`` : ""}`);
  const closing = note.kept
    ? `\`test-fix check\` compares with the tests as noted at ${renderTime(note.takenAt)}.`
    : totals?.failed === 0
      ? "There is nothing to fix."
      : "The tests are noted as they are now. After fixing, run `test-fix check`.";
  return [
    ...(totals ? [renderTotals(totals)] : []),
    ...groups,
    ...(hints.length > 0 ? ["", "Advice", ...firstOf(hints, 5)] : []),
    "",
    ...firstOf(warnings, 5),
    complete ? closing : `${callAgain}${totals ? " Some of these may yet prove flaky or order-dependent." : ""}`,
  ]
    .join("\n")
    .trim();
}
