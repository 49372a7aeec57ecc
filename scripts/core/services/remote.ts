import type { Context, Environment } from "../context.ts";
import { runGit } from "../git.ts";
import { type Address, parseAddress } from "./address.ts";
import { azure } from "./azure.ts";
import { github } from "./github.ts";
import { gitlab } from "./gitlab.ts";
import { locate, type Provider, type Site } from "./site.ts";

export interface Hosted {
  site: Site;
  /** Below the site's base: owner and repository, GitLab's groups and project, or Azure's organisation and project. */
  project: string[];
  repository: string;
}

/** Where `origin` fetches from, or else the first remote that is on another machine. */
export async function readRemote(context: Context, root: string): Promise<Address | null> {
  const { stdout } = await runGit(context, root, ["remote", "--verbose"]);
  const remotes = [...stdout.toString().matchAll(/^(\S+)\t(.+) \(fetch\)/gm)]
    .sort(([, one], [, other]) => Number(other === "origin") - Number(one === "origin"))
    .map(([, , url = ""]) => parseAddress(url));
  return remotes.find((address) => address !== null) ?? null;
}

/** The services whose remotes have this shape. A self-hosted name does not tell GitHub from GitLab. */
export const providersFor = ({ path }: Address): Provider[] => (path.includes("_git") ? [azure] : [github, gitlab]);

/** The repository at a remote's address, or null when its host is neither a public one nor named by the environment. */
export function findHosted(env: Environment, remote: Address, providers = providersFor(remote)): Hosted | null {
  for (const provider of providers) {
    const { site, path = [] } = locate(env, provider, remote) ?? {};
    const repository = path.at(-1)?.replace(/\.git$/, "");
    if (!site || !repository || path.length < 2) continue;
    if (provider === azure) return { site, project: path.slice(0, path.indexOf("_git")), repository };
    if (provider === gitlab || path.length === 2)
      return { site, project: [...path.slice(0, -1), repository], repository };
  }
  return null;
}
