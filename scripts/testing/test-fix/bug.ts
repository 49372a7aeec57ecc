import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { firstOf } from "../../core/words.ts";
import { openCodebase } from "../codebase.ts";
import { isTestCode } from "../languages/languages.ts";
import { locate } from "../locate.ts";
import type { bugSyntax } from "./commands.ts";
import { type Bug, requireNote, saveNote } from "./note.ts";

function pickTest(failing: string[], typed: string): string {
  const whole = failing.filter((label) => label === typed || label.endsWith(` > ${typed}`));
  const [found, ...others] = new Set(whole.length > 0 ? whole : failing.filter((label) => label.includes(typed)));
  if (found === undefined)
    throw new Problem(`No test named "${typed}" failed in the last run.`, "Name it as `test-fix` does.");
  if (others.length === 0) return found;
  const names = firstOf([found, ...others], 5, "`test-fix` lists all").join("\n");
  throw new Problem(`"${typed}" fits several failing tests:\n${names}`, "Give the whole name.");
}

export async function run(args: Args<typeof bugSyntax>, context: Context): Promise<Bug> {
  const [, typed, line] = /^(.+):([1-9]\d*)$/.exec(args.source ?? "") ?? [];
  const reason = args.reason?.trim();
  if (!typed || !reason)
    throw new Problem("A bug needs its place and its reason.", "Give --source FILE:LINE and --reason TEXT.");
  const codebase = await openCodebase(context);
  const note = requireNote(codebase);
  const test = pickTest(note.failing, args.test);
  const path = locate(codebase, context, typed);
  if (path === null || !codebase.files.includes(path)) throw new Problem(`${typed} does not exist.`, "Check the path.");
  if (isTestCode(path))
    throw new Problem(`${path} is test code.`, "Mend the test, or name the place where the source is wrong.");
  if (Number(line) > (codebase.texts.get(path)?.split("\n").length ?? Number.POSITIVE_INFINITY))
    throw new Problem(`${path} has no line ${line}.`, "Check the line.");
  const bug = { test, source: `${path}:${line}`, reason };
  saveNote(codebase, { ...note, bugs: [...note.bugs.filter((each) => each.test !== test), bug] });
  return bug;
}

export const render = ({ test, source }: Bug): string =>
  `Recorded as a bug at ${source}: ${test}\nLeave the test as it is. It fails until the source is mended.`;
