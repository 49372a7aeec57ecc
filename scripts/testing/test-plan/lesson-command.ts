import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { type Changed, change } from "../../core/changes/engine.ts";
import { type Change, readOriginal, rewrite } from "../../core/changes/plan.ts";
import { renderChanges } from "../../core/changes/preview.ts";
import { withYamlValue } from "../../core/changes/yaml.ts";
import type { Args } from "../../core/cli/command.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { listFiles, requireGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, fromRoot, isInside } from "../../core/repository.ts";
import type { lessonSyntax } from "./commands.ts";
import { readInput } from "./input.ts";
import { lessonsIn, lessonsPath, matcherOf } from "./lessons.ts";

interface Kept {
  lesson: { text: string; paths: string[] };
  changes: Change[];
}

const longestLesson = 1000;

/** From the current folder, or else from the root. One that fits no file would never be recalled. */
function patternOf(context: Context, root: string, files: string[], typed: string): string {
  const found = [context.cwd, root]
    .map((folder) => resolve(folder, typed))
    .filter((path) => typed.trim() !== "" && isInside(root, path))
    .map((path) => fromRoot(root, path) || ".")
    .find((pattern) => files.some(matcherOf(pattern)));
  if (found) return found;
  throw new Problem(
    `"${typed}" fits no file of this repository.`,
    "Give --path a file, folder or glob. For a companion's file, run the command in that repository.",
  );
}

export async function run(args: Args<typeof lessonSyntax>, context: Context): Promise<Changed<Kept>> {
  const repository = findRepository(context.cwd);
  requireGit(repository);
  const { root } = repository;
  if (args.path.length === 0) throw new Problem("A lesson needs a path.", "Add --path with a file, folder or glob.");
  const typed = args.text.join(" ");
  const text = (typed === "-" ? (await readInput(context, typed)).text : typed).replace(/[\s\p{Cc}]+/gu, " ").trim();
  if (text === "" || text.length > longestLesson)
    throw new Problem(`A lesson has 1 to ${longestLesson} characters.`, "Say it in a sentence or two.");
  const files = await listFiles(context, root);
  const paths = [...new Set(args.path.map((each) => patternOf(context, root, files, each)))].sort();
  const lesson = { text, paths };

  return change(repository, { command: "test-plan lesson", apply: args.apply }, () => {
    const original = readOriginal(root, lessonsPath);
    const known = lessonsIn(original);
    const same = Object.values(known).filter((each) => each.text === text);
    if (paths.every((path) => same.some((each) => each.paths.includes(path)))) return { lesson, changes: [] };
    // The user may have reworded the entry that has this name, and that text stays.
    const stem = `lesson-${createHash("sha256").update(JSON.stringify(lesson)).digest("hex").slice(0, 8)}`;
    let id = stem;
    for (let copy = 2; id in known; copy++) id = `${stem}-${copy}`;
    const before = original.text?.trim() ? original.text : readAsset(context, "templates/test-plan-lessons.yaml");
    return { lesson, changes: [rewrite(original, withYamlValue(lessonsPath, before, ["lessons", id], lesson))] };
  });
}

export const render = ({ changes, applied }: Changed<Kept>): string => renderChanges(changes, applied);
