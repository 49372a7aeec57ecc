import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readRecord, writeRecord } from "../../core/records.ts";
import { type Repository, stateFolder } from "../../core/repository.ts";
import { digest } from "../mutation/notebook.ts";
import type { GateResult } from "./file.ts";

export interface SavedRuling extends GateResult {
  /** In ISO form. */
  judgedAt: string;
}

const schema = z.looseObject({ version: z.literal(1), judgedAt: z.string(), testFile: z.string(), target: z.string() });
const folderOf = (repository: Repository): string => join(stateFolder(repository), "rulings");

export function saveRuling(repository: Repository, result: GateResult, now: Date): void {
  const path = join(folderOf(repository), `${digest(result.testFile, result.target)}.json`);
  try {
    writeRecord(path, { version: 1, judgedAt: now.toISOString(), ...result });
  } catch {
    // The gate has its answer, even in a read-only checkout.
  }
}

/** The last complete result for each test file and target, oldest first. */
export function latestRulings(repository: Repository): SavedRuling[] {
  const folder = folderOf(repository);
  const names = existsSync(folder) ? readdirSync(folder).filter((name) => name.endsWith(".json")) : [];
  const saved = names.flatMap((name) => readRecord(join(folder, name), schema) ?? []) as unknown as SavedRuling[];
  return saved.sort((one, other) => one.judgedAt.localeCompare(other.judgedAt));
}
