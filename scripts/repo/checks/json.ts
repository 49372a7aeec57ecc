import { type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { isValues, type Values } from "../../core/config-file.ts";
import { Problem } from "../../core/problem.ts";
import { readText } from "../../core/text.ts";

export const tableOf = (value: unknown): Values => (isValues(value) ? value : {});

/** A settings file, or null for none. Unlike Node's, the message for a malformed one quotes none of its secrets. */
export function readJson(path: string, name: string): Values | null {
  const text = readText(path, name)?.text;
  if (text === undefined) return null;
  const errors: ParseError[] = [];
  const data = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  const [first] = errors;
  if (!first) return tableOf(data);
  const line = text.slice(0, first.offset).split("\n").length;
  throw new Problem(`${name}:${line}: the JSON is malformed (${printParseErrorCode(first.error)}).`, "Mend it.");
}
