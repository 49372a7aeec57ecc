import type { Ratio } from "../read/coverage.ts";
import type { Risk } from "../result.ts";
import { share } from "./percent.ts";

interface Judged {
  risk: Risk;
  belowTarget: boolean;
}

/** Files below their target come first, the highest target first, then the least covered. Excluded files come last. */
export function worstFirst<File extends Judged>(files: File[], ratioOf: (file: File) => Ratio | null): File[] {
  const rank = ({ belowTarget, risk }: File): number => (risk.target === null ? 1 : belowTarget ? -risk.target : 0);
  const covered = (file: File): number => share(ratioOf(file)) ?? 101;
  return files.toSorted((one, other) => rank(one) - rank(other) || covered(one) - covered(other));
}
