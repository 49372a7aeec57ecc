import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { count, firstOf } from "../../core/words.ts";
import { openCodebase, openFile, openTarget } from "../codebase.ts";
import { type Applied, applier } from "../gate/apply.ts";
import { renderSuite, renderTests, tallyOf } from "../gate/report.ts";
import { findSpares, type Spare } from "../hygiene/spare.ts";
import { outOfTime } from "../mutation/faults.ts";
import { noteBaseline } from "./baseline.ts";
import type { pruneSyntax } from "./commands.ts";
import { type Pruning, prune } from "./prune.ts";

interface PruneResult extends Pruning, Applied {
  /** Fixtures, helpers and mocks for the model to remove or merge. */
  spares: Spare[];
}

export async function run(args: Args<typeof pruneSyntax>, context: Context): Promise<PruneResult> {
  const codebase = await openCodebase(context, args.testfile);
  const file = openFile(codebase, context, args.testfile);
  const target = args.target === undefined ? undefined : openTarget(codebase, context, args.target);
  const apply = await applier(context, codebase, "prune", args);
  const { text, ...pruning } = await prune(context, codebase, { file, target }, args);
  await noteBaseline(context, codebase, file.path);
  const applied = await apply(file, text, pruning.complete);
  // A fixture may have served only the tests that have just gone.
  const after = applied.applied ? await openCodebase(context, args.testfile) : codebase;
  const spares = pruning.complete ? await findSpares(after, applied.applied ? { ...file, text } : file) : [];
  return { ...pruning, ...applied, spares };
}

const renderSpare = ({ kind, what, name, places }: Spare): string =>
  `  ${kind} ${what} ${name}: ${firstOf(
    places.map(({ path, line }) => `${path}:${line}`),
    4,
  ).join(", ")}`;

export function render({
  testFile,
  complete,
  sources,
  tests,
  warnings,
  spares,
  changes,
  applied,
  suite,
}: PruneResult): string {
  if (!complete) return `${outOfTime} Nothing was removed.`;
  const going = count(tests.filter(({ verdict, stays }) => verdict === "redundant" && !stays).length, "test");
  const outcome =
    changes.length === 0
      ? "No test can go."
      : applied
        ? `Removed ${going}. \`undo\` takes this back.`
        : `--apply would remove ${going}.`;
  const hollow = tests.some(({ verdict }) => verdict === "hollow") ? ["Hollow tests stay, to be strengthened."] : [];
  return [
    [
      `${count(tests.length, "test")} in ${testFile}: ${tallyOf(tests)}`,
      `Faults were tried in: ${firstOf(sources, 8).join(", ") || "no file"}`,
      outcome,
      ...hollow,
      ...(suite ? renderSuite(suite) : []),
    ],
    firstOf(warnings, 4),
    spares.length > 0 ? ["Set-up to remove or merge:", ...firstOf(spares.map(renderSpare), 12)] : [],
    renderTests(tests),
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
