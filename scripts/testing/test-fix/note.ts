import { join } from "node:path";
import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { treeOf } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { type Repository, stateFolder } from "../../core/repository.ts";
import type { Codebase } from "../codebase.ts";
import { isTestCode, languageOf, mayHoldTests } from "../languages/languages.ts";
import { digest } from "../mutation/notebook.ts";
import { readSettings, settingsSchema } from "./check/settings.ts";
import { resultSchema } from "./run/results.ts";

const strings = z.record(z.string(), z.string());
const bugSchema = z.object({ test: z.string(), source: z.string(), reason: z.string() });
const noteSchema = z.object({
  version: z.literal(1),
  takenAt: z.string(),
  /** HEAD's tree, or null before the first commit. */
  tree: z.string().nullable(),
  /** The text of each file of test code. */
  tests: strings,
  /** A digest of each source file. */
  sources: strings,
  settings: settingsSchema,
  /** Of the first run that ended. */
  results: z.array(resultSchema).nullable(),
  /** That run did not start, or ended before its last test. */
  partial: z.boolean(),
  /** The tests that failed in the latest run, and those that were ever found flaky. */
  failing: z.array(z.string()),
  flaky: z.array(z.string()),
  bugs: z.array(bugSchema),
  /** The check has passed, so the next `test-fix` begins anew. */
  closed: z.boolean(),
});

/** The suite as it was before any fix. */
export type Note = z.infer<typeof noteSchema>;
export type Bug = z.infer<typeof bugSchema>;

const pathOf = (repository: Repository): string => join(stateFolder(repository), "test-fix.json");

export const readNote = (repository: Repository): Note | null => readRecord(pathOf(repository), noteSchema);
export const saveNote = (repository: Repository, note: Note): void => writeRecord(pathOf(repository), note);

export function requireNote(repository: Repository): Note {
  const note = readNote(repository);
  if (note?.results) return note;
  throw new Problem("No run of the suite has been noted.", "Run `test-fix` first, before you change any test.");
}

export async function digestSources({ texts }: Codebase): Promise<Note["sources"]> {
  const sources: Note["sources"] = {};
  for (const [path, text] of texts) {
    if (!isTestCode(path))
      sources[path] = digest(((await languageOf(path).withoutTests?.({ path, text })) ?? text).trim());
  }
  return sources;
}

export async function takeNote(context: Context, codebase: Codebase): Promise<Note> {
  return {
    version: 1,
    takenAt: context.now().toISOString(),
    tree: await treeOf(context, codebase.root, "HEAD"),
    tests: Object.fromEntries([...codebase.texts].filter(([path]) => mayHoldTests(path))),
    sources: await digestSources(codebase),
    settings: await readSettings(context, codebase),
    results: null,
    partial: false,
    failing: [],
    flaky: [],
    bugs: [],
    closed: false,
  };
}
