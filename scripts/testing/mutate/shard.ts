import { Problem } from "../../core/problem.ts";
import { digest } from "../mutation/notebook.ts";

export interface Shard {
  name: string;
  index: number;
  of: number;
  /** It goes by the fault's id, so every machine divides the faults alike. */
  holds(path: string, id: string): boolean;
}

export function parseShard(typed: string): Shard {
  const [index = 0, of = 0] = /^(\d{1,4})\/(\d{1,4})$/.exec(typed)?.slice(1).map(Number) ?? [];
  if (index < 1 || index > of)
    throw new Problem(`"${typed}" is no shard.`, "Write it as I/N, with I from 1 to N, such as 2/4.");
  const holds = (path: string, id: string): boolean =>
    Number.parseInt(digest(path, id).slice(0, 8), 16) % of === index - 1;
  return { name: `${index}/${of}`, index, of, holds };
}
