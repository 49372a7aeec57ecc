import { type Changed, change } from "../../core/changes/engine.ts";
import { type Change, readOriginal, rewrite } from "../../core/changes/plan.ts";
import { renderChanges } from "../../core/changes/preview.ts";
import { withYamlValue } from "../../core/changes/yaml.ts";
import type { Args } from "../../core/cli/command.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository } from "../../core/repository.ts";
import { clip } from "../../core/words.ts";
import { locate } from "../locate.ts";
import type { acceptSyntax } from "./commands.ts";
import { type Acceptance, acceptedPath, codeOf, hashOf, placesOf } from "./judge/acceptance.ts";
import { parseAccepted } from "./judge/accepted-file.ts";
import { functionAt, openSources, type Sources } from "./judge/sources.ts";

interface Accepted {
  gap: Acceptance;
  changes: Change[];
}

async function describe(
  sources: Sources,
  path: string,
  first: number,
  last: number,
  reason: string,
): Promise<Acceptance> {
  const lines = sources.lines(path);
  const code = codeOf(lines).filter(({ line }) => first <= line && line <= last);
  const start = code[0]?.line;
  if (start === undefined || last > lines.length) {
    throw new Problem(
      `${path} has no code on ${first === last ? `line ${first}` : `lines ${first}-${last}`}.`,
      "Give the lines as `coverage` lists them.",
    );
  }
  const spans = await sources.functions(path);
  const identity = { function: functionAt(spans, start)?.name ?? null, lines: code.length, hash: hashOf(code) };
  const places = placesOf(identity, lines, spans);
  const occurrence = places.findIndex(({ line }) => line === start) + 1;
  return { path, reason, code: clip(lines[start - 1] ?? "", 100), ...identity, occurrence, occurrences: places.length };
}

export async function run(
  { place, reason, apply }: Args<typeof acceptSyntax>,
  context: Context,
): Promise<Changed<Accepted>> {
  const repository = findRepository(context.cwd);
  const [, typed = "", first, last = first] = /^(.+):(\d+)(?:-(\d+))?$/.exec(place) ?? [];
  if (first === undefined) throw new Problem(`"${place}" names no lines.`, "Write it as FILE:LINE or FILE:FIRST-LAST.");
  if (!reason?.trim())
    throw new Problem("An accepted gap needs a reason.", 'Add --reason "why these lines need no test".');
  const path = locate(repository, context, typed);
  if (path === null) throw new Problem(`${typed} does not exist.`, "Check the path.");
  const sources = openSources(repository.root);
  const gap = await describe(sources, path, Number(first), Number(last), reason.trim());

  return change(repository, { command: "coverage accept", apply }, async () => {
    const original = readOriginal(repository.root, acceptedPath);
    let text = original.text?.trim() ? original.text : readAsset(context, "templates/accepted-gaps.yaml");
    const id = `gap-${hashOf([{ text: JSON.stringify([path, gap.function, gap.hash, gap.occurrence, gap.occurrences]) }]).slice(0, 8)}`;
    const existing = parseAccepted(text)[id];
    text = existing
      ? withYamlValue(acceptedPath, text, ["gaps", id, "reason"], gap.reason)
      : withYamlValue(acceptedPath, text, ["gaps", id], gap);
    return { gap, changes: [rewrite(original, text)] };
  });
}

export const render = ({ changes, applied }: Changed<Accepted>): string => renderChanges(changes, applied);
