import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { holdsTests, openFile, relatedTests } from "../codebase.ts";
import { whyNotRun } from "../mutation/suite.ts";
import { isFailure } from "../runners/protocol.ts";
import { addSuite } from "./checks.ts";
import type { baselineSyntax } from "./commands.ts";
import { frameOf } from "./frame.ts";
import { sourcesChangedAfter, takeMoment } from "./moment.ts";
import { allPass, focusIn, hold, readSheets, runSheets } from "./runs.ts";
import { noFindings, type StepResult, takeStep } from "./step.ts";
import { type Held, labelOf } from "./work.ts";

export { failed, render } from "./step.ts";

const mostFiles = 10;

export function run(args: Args<typeof baselineSyntax>, context: Context): Promise<StepResult> {
  return takeStep(context, "baseline", async (desk, work) => {
    const { codebase } = desk;
    const found = noFindings();
    const refuse = (about: string | null, cause: string): unknown => found.refusals.push({ about, cause });
    const paths: string[] = [];
    for (const file of args.file.map((typed) => openFile(codebase, context, typed))) {
      const tests = holdsTests(codebase, file.path) ? [file] : await relatedTests(codebase, file);
      if (tests.length === 0) refuse(file.path, "no test loads it. First write tests that pin what it does today");
      if (tests.length > mostFiles)
        found.notes.push(`Of the ${tests.length} test files that load ${file.path}, the closest ${mostFiles} ran.`);
      paths.push(...tests.slice(0, mostFiles).map(({ path }) => path));
    }
    for (const path of await sourcesChangedAfter(context, codebase, work.start))
      refuse(path, "it has changed since the start, and a baseline comes first. Set that change aside");
    if (found.refusals.length > 0) return found;

    const held: Held[] = [];
    const failedBefore: string[] = [];
    for (const sheet of await runSheets(desk, await readSheets(desk, work, paths), args.budget, found.notes)) {
      found.refusals.push(...focusIn(sheet));
      if (sheet.run.state !== "finished") refuse(sheet.path, `it does not run: ${whyNotRun(sheet.run)}`);
      for (const [test, rows] of sheet.rows) {
        if (test && allPass(rows)) held.push(hold(sheet, test, sheet.existing.has(test) ? "existing" : "never red"));
        for (const { name, message } of rows.filter(isFailure)) {
          failedBefore.push(labelOf(sheet.path, [name]));
          if (!args["allow-red"]) refuse(labelOf(sheet.path, [name]), `it fails before any change: ${message}`);
        }
      }
    }
    if (held.length === 0 && found.refusals.length === 0) refuse(null, "no test ran and passed");
    await addSuite(desk, held, found, args);
    if (found.refusals.length > 0) return found;
    Object.assign(work, { held, failedBefore, ...frameOf(codebase, held), last: await takeMoment(context, codebase) });
    return { ...found, tests: held.map(({ file, path }) => ({ test: labelOf(file, path), result: "passes" })) };
  });
}
