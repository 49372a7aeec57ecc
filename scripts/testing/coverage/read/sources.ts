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
  if (base === "" && !roots && !module) return tidy(path);
  const start = roots?.length === 1 ? under(base, tidy(roots[0] as string)) : base;
  return under(under(start, module ?? ""), tidy(path));
}

/** Records of a file that the repository lacks go together by name, unless their reports put them in different places. */
function unmatchedSources(parts: Placed[]): Source[] {
  const places = new Map<string, Set<string>>();
  for (const part of parts.filter(({ record, base }) => base || record.roots || record.module)) {
    const [path, full] = [tidy(part.record.path), fullName(part)];
    if (full !== path) places.set(path, (places.get(path) ?? new Set<string>()).add(full));
  }
  const groups = new Map<string, Placed[]>();
  for (const part of parts) {
    const known = places.size > 0 ? places.get(tidy(part.record.path)) : undefined;
    add(groups, known?.size === 1 ? ([...known][0] as string) : fullName(part), part);
  }
  return Array.from(groups, ([full, parts]) => {
    const { record, candidates } = parts[0] as Placed;
    const isShared = places.size > 0 && (places.get(tidy(record.path))?.size ?? 0) > 1;
    return { path: isShared ? full : record.path, candidates, parts };
  });
}

/** The repository's files in the order of their paths, and then the others as the reports list them. */
export function groupBySource(all: Placed[]): Source[] {
  const matched = new Map<string, Placed[]>();
  for (const part of all) if (part.candidates.length === 1) add(matched, part.candidates[0] as string, part);
  const sources = [...matched.keys()]
    .sort()
    .map((path) => ({ path, candidates: [path], parts: matched.get(path) ?? [] }));
  return [...sources, ...unmatchedSources(all.filter(({ candidates }) => candidates.length !== 1))];
}
