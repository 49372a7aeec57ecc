import { code } from "../../core/markup.ts";
import type { Finding } from "./record.ts";

/** `text` is Markdown already. An address that is not on the web is left out. */
export function link(text: string, url: string | null): string {
  if (url === null || !/^https?:\/\//i.test(url) || !URL.canParse(url)) return text;
  return `[${text}](${new URL(url).href.replace(/[()|\\`[\]]/g, (letter) => `%${letter.charCodeAt(0).toString(16).toUpperCase()}`)})`;
}

export const placeOf = ({ file, line }: Pick<Finding, "file" | "line">): string =>
  file === null ? "the pull request as a whole" : code(`${file}${line === null ? "" : `:${line}`}`);

/** Most first. Those with as many keep their order. */
export function ranked<Item>(items: Item[], keyOf: (item: Item) => string | null): [key: string, items: Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (key !== null && !groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups].sort(([, one], [, other]) => other.length - one.length);
}

export function patchFigures({
  proposed,
  taken,
  unknown,
}: {
  proposed: number;
  taken: number;
  unknown: number;
}): string {
  return `${proposed} proposed, ${taken} known to be taken${unknown > 0 ? `, ${unknown} with no word from the service` : ""}`;
}
