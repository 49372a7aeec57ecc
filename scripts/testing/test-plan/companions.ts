import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, fromRoot, type Repository } from "../../core/repository.ts";
import { realPathOf } from "../plan/workspace.ts";
import { isTopic, ticketIn } from "./branch.ts";

export interface Companion {
  repository: Repository;
  /** Why it is taken to hold part of the feature. */
  reason: string;
}

export interface Companions {
  taken: Companion[];
  /** Others on a topic branch, by the way to them. Only the user knows whether they belong. */
  candidates: { folder: string; branch: string }[];
}

/** A neighbour that cannot be read is none of this command's business. */
function orElse<Value>(fallback: Value, read: () => Value): Value {
  try {
    return read();
  } catch {
    return fallback;
  }
}

const gitFile = ({ gitDir }: Repository, name: string): string =>
  orElse("", () => readFileSync(join(gitDir ?? "", name), "utf8").trim());

/** Work trees of one repository share this folder. */
const commonFolder = (repository: Repository): string =>
  realpathSync(resolve(repository.gitDir ?? "", gitFile(repository, "commondir")));

/** Its folder and its remotes, each spelled the same over any protocol. */
function addressesOf(repository: Repository): string[] {
  const common = commonFolder(repository);
  const config = orElse("", () => readFileSync(join(common, "config"), "utf8"));
  const urls = [...config.matchAll(/\[remote ".+"\][^[]*?\burl\s*=\s*"?([^"\r\n]+)/g)].map(([, url = ""]) => url);
  return [common, ...urls].map((address) =>
    address.replace(/^(\w+:\/\/)?([^/]*@)?|\/?(\.git)?\/?$/g, "").replace(":", "/"),
  );
}

/** A second work tree, clone or fork holds other work on the same code, not the feature's other half. */
function isSameProject(one: Repository, other: Repository): boolean {
  const own = addressesOf(one);
  return addressesOf(other).some((address) => own.includes(address));
}

function clonesIn(folder: string): Repository[] {
  return orElse([], () => readdirSync(folder))
    .sort()
    .filter((name) => existsSync(join(folder, name, ".git")))
    .flatMap((name) => {
      const found = orElse(null, () => findRepository(join(folder, name)));
      return found?.gitDir && found.root === realpathSync(join(folder, name)) ? [found] : [];
    });
}

const side = /^(front(end)?|back(end)?|end|web(app)?|ui|client|app|api|server|service|fe|be|mobile)$/;

/** `shop-web` and `shop-api`, `shop` and `shop-ui`, or `frontend` and `backend`. */
function arePaired(one: string, other: string): boolean {
  const stem = (root: string): string =>
    basename(root)
      .split(/[-_. ]+|(?<=[a-z])(?=[A-Z])/)
      .map((word) => word.toLowerCase())
      .filter((word) => !side.test(word))
      .join("-");
  return stem(one) === stem(other);
}

export function namedCompanion(context: Context, own: Repository, typed: string): Companion {
  const path = realPathOf(context, typed);
  const repository = path && statSync(path).isDirectory() ? findRepository(path) : undefined;
  if (!repository?.gitDir)
    throw new Problem(`${typed} is not a git repository.`, "Give --companion the folder of a clone.");
  if (repository.root === own.root)
    throw new Problem(`${typed} is in this repository.`, "Leave --companion out: its changes are listed already.");
  return { repository, reason: "named by --companion" };
}

/** Looks beside the repository and, from a workspace's root, among its clones. It starts git in none of them. */
export function findCompanions(own: Repository, ownBranch: string | null): Companions {
  const parent = dirname(own.root);
  const isMember = basename(parent) === "repos" && existsSync(join(dirname(parent), ".groundwork", "config.yaml"));
  const members = [...clonesIn(join(own.root, "repos")), ...(isMember ? clonesIn(parent) : [])];
  const ticket = ownBranch && ticketIn(ownBranch);
  const found = [...members, ...(isMember ? [] : clonesIn(parent))].flatMap((repository) => {
    const branch = /^ref: refs\/heads\/([^.].*)/.exec(gitFile(repository, "HEAD"))?.[1] ?? null;
    if (!isTopic(repository.root, branch) || isSameProject(own, repository)) return [];
    const shared =
      (branch === ownBranch && "on a branch of the same name") ||
      (ticket && ticketIn(branch) === ticket && `on a branch for ${ticket}`);
    const related =
      (members.includes(repository) && "the workspace's only other topic branch") ||
      (arePaired(own.root, repository.root) && "its folder's name pairs with this one's");
    return [{ repository, branch, shared, related }];
  });
  const shared = found.filter((each) => each.shared);
  const related = found.filter((each) => each.related);
  const taken = shared.length === 0 && related.length === 1 ? related : shared;
  return {
    taken: taken.map((each) => ({ repository: each.repository, reason: each.shared || each.related || "" })),
    candidates: [...new Set([...related, ...found])]
      .filter((each) => !taken.includes(each))
      .map(({ repository, branch }) => ({ folder: fromRoot(own.root, repository.root), branch })),
  };
}
