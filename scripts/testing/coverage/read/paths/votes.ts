import type { Fit } from "./fits.ts";
import { isAbsolute, isWithin } from "./spelling.ts";

/**
 * A tool writes all its paths from one place, so the way of reading them that fits most of a report settles the rest.
 * `paths` are all of the report's, and `fits` all the ways in which they can be read.
 */
export function countVotes(paths: string[], fits: Fit[]) {
  const votes = new Map<string, Map<string, number>>();
  /** For each dropped front, the anchor that it fits most often. */
  const leaders = new Map<string, { anchor: string; count: number }>();
  let strongest = 0;
  for (const { dropped, anchor } of fits) {
    const byAnchor = votes.get(dropped) ?? new Map<string, number>();
    const count = (byAnchor.get(anchor) ?? 0) + 1;
    votes.set(dropped, byAnchor.set(anchor, count));
    if (count > (leaders.get(dropped)?.count ?? 0)) leaders.set(dropped, { anchor, count });
    strongest = Math.max(strongest, count);
  }
  const support = ({ dropped, anchor }: Fit) => votes.get(dropped)?.get(anchor) ?? 0;
  const frontsOf = (path: string) => [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
  let sizes: Map<string, number> | undefined;

  function pathsUnder(dropped: string): number {
    if (!sizes) {
      sizes = new Map();
      for (const front of paths.flatMap(frontsOf)) sizes.set(front, (sizes.get(front) ?? 0) + 1);
    }
    return sizes.get(dropped) ?? 0;
  }

  function isOutvoted(fit: Fit): boolean {
    const { file, dropped, anchor } = fit;
    if (fit.isExact) return false;
    const count = support(fit);
    const leader = leaders.get(dropped) ?? { anchor, count };
    // A file that is missing from the package is not the root's file of that name.
    if (leader.count > count && !isWithin(leader.anchor, file)) return true;
    if (dropped === "") return false;
    // A library elsewhere on the machine can have a file or two named like ours.
    const isNameOnly = !file.includes("/", anchor === "" ? 0 : anchor.length + 1);
    if (count < strongest && ((isNameOnly && count === 1) || count * 2 <= pathsUnder(dropped))) return true;
    // Once `/ci/app/` is known to be the root, `/ci/app/dist/index.js` is not the root's `index.js`.
    const shorter = frontsOf(dropped).slice(0, -1);
    if (!isAbsolute(dropped) && !dropped.startsWith("../")) shorter.push("");
    return shorter.some((front) => (leaders.get(front)?.count ?? 0) >= count);
  }

  return {
    /** How many paths the best reading fits. */
    strongest,
    /** Of equals the first, which drops the least and starts nearest to the report. */
    best: (choices: Fit[]): Fit | undefined =>
      choices.filter((fit) => !isOutvoted(fit)).sort((one, other) => support(other) - support(one))[0],
  };
}
