import { createHash } from "node:crypto";

/**
 * What tells generated text from an edit. It is stored beside the text, so it travels with a clone. Blank lines and
 * spaces at the end of a line do not count, because editors and formatters change them unasked.
 */
export function fingerprint(text: string): string {
  const lines = text.split("\n").flatMap((line) => line.trimEnd() || []);
  return createHash("sha256").update(lines.join("\n")).digest("hex").slice(0, 8);
}
