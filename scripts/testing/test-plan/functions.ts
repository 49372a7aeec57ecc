import type { Context } from "../../core/context.ts";
import { fileAt, git } from "../../core/git.ts";
import { decode } from "../../core/text.ts";
import { type FunctionSpan, findFunctions } from "../../syntax/functions.ts";
import { grammarOf, largestSource } from "../../syntax/grammars.ts";
import { addedLines } from "../coverage/judge/changes.ts";
import { functionAt } from "../coverage/judge/sources.ts";
import type { Part } from "./scope.ts";

export interface ChangedFunction {
  name: string;
  status: "added" | "changed" | "removed";
}

export const plainDiff = [
  "diff",
  "--no-color",
  "--no-ext-diff",
  "--no-textconv",
  "--no-relative",
  "--no-prefix",
  "--ignore-cr-at-eol",
  "--find-renames",
];

async function spansBefore(context: Context, { root, start }: Part, path: string): Promise<FunctionSpan[]> {
  const bytes = await fileAt(context, root, start, path);
  if (!bytes || bytes.length > largestSource) return [];
  try {
    return await findFunctions(path, decode(bytes, path).text);
  } catch {
    return [];
  }
}

const namesAt = (spans: FunctionSpan[], lines: Set<number> | null): string[] =>
  lines ? [...lines].flatMap((line) => functionAt(spans, line)?.name ?? []) : spans.map(({ name }) => name);

/** By path, for the files that have a grammar. A function that only lost lines has changed too. */
export async function changedFunctions(context: Context, part: Part): Promise<Map<string, ChangedFunction[]>> {
  const backwards = [...plainDiff, "-R", "--ignore-submodules", "--unified=0", "--inter-hunk-context=0"];
  const lost = addedLines(await git(context, part.root, [...backwards, part.start, "--"]));
  const found = new Map<string, ChangedFunction[]>();
  for (const { path, before } of part.files.filter((file) => grammarOf(file.path))) {
    const now = await part.sources.functions(path);
    const then = before === null ? [] : await spansBefore(context, part, before);
    const gained = before === null ? null : part.changes.lines.get(path);
    const names = new Set([
      ...(gained === undefined ? [] : namesAt(now, gained)),
      ...namesAt(then, lost.get(before ?? "") ?? new Set()),
    ]);
    const isIn = (spans: FunctionSpan[], name: string): boolean => spans.some((span) => span.name === name);
    const statusOf = (name: string): ChangedFunction["status"] =>
      isIn(now, name) ? (isIn(then, name) ? "changed" : "added") : "removed";
    found.set(
      path,
      [...names].map((name) => ({ name, status: statusOf(name) })),
    );
  }
  return found;
}
