import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { type Context, readAsset } from "../../core/context.ts";
import { parseFrontMatter } from "../../core/front-matter.ts";

export interface Guide {
  name: string;
  text: string;
}

const conditions = z.object({ runners: z.array(z.string()).default([]), uses: z.array(z.string()).default([]) });

/** The advice on frameworks, or the steps of the skill's modes. */
export function readGuides(context: Context, shelf: "guides" | "modes"): (Guide & z.infer<typeof conditions>)[] {
  const folder = join(context.assets, "references", shelf);
  const files = existsSync(folder) ? readdirSync(folder).filter((file) => file.endsWith(".md")) : [];
  return files.sort().map((file) => {
    const { values, body } = parseFrontMatter(file, readAsset(context, `references/${shelf}/${file}`));
    return { name: file.slice(0, -".md".length), text: body.trim(), ...conditions.parse(values) };
  });
}

const isPartOf = (module: string, specifier: string): boolean =>
  specifier.startsWith(module) && /^($|[./:])/.test(specifier.slice(module.length));

/** The guides for this runner and these imports. One about a library comes before one about the runner alone. */
export function guidesFor(context: Context, runner: string, specifiers: string[]): Guide[] {
  const isUsed = (module: string): boolean => specifiers.some((specifier) => isPartOf(module, specifier));
  return readGuides(context, "guides")
    .filter(({ runners, uses }) => runners.includes(runner) && (uses.length === 0 || uses.some(isUsed)))
    .sort((one, other) => Number(other.uses.length > 0) - Number(one.uses.length > 0))
    .map(({ name, text }) => ({ name, text }));
}

/** Whole guides while they fit in `room` characters, then the names of the others. */
export function renderGuides(guides: Guide[], room: number): string[] {
  const lines: string[] = [];
  const leftOut: string[] = [];
  let left = room - guides.reduce((sum, { name }) => sum + name.length + 2, 80);
  for (const { name, text } of guides) {
    const entry = `\nGuide ${name}:\n${text}`;
    if (entry.length >= left) {
      leftOut.push(name);
      continue;
    }
    lines.push(entry);
    left -= entry.length + 1;
  }
  if (leftOut.length > 0)
    lines.push(`\nGuides that apply but did not fit (\`guide NAME\` prints one): ${leftOut.join(", ")}`);
  return lines;
}
