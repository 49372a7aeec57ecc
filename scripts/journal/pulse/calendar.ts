import { Problem } from "../../core/problem.ts";

export const twoDigits = (number: number): string => String(number).padStart(2, "0");

/** `YYYY-MM-DD` in local time. */
export function dateOf(moment: Date): string {
  const year = String(moment.getFullYear()).padStart(4, "0");
  return `${year}-${twoDigits(moment.getMonth() + 1)}-${twoDigits(moment.getDate())}`;
}

/** `HH:MM` in local time. */
export const timeOf = (moment: Date): string => `${twoDigits(moment.getHours())}:${twoDigits(moment.getMinutes())}`;

function daysBack(since: string): number | undefined {
  if (since === "today") return 0;
  if (since === "yesterday") return 1;
  const [, amount, unit] = /^(\d{1,4}) ?(d|days?|w|weeks?)$/.exec(since) ?? [];
  return unit === undefined ? undefined : Number(amount) * (unit.startsWith("w") ? 7 : 1);
}

/** The first day that `--since` covers. It counts calendar days, so a change of the clocks cannot shift it. */
export function firstDay(since: string, now: Date): string {
  const word = since.trim().toLowerCase();
  const back = daysBack(word);
  if (back !== undefined) return dateOf(new Date(now.getFullYear(), now.getMonth(), now.getDate() - back, 12));
  if (/^\d{4}-\d\d-\d\d$/.test(word) && dateOf(new Date(`${word}T12:00`)) === word) return word;
  throw new Problem(`--since cannot be "${since}".`, "Give a date such as 2026-03-01, or today, yesterday, 7d or 2w.");
}
