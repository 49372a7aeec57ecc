import { isUtf8 } from "node:buffer";
import { decode, type TextFile } from "../../core/text.ts";
import { twoDigits } from "./calendar.ts";

export const journalFolder = "project/pulse";

export interface Entry {
  date: string;
  /** Null for text above the day's first time. */
  time: string | null;
  title: string | null;
  message: string;
}

/**
 * A day's file. Other programs append to it too, each in its own encoding, so a stray byte must not turn the UTF-8
 * around it into a legacy code page.
 */
export function decodeDay(bytes: Buffer, path: string): Pick<TextFile, "text" | "format"> {
  const file = decode(bytes, path);
  if (file.format.encoding !== "latin1") return file;
  const lines = bytes
    .toString("latin1")
    .split(/\r\n?|\n/)
    .map((line) => Buffer.from(line, "latin1"));
  if (!lines.some((line) => isUtf8(line) && line.some((byte) => byte > 0x7f))) return file;
  return {
    text: lines.map((line) => decode(line, path).text).join("\n"),
    format: { ...file.format, encoding: "utf8" },
  };
}

/** The time and the title of a line such as `## 09:05`, `## 9:05 pm` or `## 09:05 - Standup`. */
function readHeading(line: string): Pick<Entry, "time" | "title"> | null {
  const [, hours, minutes, half, rest = ""] =
    /^##\s+([01]?\d|2[0-3]):([0-5]\d)(?::[0-5]\d)?(?:\s?([ap])m\b)?(?!\d)(.*)$/i.exec(line) ?? [];
  if (hours === undefined) return null;
  const hour = half ? (Number(hours) % 12) + (half.toLowerCase() === "p" ? 12 : 0) : Number(hours);
  return { time: `${twoDigits(hour)}:${minutes}`, title: rest.trim().replace(/^[-–—:|]\s+/, "") || null };
}

export function parseDay(date: string, text: string): Entry[] {
  let entry: Entry = { date, time: null, title: null, message: "" };
  const entries = [entry];
  for (const line of text
    .trimStart()
    .replace(/^# Pulse\b.*/, "")
    .split("\n")) {
    const heading = readHeading(line);
    if (heading) {
      entry = { date, ...heading, message: "" };
      entries.push(entry);
    } else if (entry.message || line.trim()) {
      entry.message += `${line}\n`;
    }
  }
  return entries
    .filter(({ time, message }) => time !== null || message)
    .map((each) => ({ ...each, message: each.message.trimEnd() }));
}
