import { createHash } from "node:crypto";
import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { isRunning } from "../../../core/lock.ts";
import { readRecord, writeRecord } from "../../../core/records.ts";
import { isInside, makeStateFolder, type Repository } from "../../../core/repository.ts";
import type { Suite } from "./packages.ts";

const savedRun = z.object({
  fingerprint: z.string(),
  /** Of the call that ran it, in seconds. */
  budget: z.number(),
  run: z.object({
    folder: z.string(),
    tool: z.string(),
    command: z.string(),
    result: z.enum(["passed", "failed", "broken", "unfinished"]),
    failingTests: z.array(z.string()),
    output: z.string().nullable(),
  }),
  reports: z.array(z.string()),
});
export type SavedRun = z.infer<typeof savedRun>;

/** The runs of a measurement that is not complete yet. */
export interface Progress {
  /** Nothing once the package's source has changed. */
  recall(suite: Suite): SavedRun | undefined;
  save(suite: Suite, run: Omit<SavedRun, "fingerprint">): void;
  newOutputFolder(): string;
  cache: string;
  /** After this, the next call runs afresh. */
  finish(): void;
}

const keyOf = (suite: Suite): string => `${suite.package.manager} ${suite.package.folder.path}`;

function fingerprintOf({ package: { directory, files }, tools: [tool] }: Suite): string {
  const hash = createHash("sha256");
  for (const file of files.filter((name) => tool.source.test(name))) {
    const stat = statSync(join(directory, file), { throwIfNoEntry: false });
    hash.update(`${file}\0${stat?.size}\0${stat?.mtimeMs}\0`);
  }
  return hash.digest("hex");
}

export function openProgress(repository: Repository, fresh: boolean): Progress {
  const folder = join(makeStateFolder(repository), "coverage-runs");
  const record = join(folder, "progress.json");
  const finish = (): void => rmSync(record, { force: true });
  mkdirSync(folder, { recursive: true });
  if (fresh) finish();
  const saved = readRecord(record, z.record(z.string(), savedRun)) ?? {};

  const needed = Object.values(saved).flatMap(({ reports }) => reports);
  for (const name of readdirSync(folder).filter((each) => /^\d+-/.test(each))) {
    const owner = Number.parseInt(name, 10);
    const isInUse =
      (owner !== process.pid && isRunning(owner)) || needed.some((path) => isInside(join(folder, name), path));
    if (!isInUse) rmSync(join(folder, name), { recursive: true, force: true });
  }
  return {
    recall(suite) {
      const found = saved[keyOf(suite)];
      return found?.reports.every(existsSync) && found.fingerprint === fingerprintOf(suite) ? found : undefined;
    },
    save(suite, run) {
      saved[keyOf(suite)] = { ...run, fingerprint: fingerprintOf(suite) };
      writeRecord(record, saved);
    },
    newOutputFolder: () => mkdtempSync(join(folder, `${process.pid}-`)),
    cache: join(folder, "cache"),
    finish,
  };
}
