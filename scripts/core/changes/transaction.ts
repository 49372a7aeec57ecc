import { chmodSync, chownSync, existsSync, mkdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { z } from "zod";
import { errorCode, Problem } from "../problem.ts";
import { readRecord, writeDurably, writeRecord } from "../records.ts";
import { ancestors, fromRoot, type Repository, resolveInside, stateFolder } from "../repository.ts";
import { readBytes } from "../text.ts";
import { type Change, sameBytes } from "./plan.ts";

const content = z.base64().nullable();
const recordSchema = z.object({
  version: z.literal(1),
  command: z.string(),
  files: z.array(z.object({ path: z.string(), before: content, after: content, mode: z.number().nullable() })),
  /** Folders that the apply made, deepest first. */
  folders: z.array(z.string()),
});

/** One apply. It is saved as `pending.json` before the first write, and becomes `undo.json` after the last. */
export type ApplyRecord = z.infer<typeof recordSchema>;

const pendingPath = (repository: Repository): string => join(stateFolder(repository), "pending.json");
const undoPath = (repository: Repository): string => join(stateFolder(repository), "undo.json");
const besideFile = (path: string): string => join(dirname(path), `.${basename(path)}.groundwork-tmp`);
const unpack = (packed: string | null): Buffer | null => (packed === null ? null : Buffer.from(packed, "base64"));

/** A file that is there keeps its owner and today's mode. `savedMode` is for one that is being brought back. */
function replaceWith(draft: string, path: string, bytes: Buffer, savedMode: number | null): void {
  const current = statSync(path, { throwIfNoEntry: false });
  const mode = current ? current.mode & 0o7777 : savedMode;
  try {
    rmSync(draft, { force: true });
    writeDurably(draft, bytes, "wx", mode ?? undefined);
    if (current && process.getuid?.() === 0) chownSync(draft, current.uid, current.gid);
    if (mode !== null) chmodSync(draft, mode);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
}

function put(repository: Repository, file: string, bytes: Buffer | null, mode: number | null): void {
  const path = resolveInside(repository.root, file);
  if (bytes === null) {
    rmSync(path, { force: true });
    return;
  }
  mkdirSync(dirname(path), { recursive: true });
  // A draft in the state folder leaves nothing in the work tree after a kill, but a rename cannot cross mounts.
  try {
    replaceWith(join(stateFolder(repository), "draft"), path, bytes, mode);
  } catch (error) {
    if (errorCode(error) !== "EXDEV") throw error;
    replaceWith(besideFile(path), path, bytes, mode);
  }
}

function holds({ root }: Repository, path: string, packed: string | null): boolean {
  return sameBytes(readBytes(resolveInside(root, path), path), unpack(packed));
}

/** Puts back each file that still holds what the apply wrote. One that was edited since is the user's, and stays. */
function rollBack(repository: Repository, { files, folders }: ApplyRecord): void {
  for (const { path, before, after, mode } of files) {
    const draft = besideFile(resolveInside(repository.root, path));
    if (existsSync(draft)) rmSync(draft);
    if (holds(repository, path, after)) put(repository, path, unpack(before), mode);
  }
  for (const folder of folders) {
    try {
      rmdirSync(resolveInside(repository.root, folder));
    } catch {
      // It holds something of the user's by now, or was never made.
    }
  }
  rmSync(pendingPath(repository));
}

export function wasInterrupted(repository: Repository): boolean {
  return existsSync(pendingPath(repository));
}

/** Rolls back an apply that was killed, or finishes an undo that was. Returns what it found. */
export function recover(repository: Repository): ApplyRecord | null {
  const pending = readRecord(pendingPath(repository), recordSchema);
  if (pending) rollBack(repository, pending);
  return pending;
}

function describe({ root }: Repository, command: string, changes: Change[]): ApplyRecord {
  const paths = changes.map(({ path }) => resolveInside(root, path));
  const missing = new Set(paths.flatMap((path) => ancestors(dirname(path))).filter((folder) => !existsSync(folder)));
  return {
    version: 1,
    command,
    files: changes.map(({ path, before, after }) => ({
      path,
      before: before?.toString("base64") ?? null,
      after: after?.toString("base64") ?? null,
      mode: before && existsSync(join(root, path)) ? statSync(join(root, path)).mode & 0o7777 : null,
    })),
    folders: [...missing].sort((one, other) => other.length - one.length).map((folder) => fromRoot(root, folder)),
  };
}

/** A folder goes with its last file, as it does in git. */
function removeEmptied({ root }: Repository, { files }: ApplyRecord): void {
  for (const { path } of files.filter(({ after }) => after === null)) {
    try {
      for (let folder = dirname(path); folder !== "."; folder = dirname(folder)) rmdirSync(join(root, folder));
    } catch {
      // It holds something else.
    }
  }
}

/** Writes all of the changes or none. The caller holds the lock. */
export function commit(repository: Repository, command: string, changes: Change[]): void {
  const record = describe(repository, command, changes);
  const stale = record.files.find(({ path, before }) => !holds(repository, path, before));
  if (stale) throw new Problem(`${stale.path} changed while ${command} ran. Nothing was written.`, "Run it again.");
  writeRecord(pendingPath(repository), record);
  try {
    for (const { path, after, mode } of record.files) put(repository, path, unpack(after), mode);
    renameSync(pendingPath(repository), undoPath(repository));
  } catch (error) {
    rollBack(repository, record);
    throw error;
  }
  removeEmptied(repository, record);
}

export function canRevert(repository: Repository): boolean {
  return existsSync(undoPath(repository));
}

/** Takes the last apply back, and returns it. The caller holds the lock. */
export function revert(repository: Repository): ApplyRecord | null {
  const record = readRecord(undoPath(repository), recordSchema);
  if (!record) return null;
  const edited = record.files.filter(
    ({ path, before, after }) => !holds(repository, path, after) && !holds(repository, path, before),
  );
  if (edited.length > 0) {
    throw new Problem(
      `${edited.map(({ path }) => path).join(", ")} changed after ${record.command} ran, so nothing was undone.`,
      "Take those edits back first, or restore what you need by hand.",
    );
  }
  renameSync(undoPath(repository), pendingPath(repository));
  rollBack(repository, record);
  return record;
}
