import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../core/context.ts";
import { git } from "../core/git.ts";
import { foreign } from "./aside.ts";
import { type Census, type Shelf, shelvesFrom } from "./census.ts";

/** About 10,000 files. From there on, git's search for untracked files costs more than all the rest. */
const largeIndex = 1_000_000;
const nearestFolders = 100;
/** In characters of listing. A folder with more is full of source, and no place for a new package. */
const crowded = 2000;
const mostNamed = 200;

/** What is on disk but not in the index, in the folders where a new package or manifest would be. */
function newcomers(root: string, { shelves, manifests }: Census): string[] {
  const isRoomy = ({ listings }: Shelf): boolean => listings.reduce((sum, each) => sum + each.length, 0) < crowded;
  const nearest = shelvesFrom(shelves.get(""), nearestFolders).filter(isRoomy);
  const prefixes = new Set(["", ...nearest.map(({ prefix }) => prefix)]);
  for (const path of manifests) {
    for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1)) prefixes.add(path.slice(0, at + 1));
  }
  return [...prefixes].flatMap((prefix) => {
    const shelf = shelves.get(prefix);
    const tracked = new Set(shelf?.listings.join("").split("\0"));
    try {
      return readdirSync(`${root}/${prefix}`)
        .filter((name) => !tracked.has(prefix + name) && !shelf?.below.has(name))
        .filter((name) => name !== ".git" && !foreign.test(name))
        .map((name) => prefix + name);
    } catch {
      // The folder was deleted since.
      return [];
    }
  });
}

/** Tracked files and untracked ones that are not ignored, each ending in a NUL, counted as they arrive. */
export async function takeListing(context: Context, root: string, gitDir: string, census: Census): Promise<string> {
  async function list(...args: string[]): Promise<string> {
    const printed = await git(context, root, ["ls-files", "-z", ...args]);
    // A clone inside the repository is listed as a folder.
    const listing = args.length > 0 ? printed.replace(/(?<=^|\0)[^\0]*\/\0/g, "") : printed;
    census.add(listing);
    return listing;
  }
  const untracked = ["--others", "--exclude-standard"];
  if ((statSync(join(gitDir, "index"), { throwIfNoEntry: false })?.size ?? 0) < largeIndex) {
    return list("--cached", ...untracked);
  }
  const tracked = await list();
  const paths = newcomers(root, census);
  if (paths.length === 0) return tracked;
  return tracked + (await list(...untracked, "--", ...(paths.length > mostNamed ? [] : paths)));
}
