import { existsSync, readdirSync } from "node:fs";
import { mostCharacters } from "../../core/cli/run.ts";
import type { Context } from "../../core/context.ts";
import { asProblem } from "../../core/problem.ts";
import { findRepository, resolveInside } from "../../core/repository.ts";
import { readBytes } from "../../core/text.ts";
import { clip, count, firstOf } from "../../core/words.ts";
import { firstDay } from "./calendar.ts";
import { refuseUnknownCodePage } from "./code-page.ts";
import { decodeDay, type Entry, journalFolder, parseDay } from "./day.ts";

export interface Shown {
  /** The first day that was read, or null when all were. */
  since: string | null;
  grep: string | null;
  /** Oldest first. */
  entries: Entry[];
  /** One bad file does not hide the other days. */
  unreadable: { path: string; message: string }[];
}

const folded = (text: string): string => text.normalize().toLowerCase();

function savedDays(root: string): string[] {
  const folder = resolveInside(root, journalFolder);
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names.flatMap((name) => /^(\d{4}-\d\d-\d\d)\.md$/.exec(name)?.[1] ?? []).sort();
}

export function show(context: Context, since: string | undefined, grep: string | undefined): Shown {
  const { root } = findRepository(context.cwd);
  const first = since === undefined ? null : firstDay(since, context.now());
  const wanted = folded(grep ?? "");
  const unreadable: Shown["unreadable"] = [];
  const readDay = (date: string): Entry[] => {
    const path = `${journalFolder}/${date}.md`;
    try {
      const bytes = readBytes(resolveInside(root, path), path);
      const day = decodeDay(bytes ?? Buffer.alloc(0), path);
      refuseUnknownCodePage(day, path);
      return parseDay(date, day.text);
    } catch (error) {
      unreadable.push({ path, message: asProblem(error).message });
      return [];
    }
  };
  const entries = savedDays(root)
    .filter((date) => date >= (first ?? ""))
    .flatMap(readDay)
    .filter(({ title, message }) => folded(`${title ?? ""}\n${message}`).includes(wanted));
  return { since: first, grep: grep ?? null, entries, unreadable };
}

function renderEntry({ date, time, title, message }: Entry): string {
  const heading = [date, time, title].filter(Boolean).join(" ");
  return message ? `${heading}\n${message.replace(/^(?=.)/gm, "  ")}` : heading;
}

/** As many of the newest entries as fit, oldest first. The very newest is cut short rather than left out. */
function newestThatFit(entries: Entry[], room: number): string[] {
  const kept: string[] = [];
  let left = room;
  for (const entry of entries.toReversed()) {
    const text = renderEntry(entry);
    if (text.length > left) {
      if (kept.length > 0) break;
      return [`${text.slice(0, left).replace(/[\ud800-\udbff]$/, "")}\n… the rest of this entry is in --json.`];
    }
    kept.unshift(text);
    left -= text.length + 1;
  }
  return kept;
}

export function renderShown({ since, grep, entries, unreadable }: Shown): string {
  const warnings = firstOf(
    unreadable.map(({ message }) => `Not read: ${clip(message, 200)}`),
    5,
  );
  if (entries.length === 0) {
    const filters = `${since ? ` since ${since}` : ""}${grep ? ` with "${clip(grep, 80)}"` : ""}`;
    return [...warnings, `No entries in ${journalFolder}${filters}.`].join("\n");
  }
  const roomForNotes = 200;
  const kept = newestThatFit(entries, mostCharacters - roomForNotes - warnings.join("\n").length);
  const older = count(entries.length - kept.length, "older entry", "older entries");
  const note = kept.length < entries.length ? [`… ${older} left out. Narrow with --grep, or use --json.`] : [];
  return [...warnings, ...note, ...kept].join("\n");
}
