import type { Context } from "../../../core/context.ts";
import type { Codebase } from "../../codebase.ts";
import { withRunner } from "../../runners/in-place.ts";
import { isFailure, type RoundResult } from "../../runners/protocol.ts";
import type { TestResult } from "./results.ts";

function resultsOf(file: string, { tests, outcomes, state, error }: RoundResult): TestResult[] {
  const results = tests.flatMap(({ key, path, line }): TestResult[] => {
    const outcome = outcomes[key];
    if (!outcome) return [];
    const { status, message = "" } = outcome;
    return [
      {
        file,
        path,
        status: isFailure(outcome) ? "failed" : status === "passed" ? status : "skipped",
        message,
        details: isFailure(outcome) && line > 0 ? `at ${file}:${line}` : "",
        ...((status === "assertion" || status === "timeout") && { kind: status }),
        id: key,
      },
    ];
  });
  if (state === "excluded" || (state === "finished" && !error)) return results;
  if (state !== "finished" && results.some(({ status }) => status === "failed")) return results;
  const message = error ?? "It timed out.";
  return [...results, { file, path: [], status: "failed", message, details: message }];
}

/** Runs one file, or the tests of it that have these ids, in a process of its own. */
export function runFile(
  context: Context,
  codebase: Codebase,
  path: string,
  deadlineMs: number,
  only?: string[],
): Promise<TestResult[]> {
  const file = { path, text: codebase.texts.get(path) ?? "" };
  return withRunner(context, codebase, deadlineMs, async (run) => resultsOf(path, await run(file, { only })));
}
