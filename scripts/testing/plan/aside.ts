import { join } from "node:path";
import { z } from "zod";
import { withLock } from "../../core/lock.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { makeStateFolder, stateFolder } from "../../core/repository.ts";
import type { Codebase } from "../codebase.ts";
import { languageOf } from "../languages/languages.ts";
import { digest } from "../mutation/notebook.ts";

const schema = z.object({
  version: z.literal(1),
  entries: z.array(z.object({ target: z.string(), path: z.string(), source: z.string(), reason: z.string() })),
});

/** A file, or a part of one, that is left alone. `source` is a digest of the file at the time. */
export type Aside = z.infer<typeof schema>["entries"][number];

const pathOf = (codebase: Codebase): string => join(stateFolder(codebase), "set-aside.json");

/** A file's text without the tests that stand in it, so that writing those does not change it. */
export async function sourceOf({ texts }: Codebase, path: string): Promise<string> {
  const text = texts.get(path) ?? "";
  return ((await languageOf(path).withoutTests?.({ path, text })) ?? text).trimEnd();
}

/** A reason holds for the code that it was given for, so an edit to the file ends it. */
export async function readAside(codebase: Codebase): Promise<Aside[]> {
  const current: Aside[] = [];
  for (const entry of readRecord(pathOf(codebase), schema)?.entries ?? [])
    if (entry.source === digest(await sourceOf(codebase, entry.path))) current.push(entry);
  return current;
}

export const reasonFor = (aside: Aside[], { target, path }: Pick<Aside, "target" | "path">): string | undefined =>
  aside.find((entry) => entry.target === target || entry.target === path)?.reason;

/** Null takes the whole file up again. */
export function setAside(
  codebase: Codebase,
  { target, path }: Pick<Aside, "target" | "path">,
  reason: string | null,
): Promise<void> {
  return withLock(join(makeStateFolder(codebase), "set-aside.lock"), async () => {
    const others = (await readAside(codebase)).filter((entry) =>
      reason === null ? entry.path !== path : entry.target !== target,
    );
    const own = reason === null ? [] : [{ target, path, source: digest(await sourceOf(codebase, path)), reason }];
    writeRecord(pathOf(codebase), { version: 1, entries: [...others, ...own] });
  });
}
