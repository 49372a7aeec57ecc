import { readFileSync } from "node:fs";
import { join } from "node:path";
import { projectRoot } from "./repository.ts";

/** The files that a guide's example is made of. Each is a code block with its path after the language. */
export function exampleIn(guide: string) {
  const text = readFileSync(join(projectRoot, "references", "testing", "guides", `${guide}.md`), "utf8");
  const blocks = [...text.matchAll(/^```\w+ (\S+)\n(.*?)^```$/gms)];
  if (blocks.length === 0) throw new Error(`${guide}.md has no example.`);
  return Object.fromEntries(blocks.map(([, path, code]) => [path, code])) as Record<string, string>;
}
