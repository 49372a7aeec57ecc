import { createHash } from "node:crypto";
import type { FunctionSpan } from "../../../syntax/functions.ts";
import { functionAt, type Sources } from "./sources.ts";

export const acceptedPath = ".groundwork/accepted-gaps.yaml";

/** Lines that need no test. They are known by their code and their function, so they may move but not change. */
export interface Acceptance {
  path: string;
  function: string | null;
  reason: string;
  /** The first line, for people. */
  code: string;
  /** How many lines that are not blank, and their hash. */
  lines: number;
  hash: string;
  /** Which one of how many, where its function has the same lines more than once. */
  occurrence: number;
  occurrences: number;
}

export interface Place {
  line: number;
  lastLine: number;
}

/** The lines that are not blank, without their spacing. */
export function codeOf(lines: string[]): { line: number; text: string }[] {
  return lines.map((text, at) => ({ line: at + 1, text: text.replace(/\s+/g, "") })).filter(({ text }) => text !== "");
}

export function hashOf(code: { text: string }[]): string {
  return createHash("sha256")
    .update(code.map(({ text }) => text).join("\n"))
    .digest("hex")
    .slice(0, 12);
}

/** Every place in a file that has this code in this function. */
export function placesOf(
  wanted: Pick<Acceptance, "function" | "lines" | "hash">,
  lines: string[],
  spans: FunctionSpan[],
): Place[] {
  const code = codeOf(lines);
  return code.flatMap(({ line }, at) => {
    if ((functionAt(spans, line)?.name ?? null) !== wanted.function) return [];
    const window = code.slice(at, at + wanted.lines);
    return hashOf(window) === wanted.hash ? [{ line, lastLine: window.at(-1)?.line ?? line }] : [];
  });
}

export async function placeOf(acceptance: Acceptance, sources: Sources): Promise<Place | undefined> {
  const places = placesOf(acceptance, sources.lines(acceptance.path), await sources.functions(acceptance.path));
  // With a twin more or less, the count could point at lines that nobody accepted.
  return places.length === acceptance.occurrences ? places[acceptance.occurrence - 1] : undefined;
}
