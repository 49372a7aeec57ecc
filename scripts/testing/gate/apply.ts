import { change } from "../../core/changes/engine.ts";
import { readOriginal, rewrite } from "../../core/changes/plan.ts";
import type { ChangeView } from "../../core/changes/preview.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import type { Codebase } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { defaultBudget } from "../mutation/lab.ts";
import { runWholeSuite, type SuiteRun, testCommand } from "./whole-suite.ts";

export interface Applied {
  applied: boolean;
  changes: ChangeView[];
  /** Only after an apply. */
  suite: SuiteRun | null;
}

/** The suite gets what is left of the budget and this much more, which keeps a default call under two minutes. */
const suiteSeconds = 35;

/**
 * Gives the last step of a command that removes tests: preview or write the file's new text, then run the whole suite.
 * Call it first, so that a malformed config stops the command before its long work.
 */
export async function applier(
  context: Context,
  codebase: Codebase,
  name: string,
  args: { apply: boolean; budget: number | undefined; "no-suite"?: boolean },
): Promise<(file: SourceFile, text: string | null, isComplete: boolean) => Promise<Applied>> {
  const endAt = context.now().getTime() + ((args.budget ?? defaultBudget) + suiteSeconds) * 1000;
  const command = args.apply ? await testCommand(context, codebase.root) : null;
  return async (file, text, isComplete) => {
    const { applied, changes } = await change(codebase, { command: name, apply: args.apply && isComplete }, () => {
      const original = readOriginal(codebase.root, file.path);
      if (original.text !== file.text)
        throw new Problem(`${file.path} changed while its tests were judged. Nothing was written.`, "Run it again.");
      return { changes: [rewrite(original, text)] };
    });
    const timeLeft = Math.max(10_000, endAt - context.now().getTime());
    const runsSuite = applied && !args["no-suite"];
    return {
      applied,
      changes,
      suite: runsSuite ? await runWholeSuite(context, command, { codebase, file }, timeLeft) : null,
    };
  };
}
