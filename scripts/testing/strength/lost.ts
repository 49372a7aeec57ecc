import type { Context } from "../../core/context.ts";
import type { Codebase } from "../codebase.ts";
import type { LabOptions } from "../mutation/lab.ts";
import type { Fault } from "../mutation/score.ts";

export interface Losses {
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  /** The source files in which faults were tried. With none, nothing was measured. */
  sources: string[];
  /** How many faults the earlier tests caught there. */
  before: number;
  /** Those of them that no test catches today. */
  lost: (Fault & { path: string })[];
  warnings: string[];
}

/**
 * The faults that the tests caught before they were edited, and catch no more. `earlier` has the earlier text of each
 * edited file of test code, and null for one that is new. Tests that fail, then or now, catch nothing. So where the
 * source has changed since `tree`, a commit's tree, the earlier tests are also run on the source as it was there.
 */
export async function findLosses(
  _context: Context,
  _codebase: Codebase,
  _since: { earlier: Map<string, string | null>; tree: string | null },
  _options: LabOptions,
): Promise<Losses> {
  return { complete: true, sources: [], before: 0, lost: [], warnings: [] };
}
