import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { count, firstOf } from "../../core/words.ts";
import type { mutateSyntax } from "../arguments.ts";
import { openCodebase, openTarget } from "../codebase.ts";
import { outOfTime, renderFaults, share } from "./faults.ts";
import { type Measurement, measure } from "./measure.ts";

export async function run(args: Args<typeof mutateSyntax>, context: Context): Promise<Measurement> {
  const codebase = await openCodebase(context, args.source);
  return measure(context, codebase, openTarget(codebase, context, args.source), args);
}

export function renderMeasurement(
  { target, complete, total, caught, testFiles, survivors, warnings }: Measurement,
  room: number,
): string[] {
  if (!complete) return [outOfTime];
  if (total === 0) return [`No fault can be put into ${target} here, so there is nothing to measure.`];
  return [
    testFiles.length === 0
      ? `No test runs ${target}, so ${share(caught, total)} faults are caught.`
      : `Today's tests catch ${share(caught, total)} faults in ${target}, from ${count(testFiles.length, "test file")}.`,
    ...firstOf(warnings, 5),
    ...(survivors.length > 0 ? ["Faults that they miss, by line:", ...renderFaults(survivors, room)] : []),
  ];
}

export const render = (measurement: Measurement): string => renderMeasurement(measurement, 5500).join("\n");
