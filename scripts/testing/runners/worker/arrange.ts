import type { Round } from "../protocol.ts";

/** Makes the keys of one suite's children from where they are declared, since titles repeat and can be computed. */
export function keyMaker(parentKey: string): (place: { line: number; column: number }) => string {
  const seen = new Map<string, number>();
  return ({ line, column }) => {
    const place = `${line}:${column}`;
    seen.set(place, (seen.get(place) ?? 0) + 1);
    return `${parentKey}/${place}#${seen.get(place)}`;
  };
}

/** Siblings in the round's order. The same seed gives the same order in every runner. */
export function arrange<Item>(items: Item[], order: Round["order"]): Item[] {
  if (order === undefined) return items;
  if (order === "reversed") return items.toReversed();
  const left = [...items];
  let state = order;
  return items.flatMap(() => {
    state = (state * 48_271) % 2_147_483_647;
    return left.splice(state % left.length, 1);
  });
}
