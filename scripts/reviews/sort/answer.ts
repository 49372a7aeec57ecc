import { clip } from "../../core/words.ts";
import { digestOfThread, type Sorting } from "../collect/store.ts";
import type { Thread } from "../model.ts";

const longestSummary = 200;

/** Checks that an answer has each thread once, and nothing else. With any refusal, none of it counts. */
export function readAnswer(
  text: string,
  threads: Thread[],
  categories: string[],
): { sorted: Record<string, Sorting>; refusals: string[] } {
  const sorted = new Map<string, Sorting>();
  const seenOn = new Map<string, number>();
  const refusals: string[] = [];
  for (const [at, line] of text.split("\n").entries()) {
    if (/^\s*(```\w*)?\s*$/.test(line)) continue;
    const refuse = (cause: string): number => refusals.push(`Line ${at + 1}: ${cause}.`);
    const [id = "", typed = "", ...rest] = line.split("|");
    const thread = threads.find((each) => each.id === id.trim());
    const name = typed.replace(/\s+/g, " ").trim().toLowerCase();
    const category = /^(none|no finding)$/.test(name) ? null : categories.find((each) => each.toLowerCase() === name);
    const summary = rest.join("|").replace(/\s+/g, " ").trim();
    if (!thread)
      refuse(
        line.includes("|") ? `there is no thread "${clip(id, 60)}"` : "it is not written as ID | CATEGORY | SUMMARY",
      );
    else if (seenOn.has(thread.id)) refuse(`thread ${thread.id} is repeated from line ${seenOn.get(thread.id)}`);
    else if (category === undefined)
      refuse(`"${clip(typed, 60)}" is no category. Use none, or one of ${categories.join(", ")}`);
    else if (category !== null && (summary === "" || [...summary].length > longestSummary))
      refuse(`thread ${thread.id} needs a summary of up to ${longestSummary} characters`);
    else sorted.set(thread.id, { digest: digestOfThread(thread), category, summary: category === null ? "" : summary });
    if (thread && !seenOn.has(thread.id)) seenOn.set(thread.id, at + 1);
  }
  const missing = threads.filter(({ id }) => !seenOn.has(id)).map(({ id }) => id);
  if (missing.length > 0) refusals.unshift(`Missing: ${missing.join(", ")}.`);
  return { sorted: Object.fromEntries(sorted), refusals };
}
