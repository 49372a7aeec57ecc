import { join } from "node:path";
import { fingerprint } from "../core/changes/fingerprint.ts";
import { configSection, readConfig } from "../core/config.ts";
import type { Context } from "../core/context.ts";
import { Problem } from "../core/problem.ts";
import { findRepository, type Repository, stateFolder } from "../core/repository.ts";
import { type Address, hostOf, parseAddress } from "../core/services/address.ts";
import { azure } from "../core/services/azure.ts";
import { gitlab } from "../core/services/gitlab.ts";
import { findHosted, type Hosted, providersFor, readRemote } from "../core/services/remote.ts";
import { locate, unnamedHost } from "../core/services/site.ts";
import { type Settings, sections } from "./config.ts";
import { projectPathOf } from "./hosts/azure.ts";

/** The repository on a code host that a call is about, and where its results are kept here. */
export interface Desk {
  repository: Repository;
  settings: Settings;
  hosted: Hosted;
  /** Such as `acme/shop`. */
  name: string;
  /** Set when one pull request was named. */
  number: number | null;
  /** The folder for its reports, from the root. */
  reports: string;
  /** The folder for what was fetched. */
  store: string;
}

export const readSettings = (root: string): Settings => configSection(readConfig(root), "reviews", sections.reviews);

/** Takes a page's own part off an address, and gives the pull request's number if it is one's. */
function splitPage(address: Address): { address: Address; number: number | null } {
  // Azure DevOps has clone addresses that differ only in the branches that they offer.
  const path = address.path.filter((part, at, all) => !(all[at - 1] === "_git" && /^_(optimized|full)$/.test(part)));
  const at = path.findLastIndex(
    (part, place) =>
      place > 1 && /^(pulls?|merge_requests|pullrequest)$/i.test(part) && /^\d{1,9}$/.test(path[place + 1] ?? ""),
  );
  const ends = [at, path.indexOf("-"), path.includes("_git") ? path.indexOf("_git") + 2 : -1].filter((end) => end > 0);
  const isPublicGitHub = address.hostname === "github.com";
  return {
    address: { ...address, path: path.slice(0, Math.min(...ends, isPublicGitHub ? 2 : path.length)) },
    number: at < 0 ? null : Number(path[at + 1]),
  };
}

async function addressOf(context: Context, root: string, typed: string | undefined): Promise<Address> {
  const address = typed === undefined ? await readRemote(context, root) : parseAddress(typed.trim());
  if (address) return address;
  if (typed !== undefined)
    throw new Problem("That is no URL of a repository or a pull request.", "Give its address, starting with https://.");
  throw new Problem("This folder has no git remote on a code host.", "Give the URL of a repository or a pull request.");
}

/** `page` is the address as it was given. Only GitLab's pages have a part `-`, which settles a host that both variables name. */
function hostedAt(context: Context, address: Address, page: Address): Hosted {
  const providers = page.path.includes("-") && !page.path.includes("_git") ? [gitlab] : providersFor(address);
  const hosted = findHosted(context.env, address, providers);
  if (!hosted && !providers.some((provider) => locate(context.env, provider, address)))
    throw unnamedHost(address, providers);
  if (!hosted)
    throw new Problem(
      `That address on ${hostOf(address)} names no repository.`,
      "Give the URL of a repository or a pull request.",
    );
  return hosted;
}

/** On Azure DevOps it is the same however much of the address the host variable holds, so a team shares its reports. */
const nameOf = (hosted: Hosted): string =>
  (hosted.site.provider === azure ? [...projectPathOf(hosted).slice(-2), hosted.repository] : hosted.project).join("/");

/** `typed` is a URL, which outranks the config as that outranks the git remote, or the number of a pull request. */
export async function openDesk(context: Context, typed: string | undefined): Promise<Desk> {
  const repository = findRepository(context.cwd);
  const settings = readSettings(repository.root);
  const digits = /^[#!]?(\d{1,9})$/.exec(typed ?? "")?.[1];
  const url = (digits ? undefined : typed) ?? settings.repository ?? undefined;
  const page = await addressOf(context, repository.root, url);
  const { address, number } = splitPage(page);
  const hosted = hostedAt(context, address, page);
  const name = nameOf(hosted);
  const slug = name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_]+/gu, "-")
    .slice(-100);
  return {
    repository,
    settings,
    hosted,
    name,
    number: digits ? Number(digits) : number,
    reports: `${settings.folder.replaceAll("\\", "/").replace(/\/+$/, "")}/${slug}`,
    store: join(
      stateFolder(repository),
      "reviews",
      `${slug}-${fingerprint(`${hostOf(hosted.site.base)}/${name}`.toLowerCase())}`,
    ),
  };
}

export function numberOf({ number }: Desk): number {
  if (number !== null) return number;
  throw new Problem("That address names no pull request.", "Give a pull request's URL or number.");
}
