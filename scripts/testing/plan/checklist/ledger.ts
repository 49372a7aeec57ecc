// The checklist on disk. There is one for a repository, so that folders which overlap share their claims.
import { join } from "node:path";
import { z } from "zod";
import { withLock } from "../../../core/lock.ts";
import { readRecord, writeRecord } from "../../../core/records.ts";
import { makeStateFolder, stateFolder } from "../../../core/repository.ts";
import type { Codebase } from "../../codebase.ts";

const measured = z.object({
  source: z.string(),
  testFiles: z.array(z.string()),
  /** A digest of those files, and of the faults that were dismissed. */
  evidence: z.string(),
  total: z.number(),
  caught: z.number(),
  dismissed: z.number(),
  uncoveredLines: z.array(z.number()),
  /** Why nothing could be measured. */
  problem: z.string().nullable(),
  warnings: z.array(z.string()),
  /** Batches in a row that got no further. */
  stalls: z.number(),
});

const batch = z.object({
  id: z.string(),
  claimedAt: z.string(),
  files: z.array(
    z.object({
      target: z.string(),
      path: z.string(),
      lines: z.number(),
      testFile: z.string(),
      /** A digest of the test file when the batch was claimed. */
      tests: z.string(),
    }),
  ),
});

const schema = z.object({
  version: z.literal(1),
  /** Batches given out so far. */
  issued: z.number(),
  batches: z.array(batch),
  /** By target. */
  measured: z.record(z.string(), measured),
});

export type Measured = z.infer<typeof measured>;
export type Batch = z.infer<typeof batch>;
export type Ledger = z.infer<typeof schema>;

const pathOf = (codebase: Codebase): string => join(stateFolder(codebase), "checklist.json");

export const readLedger = (codebase: Codebase): Ledger =>
  readRecord(pathOf(codebase), schema) ?? { version: 1, issued: 0, batches: [], measured: {} };

/** Reads, edits and saves the checklist while no other call can. */
export function editLedger<Result>(
  codebase: Codebase,
  edit: (ledger: Ledger) => Result | Promise<Result>,
): Promise<Result> {
  return withLock(join(makeStateFolder(codebase), "checklist.lock"), async () => {
    const ledger = readLedger(codebase);
    const result = await edit(ledger);
    writeRecord(pathOf(codebase), ledger);
    return result;
  });
}
