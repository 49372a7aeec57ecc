import type { Context } from "../core/context.ts";
import { runGit } from "../core/git.ts";

/** How many commits changed each file in the last year. It is empty where git has no history to give. */
export async function churnOf(context: Context, root: string): Promise<Map<string, number>> {
  const since = new Date(context.now().getTime() - 365 * 24 * 3600_000).toISOString();
  const flags = ["-z", "--format=", "--name-only", "--no-renames", "--no-merges", "--no-show-signature"];
  const { stdout } = await runGit(context, root, ["log", ...flags, "--max-count=2000", `--since=${since}`]);
  const churn = new Map<string, number>();
  for (const path of stdout.toString().split("\0")) churn.set(path, (churn.get(path) ?? 0) + 1);
  return churn;
}

/** A factor for a ranking that grows slowly with a count, so that no one count decides the order. */
export const boost = (amount: number): number => 1 + Math.log2(1 + amount) / 2;
