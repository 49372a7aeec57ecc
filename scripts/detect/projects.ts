import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { isSupporting } from "./aside.ts";
import type { Ecosystem, Family, Project } from "./ecosystem.ts";
import { type Folder, openFolder, type Tree } from "./folder.ts";

export interface Located extends Project {
  path: string;
  /** Whether a workspace lists it. */
  isMember: boolean;
}

interface Place extends Family {
  folder: Folder;
  /** Null unless the folder is the root of a workspace. */
  lists: ((path: string) => boolean) | null;
}

async function matcher(base: string, globs: string[]): Promise<Place["lists"]> {
  const { default: picomatch } = await import("picomatch");
  const tidy = (glob: string): string => posix.join(glob.replace(/^!/, "").replaceAll("\\", "/"), ".");
  const ignore = globs.filter((glob) => glob.startsWith("!")).map(tidy);
  const matches = picomatch(globs.filter((glob) => !glob.startsWith("!")).map(tidy), { ignore });
  return (path) => matches(base === "." ? path : path.slice(base.length + 1));
}

/** The root's project, if it has one, then each package. `manifests` are the paths of every ecosystem's. */
export async function findProjects(tree: Tree, ecosystem: Ecosystem, manifests: string[]): Promise<Located[]> {
  const paths = [...ecosystem.manifests, ...manifests]
    .filter((path) => ecosystem.manifests.includes(posix.basename(path)) && existsSync(join(tree.root, path)))
    .map(posix.dirname);
  const places: Place[] = [];
  const workspaces: Place[] = [];
  for (const path of new Set([...paths.filter((each) => each === "."), ...paths.sort()])) {
    const above = workspaces.findLast(({ folder }) => folder.path === "." || path.startsWith(`${folder.path}/`));
    const workspace = above?.lists?.(path) ? above : undefined;
    if (isSupporting(workspace ? posix.dirname(path) : path)) continue;

    const folder = openFolder(tree, path);
    const globs = await ecosystem.workspace(folder);
    const isPackage = workspace || globs || (!above && ((await ecosystem.standsAlone?.(folder)) ?? true));
    if (path !== "." && !isPackage) continue;
    const lists = globs && (await matcher(path, globs));
    const place: Place = { folder, lists, workspace: workspace?.folder ?? null, members: [] };
    workspace?.members.push(folder);
    places.push(place);
    if (lists) workspaces.push(place);
  }
  return Promise.all(
    places.map(async (place) => ({
      path: place.folder.path,
      isMember: place.workspace !== null,
      ...(await ecosystem.describe(place.folder, place)),
    })),
  );
}
