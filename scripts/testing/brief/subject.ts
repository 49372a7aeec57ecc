import { statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import type { Definition } from "../../syntax/facts.ts";
import { type Codebase, openTarget } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { findLanguage, isTestCode, languageOf } from "../languages/languages.ts";
import { locate } from "../locate.ts";
import { skipUnread } from "../targets/skip.ts";

/** What the tests are to be about: a file, or one definition in it. */
export interface Subject {
  file: SourceFile;
  definition: Definition | null;
}

async function definitionsNamed(file: SourceFile, name: string): Promise<Subject[]> {
  const outline = await languageOf(file.path).outline(file);
  const exact = outline.filter((each) => each.name === name);
  const found = exact.length > 0 ? exact : outline.filter((each) => each.name.endsWith(`.${name}`));
  // A getter and its setter share a name.
  return found.filter((each, at) => each.name !== found[at - 1]?.name).map((definition) => ({ file, definition }));
}

/** Takes `FILE`, `Class.method`, `name` or `FILE:Class.method`. */
export async function findSubject(codebase: Codebase, context: Context, typed: string): Promise<Subject> {
  const path = locate(codebase, context, typed);
  if (path !== null && statSync(join(codebase.root, path)).isDirectory()) {
    throw new Problem(`${typed} is a folder.`, `Run \`targets ${typed}\`, then \`brief\` on one of its files.`);
  }
  const [, inFile, name = ""] = /^(?:(.+):)?([^:/\\]+)$/.exec(typed) ?? [];
  const seemsFile = name === "" || (inFile === undefined && findLanguage(typed));
  if (path !== null || seemsFile) return { file: openTarget(codebase, context, typed), definition: null };

  const last = name.replace(/^.*\./, "");
  const files = inFile
    ? [openTarget(codebase, context, inFile)]
    : [...codebase.texts]
        .map(([each, text]) => ({ path: each, text }))
        .filter((file) => file.text.includes(last) && !isTestCode(file.path) && !skipUnread(file.path, file.text, ""));
  const found: Subject[] = [];
  for (const file of files) found.push(...(await definitionsNamed(file, name)));
  const [only, another] = found;
  if (only && !another) return only;
  if (!only)
    throw new Problem(
      `There is no file, function or method "${typed}".`,
      "Check the spelling. `targets` lists what most needs tests.",
    );
  const choices = found.map(({ file, definition }) => `${file.path}:${definition?.name}`).join(", ");
  throw new Problem(`${found.length} definitions are named ${name}.`, `Choose one: ${clip(choices, 600)}`);
}
