import { count, firstOf } from "../../core/words.ts";
import { outOfTime, renderFaults, share } from "./faults.ts";
import type { Measurement } from "./measure.ts";

export const asideFrom = (dismissed: number): string =>
  dismissed > 0 ? ` That leaves out ${count(dismissed, "dismissed fault")}.` : "";

export function renderMeasurement(
  { target, complete, total, caught, dismissed, testFiles, survivors, warnings }: Measurement,
  room: number,
): string[] {
  if (!complete) return [outOfTime];
  if (total === 0)
    return [`No fault can be put into ${target} here, so there is nothing to measure.${asideFrom(dismissed)}`];
  const figures =
    testFiles.length === 0
      ? `No test runs ${target}, so ${share(caught, total)} faults are caught.`
      : `Today's tests catch ${share(caught, total)} faults in ${target}, from ${count(testFiles.length, "test file")}.`;
  return [
    figures + asideFrom(dismissed),
    ...firstOf(warnings, 5),
    ...(survivors.length > 0 ? ["Faults that they miss, by line:", ...renderFaults(survivors, room)] : []),
  ];
}
