import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { gateByCommand } from "../any-runner/gate.ts";
import type { gateSyntax } from "../arguments.ts";
import { type Codebase, openCodebase, openFile, openTarget } from "../codebase.ts";
import { languageOf } from "../languages/languages.ts";
import { type Applied, applier } from "./apply.ts";
import { gate, type Ruling } from "./gate.ts";
import { saveRuling } from "./rulings.ts";

export interface GateResult extends Ruling, Applied {}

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
  const codebase = await openCodebase(context, args.testfile);
  const apply = await applier(context, codebase, "gate", args);

  const { text, before, ...ruling } =
    (await gateByCommand(context, codebase, args, args)) ?? (await gateByRunner(context, codebase, args));
  const result = { ...ruling, ...(await apply({ path: ruling.testFile, text: before }, text, ruling.complete)) };
  if (result.complete) saveRuling(codebase, result, context.now());
  return result;
}
