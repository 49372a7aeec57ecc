import type { Contribution } from "./merge.ts";
import { tidy, under } from "./paths/spelling.ts";

/** A record, with the files of the repository that it can be about. */
export interface Placed extends Contribution {
  candidates: string[];
  base: string;
}

/** One source file, with every record about it. */
export interface Source {
  path: string;
  candidates: string[];
  parts: Placed[];
}

function add(groups: Map<string, Placed[]>, key: string, part: Placed): void {
  if (!groups.get(key)?.push(part)) groups.set(key, [part]);
}

/** All that its report says of where a file is. */
function fullName({ record: { path, roots, module }, base }: Placed): string {
  const start = roots?.length === 1 ? under(base, tidy(roots[0] as string)) : base;
  return under(under(start, module ?? ""), tidy(path));
}

/** Records of a file that the repository lacks go together by name, unless their reports put them in different places. */
function unmatchedSources(parts: Placed[]): Source[] {
  const places = new Map<string, Set<string>>();
  for (const part of parts) {
    const [path, full] = [tidy(part.record.path), fullName(part)];
    if (full !== path) places.set(path, (places.get(path) ?? new Set<string>()).add(full));
  }
  const groups = new Map<string, Placed[]>();
  for (const part of parts) {
    const known = places.get(tidy(part.record.path));
    add(groups, known?.size === 1 ? ([...known][0] as string) : fullName(part), part);
  }
  return [...groups].map(([full, parts]) => {
    const { record, candidates } = parts[0] as Placed;
    const isShared = (places.get(tidy(record.path))?.size ?? 0) > 1;
    return { path: isShared ? full : record.path, candidates, parts };
  });
}

/** In the order of their paths. */
export function groupBySource(all: Placed[]): Source[] {
  const matched = new Map<string, Placed[]>();
  for (const part of all) if (part.candidates.length === 1) add(matched, part.candidates[0] as string, part);
  return [...matched]
    .map(([path, parts]) => ({ path, candidates: [path], parts }))
    .concat(unmatchedSources(all.filter(({ candidates }) => candidates.length !== 1)))
    .sort((one, other) => (one.path < other.path ? -1 : +(one.path > other.path)));
}
