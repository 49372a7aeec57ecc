import { posix, resolve } from "node:path";
import { type Changed, change } from "../../core/changes/engine.ts";
import { type Change, readOriginal, rewrite } from "../../core/changes/plan.ts";
import { renderChanges } from "../../core/changes/preview.ts";
import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { requireGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository } from "../../core/repository.ts";
import { slugOf } from "./branch.ts";
import { formFaults } from "./checks.ts";
import type { skeletonSyntax } from "./commands.ts";
import { readInput } from "./input.ts";
import { parsePlan } from "./plan.ts";
import { findPlaywright, skeletonOf } from "./playwright.ts";

type Result = Changed<{ path: string; changes: Change[] }>;

export async function run(args: Args<typeof skeletonSyntax>, context: Context): Promise<Result> {
  const repository = findRepository(context.cwd);
  requireGit(repository);
  const playwright = await findPlaywright(context, repository.root);
  if (!playwright)
    throw new Problem(
      "This repository has no playwright.config file, and no package.json with @playwright/test.",
      "Run the command in the repository that has Playwright, or follow the plan by hand.",
    );
  const { name, text } = await readInput(context, args.plan);
  const plan = parsePlan(text);
  const [fault] = formFaults(plan).sort((one, other) => one.line - other.line);
  if (fault) throw new Problem(`${name}:${fault.line}: ${fault.message}`, "Mend the plan, then try again.");
  const path = args.to
    ? resolve(context.cwd, args.to)
    : posix.join(playwright.folder, slugOf(plan.title) + playwright.ending);
  if (!/\.[cm]?[jt]sx?$/.test(path))
    throw new Problem(`${args.to} is no JavaScript or TypeScript file.`, "Give --to a name like e2e/cart.spec.ts.");

  return change(repository, { command: "test-plan skeleton", apply: args.apply }, () => {
    const original = readOriginal(repository.root, path);
    const skeleton = skeletonOf(plan, playwright.module);
    if (original.text !== null && original.text !== skeleton)
      throw new Problem(`${original.path} exists, and is never replaced.`, "Give --to another name.");
    return { path: original.path, changes: [rewrite(original, skeleton)] };
  });
}

export const render = ({ changes, applied }: Result): string => renderChanges(changes, applied);
