import { cpSync, mkdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { isInside, resolveInside, stateFolder } from "../../core/repository.ts";
import { encode, plainFormat, readText } from "../../core/text.ts";
import type { Codebase } from "../codebase.ts";
import type { Place } from "../runners/protocol.ts";
import { type Contents, makeCopy } from "./copy.ts";
import { makeScratch, removeScratch } from "./scratch.ts";

/** A copy of the repository with some files replaced. It is made only when something is about to run. */
export interface Site {
  place: Place;
  /** The folder with the built worker files. */
  runtime: string;
  /** Gives a file another text in the copy. */
  put(path: string, text: string): void;
  ready(): Promise<void>;
  /** Throws away all that the tests did to the copy. */
  reset(): void;
  remove(): void;
}

function writeInCopy(copy: string, path: string, text: string): void {
  // In a folder that is linked rather than copied, this would write to the user's own file.
  try {
    resolveInside(copy, path);
  } catch {
    throw new Problem(`${path} is in an ignored folder that is too large to copy.`, "Name a file that git tracks.");
  }
  const mode = statSync(join(copy, path), { throwIfNoEntry: false })?.mode;
  const format = readText(join(copy, path))?.format ?? plainFormat;
  rmSync(join(copy, path), { force: true });
  mkdirSync(dirname(join(copy, path)), { recursive: true });
  writeFileSync(join(copy, path), encode(text, format, path), { mode });
}

export function openSite(context: Context, codebase: Codebase, contents: Contents, target: string): Site {
  const scratch = makeScratch(context);
  if (isInside(codebase.root, scratch)) {
    removeScratch(scratch);
    throw new Problem(`The temporary folder ${dirname(scratch)} is inside the repository.`, "Point TMPDIR outside it.");
  }
  const copy = join(scratch, "copy", basename(codebase.root));
  // Below `node_modules`, runners load these files as they are, without the repository's transforms.
  const runtime = join(scratch, "node_modules", "groundwork-runtime");
  const texts = new Map<string, string>();
  const unwritten = new Set<string>();
  let made: Promise<void> | undefined;
  cpSync(join(context.assets, "runtime"), runtime, { recursive: true });

  return {
    runtime,
    place: { root: copy, origin: codebase.root, scratch, cache: join(stateFolder(codebase), "builds"), target },
    put(path, text) {
      if (texts.get(path) !== text) unwritten.add(path);
      texts.set(path, text);
    },
    async ready() {
      made ??= makeCopy(context, codebase, contents, copy);
      await made;
      for (const path of unwritten) writeInCopy(copy, path, texts.get(path) ?? "");
      unwritten.clear();
    },
    reset() {
      for (const folder of [copy, join(scratch, "tmp")]) removeScratch(folder);
      for (const path of texts.keys()) unwritten.add(path);
      made = undefined;
    },
    remove: () => removeScratch(scratch),
  };
}
