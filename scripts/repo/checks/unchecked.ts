import { posix } from "node:path";
import { isAside } from "../../detect/aside.ts";
import { scopeOf } from "./scope.ts";
import type { Standing } from "./standing.ts";

export interface Unchecked {
  extension: string;
  files: number;
}

/** Nobody edits these by hand, or no tool could check them. */
const notSource =
  /^\.(png|jpe?g|gif|webp|avif|ico|icns|svg|bmp|pdf|woff2?|[ot]tf|eot|mp[34]|wav|webm|zip|gz|jar|wasm|bin|so|dll|lockb?|sum|map|snap|txt|log|csv)$/i;

/** File types that no check covers anywhere, or that some folders have no check for. The commonest come first. */
export function uncheckedTypes(files: string[], all: Standing[]): Unchecked[] {
  const usable = all.filter(({ state }) => state === "approved" || state === "not-approved");
  const scopes = usable.map(({ check }) => scopeOf(check));
  const counts = new Map<string, number>();
  for (const path of files) {
    const extension = posix.extname(path);
    if (!extension || notSource.test(extension) || path.startsWith(".groundwork/")) continue;
    if (scopes.some((covers) => covers(path)) || isAside(posix.dirname(path))) continue;
    counts.set(extension, (counts.get(extension) ?? 0) + 1);
  }
  return [...counts]
    .map(([extension, files]) => ({ extension, files }))
    .sort((one, other) => other.files - one.files || one.extension.localeCompare(other.extension, "en"));
}
