import { basename } from "node:path";
import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { requireGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, fromRoot, type Repository } from "../../core/repository.ts";
import { clip, count } from "../../core/words.ts";
import { type Changes, commitOf, findChanges } from "../coverage/judge/changes.ts";
import { openSources, type Sources } from "../coverage/judge/sources.ts";
import { branchOf, featureOf, findBase, isTopic } from "./branch.ts";
import type { scopeSyntax } from "./commands.ts";
import { type Companions, findCompanions, namedCompanion } from "./companions.ts";
import { type ChangedFile, type LeftOut, sortChanged } from "./files.ts";

/** One repository's share of the feature. */
export interface Part {
  root: string;
  /** What a plan writes before this repository's paths: nothing, or a companion's name and a colon. */
  prefix: string;
  /** Why a companion is one. */
  reason: string | null;
  branch: string | null;
  /** The commit that the work tree is compared with. */
  start: string;
  changes: Changes;
  sources: Sources;
  files: ChangedFile[];
  leftOut: LeftOut[];
}

export interface Scope {
  repository: Repository;
  /** Null where neither the user nor a topic branch names it. */
  feature: string | null;
  parts: Part[];
  candidates: Companions["candidates"];
  warnings: string[];
}

async function readPart(
  context: Context,
  repository: Repository,
  given: string | undefined,
  flag: string,
): Promise<Part> {
  const { root } = repository;
  if (!(await commitOf(context, root, "HEAD")))
    throw new Problem(`${root} has no commit yet.`, "Commit what the feature starts from, then try again.");
  const branch = await branchOf(context, root);
  const base = given || (await findBase(context, root, branch, flag));
  const changes = await findChanges(context, repository, base, flag);
  const start =
    changes.mergeBase ??
    (await commitOf(context, root, base)) ??
    (await commitOf(context, root, `origin/${base}`)) ??
    base;
  const sources = openSources(root);
  const sorted = await sortChanged(context, root, start, sources);
  return { root, prefix: "", reason: null, branch, start, changes, sources, ...sorted };
}

function companionsOf(context: Context, args: Args<typeof scopeSyntax>, own: Repository, branch: string | null) {
  if (args["no-companion"] && args.companion.length > 0)
    throw new Problem("--companion and --no-companion contradict each other.", "Give one of them.");
  if (!args["no-companion"] && args.companion.length === 0) return findCompanions(own, branch);
  return { taken: args.companion.map((typed) => namedCompanion(context, own, typed)), candidates: [] };
}

export async function readScope(args: Args<typeof scopeSyntax>, context: Context): Promise<Scope> {
  const repository = findRepository(context.cwd);
  requireGit(repository);
  const own = await readPart(context, repository, args.base, "--base");
  const { taken, candidates } = companionsOf(context, args, repository, own.branch);
  const parts = [own];
  const warnings: string[] = [];
  for (const { repository: other, reason } of taken) {
    if (parts.some(({ root }) => root === other.root)) continue;
    const way = fromRoot(own.root, other.root);
    const name = parts.some(({ prefix }) => prefix === `${basename(other.root)}:`) ? way : basename(other.root);
    try {
      const part = await readPart(context, other, args["companion-base"], "--companion-base");
      parts.push({ ...part, prefix: `${name}:`, reason });
    } catch (error) {
      if (args.companion.length > 0 || !(error instanceof Problem)) throw error;
      warnings.push(`${way} is left out. ${error.message} ${error.remedy}`);
    }
  }
  if (parts.every(({ files }) => files.length === 0)) {
    const others =
      own.leftOut.length > 0 ? `, apart from ${count(own.leftOut.length, "file")} that no plan covers` : "";
    const near = candidates.slice(0, 5).map(({ folder, branch }) => `${folder} (${branch})`);
    throw new Problem(
      [`Nothing has changed since ${own.changes.base}${others}.`, ...warnings].join(" "),
      `Switch to the feature's branch, or give --base the commit before it.${near.length > 0 ? ` Or give --companion one of: ${near.join(", ")}.` : ""}`,
    );
  }
  const topic = parts.find(({ root, branch }) => isTopic(root, branch))?.branch;
  const feature = clip(args.feature ?? "", 200) || (topic ? featureOf(topic) : null);
  warnings.push(...parts.flatMap(({ changes }) => changes.warnings));
  return { repository, feature, parts, candidates, warnings };
}
