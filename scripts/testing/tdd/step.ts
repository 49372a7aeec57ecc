// What all steps share: their order, their result, and what is due after them.
import type { Context } from "../../core/context.ts";
import { clip, count, firstOf } from "../../core/words.ts";
import { atDesk, type Check, type Desk, readWork, saveWork, type Work } from "./work.ts";

export type StepName = Exclude<Work["phase"], "start">;

export interface Refusal {
  /** The test, file or criterion that it is about. */
  about: string | null;
  cause: string;
}

export interface Findings {
  refusals: Refusal[];
  /** The tests for which the step holds. */
  tests: { test: string; result: string }[];
  checks: Check[];
  notes: string[];
}

export interface StepResult extends Findings {
  step: StepName;
  holds: boolean;
  /** False when time ran out. */
  complete: boolean;
  next: string;
  summary?: { path: string; text: string };
}

export const noFindings = (): Findings => ({ refusals: [], tests: [], checks: [], notes: [] });

export function nextOf({ settings }: Desk, { phase, ticket, pauses, refusedReds }: Work): string {
  const ask = (isSet: boolean, what: string): string => (isSet && pauses ? ` Ask the user before you ${what}.` : "");
  const beforeRefactor = ask(settings.confirmBeforeRefactor, "refactor");
  if (refusedReds >= settings.maxRedAttempts)
    return `Stop and ask the user: red was refused ${count(refusedReds, "time")}. If they want more attempts, run \`tdd red --again\`.`;
  if (phase === "start") {
    return {
      bug: "Reproduce the bug in a test, leave the source alone, and run `tdd red`.",
      feature: "Write a test for the first criterion, leave the source alone, and run `tdd red`.",
      refactor: "Before you change the source, run `tdd baseline FILE...` with the files that will change.",
    }[ticket.kind];
  }
  return {
    baseline: `Refactor, then run \`tdd refactor\`.${beforeRefactor}`,
    red: `Write the least code that passes these tests, then run \`tdd green\`.${ask(settings.confirmBeforeGreen, "write it")}`,
    green: `Test the next criterion and run \`tdd red\`, or tidy up and run \`tdd refactor\`, or run \`tdd finish\`.${beforeRefactor}`,
    refactor: `${ticket.kind === "refactor" ? "Run" : "Test the next criterion and run `tdd red`, or run"} \`tdd finish\`.`,
    finish: "The ticket is finished.",
  }[phase];
}

function whyNotDue(step: StepName, { phase, ticket }: Work): string | undefined {
  if (ticket.kind === "refactor") {
    if (step === "red" || step === "green") return `a refactor changes no behaviour, so it has no ${step}`;
    if (step !== "baseline" && phase === "start") return "no baseline has held yet";
    return step === "finish" && phase === "baseline" ? "no refactor has held yet" : undefined;
  }
  if (step === "baseline") return `a ${ticket.kind} starts from a failing test, not from a baseline`;
  if (step === "red") return undefined;
  if (phase === "start") return ticket.kind === "bug" ? "the bug has not been reproduced yet" : "no red has held yet";
  return phase === "red" && step !== "green" ? "green has not held since the last red" : undefined;
}

type Taken = Findings & Partial<Pick<StepResult, "complete" | "summary" | "next">>;

/** Takes a step if it is due. `take` changes the work, which is saved; the phase moves only when nothing is refused. */
export function takeStep(
  context: Context,
  step: StepName,
  take: (desk: Desk, work: Work) => Promise<Taken>,
): Promise<StepResult> {
  return atDesk(context, async (desk) => {
    const work = readWork(desk);
    const early = work ? whyNotDue(step, work) : `no ticket was started on ${desk.branch}`;
    if (!work || early) {
      const next = work ? nextOf(desk, work) : "Run `tdd start TICKET`, or switch to the branch that has one.";
      const refusals = [{ about: null, cause: early ?? "" }];
      return { step, holds: false, complete: true, ...noFindings(), refusals, next };
    }
    const { complete = true, next, ...found } = await take(desk, work);
    const holds = complete && found.refusals.length === 0;
    if (holds) Object.assign(work, { phase: step, refusedReds: 0 });
    saveWork(desk, work);
    const due = holds ? nextOf(desk, work) : `Mend that, then run \`tdd ${step}\` again.`;
    return { step, holds, complete, ...found, next: next ?? due };
  });
}

export const checkLine = ({ name, command, result, output }: Check): string =>
  result === "not run" ? `${name}: not run (${output})` : `${name}: ${result} (${command})`;

export function render({ step, holds, complete, refusals, tests, checks, notes, next, summary }: StepResult): string {
  const verdict = holds ? "holds" : complete ? "is refused" : "ran out of time";
  const lines = [`${step.replace(/^./, (first) => first.toUpperCase())} ${verdict}.`, `Next: ${next}`];
  if (summary) return [...lines, `The summary is saved in ${summary.path}`, "", summary.text.trimEnd()].join("\n");
  const causes = refusals.map(({ about, cause }) => `  ${about ? `${clip(about, 160)}: ` : ""}${clip(cause, 450)}`);
  const held = holds ? tests.map(({ test, result }) => `  ${clip(test, 160)}: ${clip(result, 160)}`) : [];
  const outputs = checks.flatMap(({ result, output }) => (output && result !== "not run" ? output : []));
  return [
    lines[0],
    ...firstOf(causes, 8),
    ...firstOf(held, 12),
    ...checks.map(checkLine),
    ...firstOf(notes, 6).map((note) => clip(note, 260)),
    lines[1],
    ...outputs.flatMap((output) => ["", output]),
  ].join("\n");
}

export const failed = ({ holds }: StepResult): boolean => !holds;
