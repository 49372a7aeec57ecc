import { realpathSync } from "node:fs";
import { join, posix } from "node:path";
import { configPath } from "../../core/config.ts";
import type { Context } from "../../core/context.ts";
import { asProblem } from "../../core/problem.ts";
import { fromRoot, isInside } from "../../core/repository.ts";
import { readText } from "../../core/text.ts";
import { isAside } from "../../detect/aside.ts";
import { blockIn } from "../init/block.ts";
import { ignoredAmong } from "../init/ignored.ts";
import { callChecker, callsIn } from "./calls.ts";
import { findMentions, type Mention } from "./mentions.ts";
import { deletedFiles, endingsOf, isOnDisk, pathsIn, placesOf } from "./paths.ts";
import { saysGenerated, saysGone, saysMade, saysSupposed } from "./wording.ts";

/** Something that the user's guidance names, and the repository lacks. */
export interface Stale {
  path: string;
  line: number;
  kind: "script" | "target" | "path";
  name: string;
  reason: string;
}

export type Placed = Mention & { guide: string };

const longestGuide = 1024 * 1024;
/** Below the root, a lower-case agents.md is a page of the docs. */
const isGuide = /(^|\/)(CLAUDE(\.local)?|AGENTS)\.md$|^([Cc]laude|[Aa]gents)\.md$|(^|\/)\.claude\/rules\/.*\.md$/;

/** Every guide and rule, once each, without the blocks that init wrote and the user has not edited. */
export function readGuidance(
  root: string,
  files: string[],
): { guides: string[]; mentions: Placed[]; warnings: string[] } {
  const named = [
    ...files.filter((path) => isGuide.test(path)),
    "CLAUDE.md",
    "AGENTS.md",
    "CLAUDE.local.md",
    ".claude/CLAUDE.md",
  ];
  const own = named.filter(
    (path) => !isAside(posix.dirname(path)) && !/(^|\/)templates?\//.test(path) && isOnDisk(root, path),
  );
  const real = own.map((path) => realpathSync(join(root, path))).filter((path) => isInside(root, path));
  const guides = [...new Set(real)].map((path) => fromRoot(root, path));
  const warnings: string[] = [];
  const mentions = guides.flatMap((guide) => {
    try {
      const text = readText(join(root, guide), guide)?.text ?? "";
      if (text.length > longestGuide) warnings.push(`Only the first 1 MB of ${guide} was checked.`);
      const block = blockIn({ path: guide, text });
      const isOurs = ({ line }: Mention): boolean =>
        !!block && !block.edited && line > block.begin && line <= block.end;
      return findMentions(text.slice(0, longestGuide)).flatMap((each) => (isOurs(each) ? [] : [{ ...each, guide }]));
    } catch (error) {
      warnings.push(`${guide} was not checked. ${asProblem(error).message}`);
      return [];
    }
  });
  return { guides, mentions, warnings };
}

export const commandMention = (text: string, line: number): Placed => ({
  form: "shell",
  text,
  line,
  sentence: "",
  above: "",
  guide: configPath,
});

async function staleCalls(root: string, files: string[], mentions: Placed[]): Promise<Stale[]> {
  const lookFor = callChecker(root, files);
  const found: Stale[] = [];
  for (const mention of mentions) {
    if (mention.form !== "code" && mention.form !== "shell") continue;
    for (const call of callsIn(mention.text)) {
      const where = saysSupposed(mention) ? null : await lookFor(call);
      const kind = call.runner === "script" ? "script" : "target";
      if (where)
        found.push({ path: mention.guide, line: mention.line, kind, name: call.name, reason: `is not in ${where}` });
    }
  }
  return found;
}

/** A path is reported only on evidence that it is this repository's: git saw it go, or its folder is here. */
async function stalePaths(context: Context, root: string, files: string[], mentions: Placed[]): Promise<Stale[]> {
  const absent = mentions.flatMap((mention) =>
    pathsIn(mention).flatMap((name) => {
      const places = placesOf(mention.guide, name);
      return places && !places.some((place) => isOnDisk(root, place)) ? [{ mention, name, places }] : [];
    }),
  );
  if (absent.length === 0) return [];
  const deleted = await deletedFiles(context, root);
  const suspects = new Set(deleted);
  const present = endingsOf(files.filter((path) => !suspects.has(path) || isOnDisk(root, path)));
  const once = new Set(
    deleted.flatMap((path) => path.split("/").map((_, at, parts) => parts.slice(0, at + 1).join("/"))),
  );
  const onceAnywhere = endingsOf(deleted);

  const found = absent.flatMap(({ mention, name, places }) => {
    const bare = name.replace(/^(\.\.?\/)+|\/$/g, "");
    const isExact = mention.form === "link" || mention.form === "import";
    if (!isExact && (present.has(bare) || (name.startsWith(".") && present.has(`./${bare}`)))) return [];
    const isPlain = !saysSupposed(mention) && !saysMade(mention);
    const isFile = /\.[a-z]\w*$/i.test(bare);
    const wasHere = places.some((place) => once.has(place)) || (bare.includes("/") && isFile && onceAnywhere.has(bare));
    const hasFolder =
      bare.includes("/") && places.some((place) => isOnDisk(root, place.slice(0, -bare.length) + bare.split("/")[0]));
    const isStale = wasHere
      ? isExact || isPlain || (bare.includes("/") && isFile && !saysGenerated(mention))
      : isExact
        ? isFile
        : isPlain && hasFolder && (isFile || name.endsWith("/"));
    const reason = wasHere ? "was deleted or moved" : "does not exist";
    return isStale ? [{ places, path: mention.guide, line: mention.line, name, reason }] : [];
  });
  // What git ignores is made by a build or by each person, so a clone lacks it by design.
  const spellings = (places: string[]): string[] => places.flatMap((place) => [place, `${place}/`]);
  const ignored = await ignoredAmong(
    context,
    root,
    found.flatMap(({ places }) => spellings(places)),
  );
  return found.flatMap(({ places, path, line, name, reason }) =>
    spellings(places).some((each) => ignored.has(each)) ? [] : [{ path, line, kind: "path" as const, name, reason }],
  );
}

export async function findStale(context: Context, root: string, files: string[], all: Placed[]): Promise<Stale[]> {
  const mentions = all.filter((mention) => !saysGone(mention));
  const found = [...(await staleCalls(root, files, mentions)), ...(await stalePaths(context, root, files, mentions))];
  const distinct = new Map(found.map((each) => [JSON.stringify(each), each]));
  return [...distinct.values()].sort((one, other) => one.path.localeCompare(other.path) || one.line - other.line);
}
