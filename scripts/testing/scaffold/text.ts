// Text from a specification, as it may stand in source code.
import { createHash } from "node:crypto";
import type { Spec } from "./specs.ts";

/** What could end a line, or reorder it on the screen. Compilers refuse some of these. */
const unprintable = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}\p{Bidi_Control}\ufeff]/gu;

export const hex = (letter: string, digits: number): string => letter.charCodeAt(0).toString(16).padStart(digits, "0");

/** A string literal. `spell` gives the language's escape for a character that cannot stand as it is. */
export function literal(text: string, spell = (letter: string): string => `\\u${hex(letter, 4)}`, quote = '"'): string {
  const body = text
    .replace(/\p{Cs}/gu, "\ufffd")
    .replace(/[\\"']/g, (mark) => (mark === "\\" || mark === quote ? `\\${mark}` : mark))
    .replace(unprintable, (letter) => ({ "\n": "\\n", "\r": "\\r", "\t": "\\t" })[letter] ?? spell(letter));
  return `${quote}${body}${quote}`;
}

/** Tools look for these anywhere in a JavaScript file, in strings too. It matches the character that makes them live. */
export const directive = /@(?=(vitest|jest|ts|module)-|jsx)|(?<=source(Mapping)?URL)=|(?<=import\.meta)\.(?=vitest)/g;

/** The line above a todo, without the comment's own mark. Java reads `\u` even there. */
export function provenance({ id, priority, source }: Spec): string {
  const inert = source
    .replace(unprintable, " ")
    .replace(/\\+(?=u)/g, "$& ")
    .replace(directive, " $& ")
    .trim();
  return [`spec ${id}`, priority && `priority ${priority}`, inert && `source: ${inert}`].filter(Boolean).join(", ");
}

export const idsIn = (text: string): string[] =>
  [...text.matchAll(/^[ \t]*(?:\/\/|#) spec ([0-9a-f]{8})\b/gm)].map(([, id = ""]) => id);

/** The words of a text that any language takes in a name. */
export function asciiWords(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}|['’]/gu, "");
  return (plain.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z\d]+/g) ?? [])
    .slice(0, 16)
    .map((word) => word.toLowerCase().slice(0, 30));
}

export const pascalCase = (words: string[]): string =>
  words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");

/** Subjects with no word in ASCII still get a name each. */
export const className = (subject: string): string =>
  pascalCase(asciiWords(subject)) || createHash("sha256").update(subject).digest("hex").slice(0, 6);
