import type { Context } from "../../core/context.ts";
import { runGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { readCheckout } from "../../detect/checkout.ts";

async function ask(context: Context, root: string, args: string[]): Promise<string | null> {
  const { code, stdout } = await runGit(context, root, args);
  return code === 0 ? stdout.toString().trim() || null : null;
}

/** Null on a detached HEAD. */
export const branchOf = (context: Context, root: string): Promise<string | null> =>
  ask(context, root, ["branch", "--show-current"]);

const longLived = /^(main|master|trunk|dev|develop|development|staging|production|gh-pages)$/;

export const isTopic = (root: string, branch: string | null): branch is string =>
  branch !== null && !longLived.test(branch) && branch !== readCheckout(root).defaultBranch?.value;

/** The nearest of the branches that work starts from. A local one that lags would bring other people's commits in. */
export async function findBase(context: Context, root: string, branch: string | null, flag: string): Promise<string> {
  const main = readCheckout(root).defaultBranch?.value;
  if (!main) throw new Problem(`The main branch of ${root} is not known.`, `Name it, as in \`${flag} main\`.`);
  const names = [main, "develop"].flatMap((name) => [name, `origin/${name}`]).filter((name) => name !== branch);
  const counted = await Promise.all(
    names.map(async (name) => {
      const ahead = await ask(context, root, ["rev-list", "--count", "--end-of-options", `${name}..HEAD`, "--"]);
      return ahead === null ? [] : [{ name, ahead: Number(ahead) }];
    }),
  );
  return counted.flat().sort((one, other) => one.ahead - other.ahead)[0]?.name ?? main;
}

/** Lower-case keys are not told from words, as in `node-20`, so they count only at the start of a part. */
export const ticketIn = (branch: string): string | undefined =>
  (/(?<![A-Za-z\d])[A-Z][A-Z\d]+-\d+(?!\d)/.exec(branch) ?? /(?<=^|\/)[a-z]{2,}-\d{2,}(?=$|[-_/])/.exec(branch))?.[0]
    .toUpperCase()
    .replace(/^(FEAT|FEATURE|FIX|BUG|BUGFIX|HOTFIX|ISSUE|RELEASE)-.*/, "") || undefined;

/** `feature/SHOP-12-coupon-codes` is "SHOP-12 coupon codes". */
export function featureOf(branch: string): string {
  const parts = branch.split("/");
  const last = (parts.at(-1) ?? "").replace(/^(feat(ure)?|(bug|hot)?fix|chore|refactor|wip)[-_](?=.)/i, "");
  const [, key = "", rest = ""] = /^([A-Z][A-Z\d]+-\d+(?!\d))?(.*)$/.exec(last) ?? [];
  return `${key} ${rest.replace(/[-_]+/g, " ").trim()}`.trim() || branch;
}

/** A name that is safe as part of a file's, on any system. */
export function slugOf(name: string): string {
  const words = name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-");
  return [...words].slice(0, 50).join("").replace(/^-|-$/g, "") || "plan";
}
