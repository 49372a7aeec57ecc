import { createHash } from "node:crypto";
import { readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { readRecord, writeRecord } from "../../core/records.ts";

const notes = z.record(z.string(), z.unknown());
const pageSchema = z.object({ fingerprint: z.string(), lasting: notes, interim: notes });

/** Saved results for one test file and one target. */
export interface Page {
  /** Holds for as long as the code is the same. */
  lasting: Record<string, unknown>;
  /** Only lets a call that ran out of time go on where it stopped. */
  interim: Record<string, unknown>;
}

export interface Notebook {
  /** An empty page unless one was saved with this fingerprint. */
  page(name: string, fingerprint: string): Page;
  save(isFinished: boolean): void;
}

/** Results also depend on what no fingerprint sees, such as a database. */
const keptForMs = 24 * 60 * 60_000;

export const digest = (...parts: string[]): string =>
  createHash("sha256").update(parts.join("\0")).digest("hex").slice(0, 24);

export function openNotebook(folder: string, now: Date, startOver: boolean): Notebook {
  const pages = new Map<string, z.infer<typeof pageSchema>>();
  const isOld = (path: string): boolean =>
    now.getTime() - (statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) > keptForMs;
  const read = (path: string): z.infer<typeof pageSchema> | null => {
    try {
      return startOver || isOld(path) ? null : readRecord(path, pageSchema);
    } catch {
      return null;
    }
  };
  return {
    page(name, fingerprint) {
      const path = join(folder, `${digest(name)}.json`);
      const saved = pages.get(path) ?? read(path);
      const page = saved?.fingerprint === fingerprint ? saved : { fingerprint, lasting: {}, interim: {} };
      pages.set(path, page);
      return page;
    },
    save(isFinished) {
      try {
        for (const [path, page] of pages) writeRecord(path, isFinished ? { ...page, interim: {} } : page);
        for (const path of readdirSync(folder).map((name) => join(folder, name))) if (isOld(path)) rmSync(path);
      } catch (error) {
        // A finished run has its answer, even in a read-only checkout. One that must resume cannot do without.
        if (!isFinished && pages.size > 0) throw error;
      }
    },
  };
}
