import { join } from "node:path";
import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { findRepository, makeStateFolder, stateFolder } from "../../core/repository.ts";

const item = z.object({
  number: z.number(),
  /** As `brief` takes it, from the repository's root. */
  target: z.string(),
  path: z.string(),
  /** Those that most need tests: the changed ones, then the public ones, then by their logic. */
  functions: z.array(z.string()),
  isPublic: z.boolean(),
  logic: z.number(),
  untestedLogic: z.number(),
  /** With `--diff`: the changed file that it uses, or null when it changed itself. */
  dependsOn: z.string().nullable(),
  /** Null until the plan is answered. */
  approved: z.boolean().nullable(),
});

const part = z.object({
  /** From the workspace, or "." where there is none. */
  path: z.string(),
  base: z.string().nullable(),
  targets: z.array(item),
  /** Further targets, for which the plan has no room. */
  leftOut: z.array(z.string()),
  untestable: z.array(z.object({ target: z.string(), reason: z.string() })),
  skipped: z.array(z.object({ path: z.string(), reason: z.string() })),
  warnings: z.array(z.string()),
});

const schema = z.object({
  version: z.literal(1),
  madeAt: z.string(),
  repositories: z.array(part),
  criteria: z
    .object({
      document: z.string(),
      clauses: z.array(z.object({ id: z.string(), text: z.string(), line: z.number() })),
    })
    .nullable(),
});

export type Item = z.infer<typeof item>;
export type Part = z.infer<typeof part>;
export type Plan = z.infer<typeof schema>;

export function savePlan(context: Context, plan: Plan): void {
  writeRecord(join(makeStateFolder(findRepository(context.cwd)), "plan.json"), plan);
}

export function lastPlan(context: Context): Plan {
  const plan = readRecord(join(stateFolder(findRepository(context.cwd)), "plan.json"), schema);
  if (plan) return plan;
  throw new Problem("No plan has been made here.", "Run `plan` first, in the same repository or workspace.");
}
