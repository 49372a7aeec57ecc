import { rmSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { stateFolder } from "../../core/repository.ts";
import { type Snapshot, snapshotSchema, takeSnapshot } from "../brief/snapshot.ts";
import type { Codebase } from "../codebase.ts";
import { digest } from "../mutation/notebook.ts";

const pathOf = (codebase: Codebase, testFile: string): string =>
  join(stateFolder(codebase), "prunes", `${digest(testFile)}.json`);

/** The tests as they were when pruning this file began. */
export const readBaseline = (codebase: Codebase, testFile: string): Snapshot | null =>
  readRecord(pathOf(codebase, testFile), snapshotSchema);

/** A later call keeps the first one's, so that it cannot hide a loss. A commit or a confirmation starts anew. */
export async function noteBaseline(context: Context, codebase: Codebase, testFile: string): Promise<void> {
  const now = await takeSnapshot(context, codebase, testFile);
  const saved = readBaseline(codebase, testFile);
  if (!saved || saved.tree !== now.tree) writeRecord(pathOf(codebase, testFile), now);
}

export const forgetBaseline = (codebase: Codebase, testFile: string): void =>
  rmSync(pathOf(codebase, testFile), { force: true });
