import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import { findSubject, pathIn, spell } from "../brief/subject.ts";
import { openCodebase } from "../codebase.ts";
import { setAside } from "./aside.ts";
import type { asideSyntax } from "./commands.ts";

interface Result {
  target: string;
  /** Null after `--clear`. */
  reason: string | null;
}

export async function run(args: Args<typeof asideSyntax>, context: Context): Promise<Result> {
  const reason = clip(args.reason ?? "", 300) || null;
  if (args.clear === (reason !== null))
    throw new Problem("set-aside needs either a reason or --clear.", "Say with --reason why it cannot be tested.");
  const codebase = await openCodebase(context, pathIn(args.target));
  const subject = await findSubject(codebase, context, args.target);
  await setAside(codebase, { target: spell(subject), path: subject.file.path }, reason);
  return { target: reason === null ? subject.file.path : spell(subject), reason };
}

export const render = ({ target, reason }: Result): string =>
  reason === null ? `${target} is not set aside.` : `${target} is set aside until the file changes: ${reason}`;
