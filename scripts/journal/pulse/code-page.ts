import { Problem } from "../../core/problem.ts";
import { encode, type TextFile } from "../../core/text.ts";

/** Western text has few accents in a row, and none that spell a UTF-8 letter. Other scripts are all such runs. */
const notWestern = /[\x80-\xff]{4}|[\xc2-\xc5][\x80-\xbf]|[\xe1-\xef][\x80-\xbf]{2}/;

/** A legacy code page is read as Windows-1252. Where that is plainly wrong, the words would be garbled for good. */
export function refuseUnknownCodePage({ text, format }: Pick<TextFile, "text" | "format">, name: string): void {
  if (format.encoding === "latin1" && notWestern.test(encode(text, format, name).toString("latin1"))) {
    throw new Problem(`${name} is in an unknown code page, or mixes two encodings.`, "Save or send it as UTF-8.");
  }
}
