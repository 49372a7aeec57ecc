// The helper alone decides that a piece is done, by measuring it.
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { clip, count } from "../../../core/words.ts";
import type { Codebase } from "../../codebase.ts";
import { readDismissed } from "../../mutation/dismissed.ts";
import { measure } from "../../mutation/measure.ts";
import { digest } from "../../mutation/notebook.ts";
import { type Aside, reasonFor } from "../aside.ts";
import type { Ledger, Measured } from "./ledger.ts";
import type { Piece } from "./pieces.ts";

/** `recheck` was done, by tests that have changed since. */
export type State = "open" | "claimed" | "recheck" | "done" | "set aside";

export const digestOf = ({ texts }: Codebase, path: string): string => digest(texts.get(path) ?? "");

const evidenceOf = (codebase: Codebase, source: string, testFiles: string[]): string =>
  digest(...testFiles.map((path) => digestOf(codebase, path)), ...readDismissed(codebase.root, source).keys());

export const remaining = ({ problem, total, caught, uncoveredLines }: Measured): number =>
  problem === null ? total - caught + uncoveredLines.length : Number.POSITIVE_INFINITY;

export function whatIsLeft({ problem, total, caught, uncoveredLines }: Measured): string {
  const surviving = total - caught;
  if (problem !== null) return `it cannot be measured: ${problem}`;
  const lines =
    uncoveredLines.length > 0
      ? [`no test runs ${uncoveredLines.length === 1 ? "line" : "lines"} ${clip(uncoveredLines.join(", "), 60)}`]
      : [];
  return [...(surviving > 0 ? [count(surviving, "fault survives", "faults survive")] : []), ...lines].join(", and ");
}

/** The last measurement, unless the source has changed since. */
export function lastOf({ measured }: Ledger, { target, source }: Piece): Measured | undefined {
  return measured[target]?.source === source ? measured[target] : undefined;
}

export function stateOf(codebase: Codebase, ledger: Ledger, aside: Aside[], piece: Piece): State {
  if (ledger.batches.some(({ files }) => files.some(({ target }) => target === piece.target))) return "claimed";
  const last = lastOf(ledger, piece);
  if (last && remaining(last) === 0)
    return last.evidence === evidenceOf(codebase, piece.path, last.testFiles) ? "done" : "recheck";
  return (reasonFor(aside, piece) ?? piece.obstacle) ? "set aside" : "open";
}

/** Null when time ran out. A failing test is a finding, and must not stop the rest from being measured. */
export async function measurePiece(
  context: Context,
  codebase: Codebase,
  piece: Piece,
  budget: number,
): Promise<Measured | null> {
  const { path, source, lines } = piece;
  const isInside = (line: number): boolean => piece.target === path || (lines[0] <= line && line <= lines[1]);
  try {
    const file = { path, text: codebase.texts.get(path) ?? "" };
    const found = await measure(context, codebase, file, { budget, "allow-red": true }, ({ line }) => isInside(line));
    if (!found.complete) return null;
    return {
      source,
      testFiles: found.testFiles,
      evidence: evidenceOf(codebase, path, found.testFiles),
      total: found.total,
      caught: found.caught,
      dismissed: found.dismissed,
      uncoveredLines: found.uncoveredLines,
      problem: null,
      warnings: found.warnings,
      stalls: 0,
    };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const problem = clip(`${error.message} ${error.remedy}`, 240);
    return {
      source,
      testFiles: [],
      evidence: "",
      total: 0,
      caught: 0,
      dismissed: 0,
      uncoveredLines: [],
      problem,
      warnings: [],
      stalls: 0,
    };
  }
}
