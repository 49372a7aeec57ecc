import { change } from "../../core/changes/engine.ts";
import { readOriginal, rewrite } from "../../core/changes/plan.ts";
import type { ChangeView } from "../../core/changes/preview.ts";
import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { gateByCommand } from "../any-runner/gate.ts";
import type { gateSyntax } from "../arguments.ts";
import { type Codebase, openCodebase, openFile, openTarget } from "../codebase.ts";
import { languageOf } from "../languages/languages.ts";
import { defaultBudget } from "../mutation/lab.ts";
import { gate, type Ruling } from "./gate.ts";
import { saveRuling } from "./rulings.ts";
import { runWholeSuite, type SuiteRun, testCommand } from "./whole-suite.ts";

export interface GateResult extends Ruling {
  applied: boolean;
  changes: ChangeView[];
  /** Only after an apply. */
  suite: SuiteRun | null;
}

/** The suite gets what is left of the budget and this much more, which keeps a default call under two minutes. */
const suiteSeconds = 35;

type GateArgs = Args<typeof gateSyntax> & { testfile: string };

async function gateByRunner(
  context: Context,
  codebase: Codebase,
  args: GateArgs,
): Promise<Ruling & { before: string; text: string | null }> {
  if (args.target === undefined)
    throw new Problem("gate needs --target.", "Name the source file that the tests are for.");
  const file = openFile(codebase, context, args.testfile);
  const target = openTarget(codebase, context, args.target);
  if (file.path === target.path && !languageOf(file.path).withoutTests)
    throw new Problem(
      "The test file and the target are the same file.",
      "Name the source file that the tests are for.",
    );
  return { ...(await gate(context, codebase, { file, target }, args)), before: file.text };
}

/** Judges one file, and with `--apply` removes the dropped tests and runs the whole suite. */
export async function gateFile(args: GateArgs, context: Context): Promise<GateResult> {
  const endAt = context.now().getTime() + ((args.budget ?? defaultBudget) + suiteSeconds) * 1000;
  const codebase = await openCodebase(context, args.testfile);
  // Read first, so that a malformed config stops the call before anything is removed.
  const command = args.apply ? await testCommand(context, codebase.root) : null;

  const { text, before, ...ruling } =
    (await gateByCommand(context, codebase, args, args)) ?? (await gateByRunner(context, codebase, args));
  const file = { path: ruling.testFile, text: before };
  const apply = args.apply && ruling.complete;
  const { applied, changes } = await change(codebase, { command: "gate", apply }, () => {
    const original = readOriginal(codebase.root, file.path);
    if (original.text !== file.text)
      throw new Problem(`${file.path} changed while the gate ran. Nothing was written.`, "Run it again.");
    return { changes: [rewrite(original, text)] };
  });
  const timeLeft = Math.max(10_000, endAt - context.now().getTime());
  const suite =
    applied && !args["no-suite"] ? await runWholeSuite(context, command, { codebase, file }, timeLeft) : null;
  const result = { ...ruling, applied, changes, suite };
  if (result.complete) saveRuling(codebase, result, context.now());
  return result;
}
