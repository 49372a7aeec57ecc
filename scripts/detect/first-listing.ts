import { statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../core/context.ts";
import { git } from "../core/git.ts";

/** About 10,000 files. From there on, git's search for untracked files costs more than all the rest. */
const largeIndex = 1_000_000;

export interface Listing {
  /** Paths that each end in a NUL. */
  paths: string;
  hasUntracked: boolean;
}

export async function listUntracked(context: Context, root: string, more: string[]): Promise<string> {
  const printed = await git(context, root, ["ls-files", "-z", "--others", "--exclude-standard", ...more]);
  // A clone inside the repository is listed as a folder.
  return printed.includes("/\0") ? printed.replace(/(?<=^|\0)[^\0]*\/\0/g, "") : printed;
}

/** Stands apart from the rest of `detect`, so that git can work while that is loading. */
export async function firstListing(context: Context, root: string, gitDir: string): Promise<Listing> {
  const isSmall = (statSync(join(gitDir, "index"), { throwIfNoEntry: false })?.size ?? 0) < largeIndex;
  const paths = await (isSmall ? listUntracked(context, root, ["--cached"]) : git(context, root, ["ls-files", "-z"]));
  return { paths, hasUntracked: isSmall };
}
