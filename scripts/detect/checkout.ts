import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { findRepository, fromRoot } from "../core/repository.ts";
import type { Shown } from "./folder.ts";

const hosts = {
  github: /(^|[.-])github([.-]|$)|\.ghe\.com$/,
  gitlab: /(^|[.-])gitlab([.-]|$)/,
  "azure-devops": /(^|\.)(dev\.azure|visualstudio)\.com$/,
  bitbucket: /(^|[.-])bitbucket([.-]|$)/,
  codeberg: /^codeberg\.org$/,
};

function textAt(path: string): string {
  try {
    return existsSync(path) ? readFileSync(path, "utf8") : "";
  } catch {
    return "";
  }
}

/** The default branch and the code host, from git's own files: starting git twice more would cost too much. */
export function readCheckout(root: string): { defaultBranch: Shown | null; codeHost: Shown | null } {
  const { gitDir } = findRepository(root);
  if (!gitDir) return { defaultBranch: null, codeHost: null };
  const common = resolve(gitDir, textAt(join(gitDir, "commondir")).trim());
  const read = (name: string): string => textAt(join(common, name));
  const shows = (name: string, value: string | undefined): Shown | null =>
    value ? { value, source: fromRoot(root, join(common, name)) } : null;

  const remotes = [...read("config").matchAll(/^\s*\[remote "(.+)"\][^[]*?^\s*url\s*=\s*"?(\S+)/gm)];
  const [, remote, url = ""] = remotes.find(([, name]) => name === "origin") ?? remotes[0] ?? [];
  const host = /^(?:[\w+]+:\/\/)?(?:[^/]*@)?([\w.-]+)[:/]/.exec(url)?.[1]?.toLowerCase() ?? "";
  const codeHost = shows("config", Object.entries(hosts).find(([, pattern]) => pattern.test(host))?.[0]);

  const head = `refs/remotes/${remote}/HEAD`;
  const named = /^ref: (\S+)/.exec(read(head))?.[1]?.slice(head.length - "HEAD".length);
  if (named) return { defaultBranch: shows(head, named), codeHost };

  // Git does not always record it. A usual name that stands alone, or the only branch there is, leaves no doubt.
  const packed = read("packed-refs");
  const usual = (refs: string): Shown[] =>
    ["main", "master", "trunk"].flatMap((name) => {
      const isLoose = existsSync(join(common, refs, name));
      return isLoose || packed.includes(` ${refs}/${name}\n`)
        ? (shows(isLoose ? `${refs}/${name}` : "packed-refs", name) ?? [])
        : [];
    });
  const [found = []] = [usual(`refs/remotes/${remote}`), usual("refs/heads")].filter((each) => each.length > 0);
  if (found.length > 0 || remote) return { defaultBranch: found.length === 1 ? (found[0] ?? null) : null, codeHost };
  const current = /^ref: refs\/heads\/([^.]\S*)/.exec(read("HEAD"))?.[1];
  const loose = current && existsSync(join(common, "refs/heads")) ? readdirSync(join(common, "refs/heads")) : [];
  const branches = [...loose, ...(packed.match(/(?<= refs\/heads\/)\S+/g) ?? [])];
  return { defaultBranch: branches.every((name) => name === current) ? shows("HEAD", current) : null, codeHost };
}
