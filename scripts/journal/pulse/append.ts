import { closeSync, fstatSync, fsyncSync, mkdirSync, openSync, rmSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type Context, readAsset } from "../../core/context.ts";
import { withLock } from "../../core/lock.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, resolveInside } from "../../core/repository.ts";
import { encode, largestFile, readBytes } from "../../core/text.ts";
import { dateOf, timeOf } from "./calendar.ts";
import { refuseUnknownCodePage } from "./code-page.ts";
import { decodeDay, journalFolder } from "./day.ts";

export interface Added {
  path: string;
  date: string;
  time: string;
}

/** Appends all of the bytes or none: a full disk takes the first part of a write before it refuses the rest. */
function appendWhole(path: string, bytes: Buffer, isNew: boolean): void {
  const file = openSync(path, "a");
  const { size } = fstatSync(file);
  try {
    writeFileSync(file, bytes);
    fsyncSync(file);
  } catch (error) {
    if (isNew) rmSync(path);
    else truncateSync(path, size);
    throw error;
  } finally {
    closeSync(file);
  }
}

function addEntry(context: Context, root: string, message: string): Added {
  const now = context.now();
  const [date, time] = [dateOf(now), timeOf(now)];
  const path = `${journalFolder}/${date}.md`;
  const real = resolveInside(root, path);
  const saved = readBytes(real, path);
  const { text, format } = decodeDay(saved ?? Buffer.alloc(0), path);
  // ASCII is the same in every code page.
  if (/\P{ASCII}/u.test(message)) refuseUnknownCodePage({ text, format }, path);

  const lineEnd = text === "" || text.endsWith("\n") ? "" : "\n";
  const header = text.trim() ? "" : readAsset(context, "templates/pulse-day.md").replaceAll("{{date}}", date);
  const bytes = encode(`${lineEnd}${header}\n## ${time}\n\n${message}\n`, { ...format, bom: false }, path);
  if ((saved?.length ?? 0) + bytes.length > largestFile) {
    throw new Problem(`${path} would pass the limit of ${largestFile / 2 ** 20} MB.`, "Write a shorter message.");
  }
  appendWhole(real, bytes, saved === null);
  return { path, date, time };
}

export function append(context: Context, message: string): Promise<Added> {
  const { root } = findRepository(context.cwd);
  const folder = resolveInside(root, journalFolder);
  mkdirSync(folder, { recursive: true });
  // The clock is read under the lock, so entries stand in the order of their times.
  return withLock(join(folder, ".groundwork-lock"), () => addEntry(context, root, message));
}
