import { resolve } from "node:path";
import type { Context } from "../core/context.ts";
import { Problem } from "../core/problem.ts";
import { decode, readBytes } from "../core/text.ts";

export function textOf(bytes: Uint8Array, name: string): string {
  const { text, format } = decode(bytes, name);
  // A file does not say which code page it is in.
  if (format.encoding === "latin1") throw new Problem(`${name} is not in UTF-8.`, "Save it as UTF-8, then try again.");
  return text.replaceAll("\r", "\n");
}

/** The model's answer, from a file or else from stdin. */
export async function readInput(context: Context, from: string | undefined): Promise<string> {
  const name = from ?? "stdin";
  const bytes = from === undefined ? await context.stdin() : readBytes(resolve(context.cwd, from), from);
  if (!bytes) throw new Problem(`${name} does not exist.`, "Check the path.");
  return textOf(bytes, name);
}
