import type { Listed } from "../hosts/host.ts";

/** Services ask for few requests at once. */
const atOnce = 8;

export interface Search<Found> {
  wanted: number;
  /** No more pull requests than this are looked at. */
  most: number;
  isLate(): boolean;
  look(listed: Listed): Promise<Found>;
  counts(found: Found): boolean;
}

/** Looks at pull requests a few at a time, until the first `wanted` that count are known. They come in the list's order. */
export async function choose<Found>(
  list: AsyncIterable<Listed>,
  search: Search<Found>,
): Promise<{ found: Found[]; stopped: "time" | "limit" | null }> {
  const { wanted, counts } = search;
  const looks: Promise<Found>[] = [];
  const running = new Set<Promise<Found>>();
  let [hits, misses] = [0, 0];
  let stopped: "time" | "limit" | null = null;
  // Once some have not counted, a few more than are needed are looked at, or the last would be sought one by one.
  const isFull = (): boolean =>
    running.size >= atOnce || (running.size > 0 && hits + running.size >= wanted + Math.min(misses, 3));
  try {
    for await (const listed of list) {
      if (looks.length >= search.most) stopped = "limit";
      if (looks.length > 0 && search.isLate()) stopped = "time";
      if (stopped) break;
      const look = search.look(listed).then((found) => {
        running.delete(look);
        if (counts(found)) hits++;
        else misses++;
        return found;
      });
      looks.push(look);
      running.add(look);
      while (isFull()) await Promise.race(running);
      if (hits >= wanted) break;
    }
  } finally {
    await Promise.allSettled(looks);
  }
  const all = await Promise.all(looks);
  const last = all.filter(counts)[wanted - 1];
  return last === undefined ? { found: all, stopped } : { found: all.slice(0, all.indexOf(last) + 1), stopped: null };
}
