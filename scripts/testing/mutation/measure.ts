import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import type { Codebase } from "../codebase.ts";
import type { Mutant, SourceFile } from "../languages/language.ts";
import { runExistingTests } from "./existing.ts";
import { type LabOptions, OutOfTime, withLab } from "./lab.ts";
import { addSuites, type Fault, newTally, scored, survivorsOf } from "./score.ts";

/** How well today's tests catch the faults in one source file. */
export interface Measurement {
  target: string;
  /** False when time ran out. `caught` is then a floor, and no survivor is known yet. */
  complete: boolean;
  total: number;
  caught: number;
  /** Of those caught, the ones that only made a test hang. */
  timedOut: number;
  survivors: Fault[];
  testFiles: string[];
  warnings: string[];
}

export interface MeasureOptions extends LabOptions {
  "allow-red": boolean;
}

export function measure(
  context: Context,
  codebase: Codebase,
  target: SourceFile,
  options: MeasureOptions,
  isWanted: (mutant: Mutant) => boolean = () => true,
): Promise<Measurement> {
  return withLab(context, codebase, target, options, async (lab) => {
    const mutants = scored(lab).filter(isWanted);
    const tally = newTally();
    const result = { target: target.path, complete: false, testFiles: [] as string[], warnings: [] as string[] };
    try {
      const { suites, warnings } = await runExistingTests(lab, options["allow-red"]);
      result.testFiles = suites.map(({ file }) => file.path);
      const unsound = await addSuites(lab, suites, mutants, tally, ({ probe }) => !tally.caught.has(probe));
      if (unsound[0] && unsound.length === suites.length) {
        throw new Problem(
          `Nothing could be measured: ${unsound[0]}`,
          "Make those tests pass every time, and load the source file itself.",
        );
      }
      if (mutants.length > 2 && tally.timedOut.size === mutants.length) {
        throw new Problem(
          "Every fault made the tests time out, which measures nothing.",
          "Run it again when the machine is less busy.",
        );
      }
      Object.assign(result, { complete: true, warnings: [...warnings, ...unsound] });
    } catch (error) {
      if (!(error instanceof OutOfTime)) throw error;
    }
    const survivors = result.complete ? survivorsOf(mutants, tally) : [];
    return { ...result, total: mutants.length, caught: tally.caught.size, timedOut: tally.timedOut.size, survivors };
  });
}
