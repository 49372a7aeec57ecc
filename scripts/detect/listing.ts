import { readdirSync } from "node:fs";
import type { Context } from "../core/context.ts";

import { foreign } from "./aside.ts";
import { type Census, shelvesFrom } from "./census.ts";
import { type Listing, listUntracked } from "./first-listing.ts";

const nearestFolders = 30;
/** In characters of listing. A folder with more is full of source, and no place for a new package. */
const crowded = 2000;
const mostNamed = 200;

/** What is on disk but not in the index, in the folders where a new package or manifest would be. */
function newcomers(root: string, { shelves, manifests }: Census): string[] {
  const nearest = shelvesFrom(shelves.get(""), nearestFolders).filter(({ listing }) => listing.length < crowded);
  const prefixes = new Set(["", ...nearest.map(({ prefix }) => prefix)]);
  for (const path of manifests) {
    for (let at = path.indexOf("/"); at >= 0; at = path.indexOf("/", at + 1)) prefixes.add(path.slice(0, at + 1));
  }
  return [...prefixes].flatMap((prefix) => {
    const shelf = shelves.get(prefix);
    const tracked = new Set(shelf?.listing.split("\0"));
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

/** Counts a listing, with the untracked files that it lacks, and gives all their paths. */
export async function completeListing(context: Context, root: string, first: Listing, census: Census): Promise<string> {
  census.add(first.paths);
  const named = first.hasUntracked ? [] : newcomers(root, census);
  if (named.length === 0) return first.paths;
  const untracked = await listUntracked(context, root, named.length > mostNamed ? [] : ["--", ...named]);
  census.add(untracked);
  return first.paths + untracked;
}
