import { posix } from "node:path";
import { isSupporting } from "./aside.ts";
import type { Step } from "./ci/steps.ts";
import { chooseCommands } from "./commands/choose.ts";
import type { Ecosystem, Family, Offer, Project, Role } from "./ecosystem.ts";
import { type Folder, openFolder, type Tree } from "./folder.ts";
import { typeByFrameworks } from "./project-type.ts";

export interface Located extends Omit<Project, "commands"> {
  path: string;
  ecosystem: Ecosystem;
  commands: Partial<Record<Role, Offer>>;
}

interface Place extends Family {
  folder: Folder;
  /** Null unless the folder is the root of a workspace. */
  lists: ((path: string) => boolean) | null;
}

/** Names and stars are nearly all that workspaces use, and need no library loaded. */
async function anyOf(globs: string[]): Promise<(path: string) => boolean> {
  if (globs.some((glob) => /[^\w./*@ -]|[^/]\*\*|\*\*[^/]|\*.*\*.*\*.*\*/.test(glob))) {
    return (await import("picomatch")).default(globs);
  }
  const part = (name: string): string =>
    name === "**" ? "(/[^/]+)*" : `/${name.replaceAll(".", "\\.").replaceAll("*", "[^/]*")}`;
  const pattern = new RegExp(`^(${globs.map((glob) => glob.split("/").map(part).join("")).join("|")})$`);
  return (path) => pattern.test(`/${path}`);
}

async function matcher(base: string, globs: string[]): Promise<Place["lists"]> {
  const tidy = (glob: string): string => posix.join(glob.replace(/^!/, "").replaceAll("\\", "/"), ".");
  const excludes = await anyOf(globs.filter((glob) => glob.startsWith("!")).map(tidy));
  const includes = await anyOf(globs.filter((glob) => !glob.startsWith("!")).map(tidy));
  return (path) => {
    const inside = base === "." ? path : path.slice(base.length + 1);
    return includes(inside) && !excludes(inside);
  };
}

export const isBelow = (path: string, folder: string): boolean =>
  folder === "." ? path !== "." : path.startsWith(`${folder}/`);

/** The root's project, if it has one, then each package. */
export async function findProjects(tree: Tree, ecosystem: Ecosystem, ci: Step[]): Promise<Located[]> {
  const names = new Set(ecosystem.manifests);
  const isManifest = (name: string): boolean => names.has(name) || names.has(`*${name.slice(name.lastIndexOf("."))}`);
  const paths = (tree.census?.manifests ?? [])
    .filter((path) => isManifest(path.slice(path.lastIndexOf("/") + 1)))
    .map(posix.dirname)
    .sort();
  const places: Place[] = [];
  const workspaces: Place[] = [];
  for (const path of new Set([".", ...paths])) {
    const above = workspaces.filter(({ folder }) => isBelow(path, folder.path));
    const parent = above.findLast(({ lists }) => lists?.(path));
    if (path !== "." && isSupporting(parent ? posix.dirname(path).replace(/^\.$/, "") : path)) continue;
    const folder = openFolder(tree, path);
    // A listed manifest may have been deleted since.
    if (!folder.names.some(isManifest) || ecosystem.applies?.(folder) === false) continue;

    const globs = await ecosystem.workspace?.(folder);
    const isPackage = parent || globs || (above.length === 0 && ((await ecosystem.standsAlone?.(folder)) ?? true));
    if (path !== "." && !isPackage) continue;
    const lists = globs ? await matcher(path, globs) : null;
    const workspace = parent ? (parent.workspace ?? parent.folder) : null;
    const place: Place = { folder, lists, workspace, members: [], nested: [], ci };
    parent?.members.push(folder);
    for (const outer of places) if (isBelow(path, outer.folder.path)) outer.nested.push(folder);
    places.push(place);
    if (lists) workspaces.push(place);
  }

  const projects: Located[] = [];
  for (const place of places) {
    const project = await ecosystem.describe(place.folder, place);
    const commands = await chooseCommands(place.folder, project.commands, ci, ecosystem.ordinaryTest);
    const projectType = project.projectType ?? typeByFrameworks(place.folder, project.frameworks);
    projects.push({ ...project, projectType, path: place.folder.path, ecosystem, commands });
  }
  return projects;
}
