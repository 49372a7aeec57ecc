import { endingsOf, type FileIndex } from "./files.ts";
import { folderOf, isAbsolute, isInDependency, under } from "./spelling.ts";

/** One way to read a path as a file of the repository: with `dropped` taken off its front, from the folder `anchor`. */
export interface Fit {
  file: string;
  dropped: string;
  anchor: string;
  /** What was dropped is the repository's own root, which leaves no doubt. */
  isExact: boolean;
}

function fitsFrom(index: FileIndex, anchors: string[], ending: string, dropped: string, ignoresCase: boolean): Fit[] {
  const fits: Fit[] = [];
  for (const anchor of anchors) {
    const file = index.find(under(anchor, ending), ignoresCase);
    if (file) fits.push({ file, dropped, anchor, isExact: false });
  }
  return fits;
}

/** `anchors` are the folders that the report's tool may have run in. */
export function fitsOf(index: FileIndex, anchors: string[], path: string, ignoresCase: boolean): Fit[] {
  const inside = index.fromRoot(path);
  if (inside !== undefined) {
    const file = index.find(inside, ignoresCase) ?? index.behindLink(path);
    return file ? [{ file, dropped: path.slice(0, -inside.length), anchor: "", isExact: true }] : [];
  }
  const isRelative = !isAbsolute(path);
  const fits = isRelative ? fitsFrom(index, anchors, path, "", ignoresCase) : [];
  if (fits.length > 0 || (isRelative && anchors.some((anchor) => index.startsInFolderOf(anchor, path)))) return fits;
  for (const ending of endingsOf(path)) {
    const dropped = path.slice(0, -ending.length);
    if (isInDependency(dropped)) break;
    // That `lib/index.js` is the root's `index.js` would be a guess. `../index.js` and `example.com/m/a.go` say more.
    if (dropped !== "" && (!isRelative || ending.includes("/") || /^[^/]*\./.test(path))) {
      fits.push(...fitsFrom(index, anchors, ending, dropped, ignoresCase));
    }
  }
  return fits;
}

/** The files that a Go import path can mean, or undefined where the path is not one. */
export function goFiles(index: FileIndex, path: string): string[] | undefined {
  if (!path.endsWith(".go") || isAbsolute(path) || index.goModules().size === 0) return undefined;
  for (let module = folderOf(path); module !== ""; module = folderOf(module)) {
    const inModule = (manifest: string) => index.find(under(folderOf(manifest), path.slice(module.length + 1)), false);
    const files = (index.goModules().get(module) ?? []).flatMap((manifest) => inModule(manifest) ?? []);
    if (files.length > 0) return files;
  }
  return /^\w[^/]*\.[^/]*\//.test(path) && !index.startsInFolderOf("", path) ? [] : undefined;
}

/**
 * A container mounts one package under a name of its own, such as `/app`. Gives each path's file in every folder that
 * holds all of the paths, laid out as they are.
 */
export function mountedFiles(index: FileIndex, paths: string[]): Map<string, string[]> {
  const [first] = paths;
  if (first === undefined || paths.length < 2) return new Map();
  let mount = folderOf(first);
  for (const path of paths) while (mount !== "" && !path.startsWith(`${mount}/`)) mount = folderOf(mount);
  const endings = paths.map((path) => path.slice(mount.length + 1));
  const folders = index
    .endingIn(first.slice(mount.length + 1))
    .map((file) => file.slice(0, mount.length + 1 - first.length))
    .filter((folder) => endings.every((ending) => index.find(folder + ending, false)));
  return new Map(paths.map((path, at) => [path, folders.map((folder) => folder + endings[at])]));
}
