import { pathToFileURL } from "node:url";

/** The first place in a file on a stack, or zeros. The runner has mapped the stack back to the source. */
export function placeIn(stack: unknown, path: string): { line: number; column: number } {
  const url = pathToFileURL(path).href;
  const frame = String(stack)
    .split("\n")
    .find((each) => /^\s+at /.test(each) && (each.includes(`${path}:`) || each.includes(url)));
  const [, line = 0, column = 0] = /:(\d+):(\d+)\)?$/.exec(frame ?? "") ?? [];
  return { line: Number(line), column: Number(column) };
}
