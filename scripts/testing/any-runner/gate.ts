import type { Context } from "../../core/context.ts";
import type { Codebase } from "../codebase.ts";
import type { GateOptions, Ruling } from "../gate/gate.ts";

/**
 * Judges a file that none of our runners takes, by the command in the config. `typed` are the paths as the user gave
 * them. Null when one of our runners takes the file.
 */
export async function gateByCommand(
  _context: Context,
  _codebase: Codebase,
  _typed: { testfile: string; target: string | undefined },
  _options: GateOptions,
): Promise<(Ruling & { before: string; text: string | null }) | null> {
  return null;
}
