import type { SourceName } from "../recorder.ts";
import { endingsOf, type FileIndex } from "./files.ts";
import { folderOf, isAbsolute, isFromWindows, isInDependency, isWithin, tidy, under } from "./spelling.ts";

/** Where a report comes from, as folders from the root. */
export interface Origin {
  /** Where its tool ran, if that is known. */
  base: string | undefined;
  /** Where it lies, if that is inside the repository. */
  folder: string | undefined;
}

/** One way to read a path: with `dropped` taken off its front, from the folder `anchor`. */
interface Fit {
  file: string;
  dropped: string;
  anchor: string;
  isNameOnly: boolean;
}

/** The folders that the report's tool may have run in, nearest first. */
function anchorsOf({ base, folder }: Origin): string[] {
  const anchors = [base ?? folder ?? ""];
  for (let last = anchors[0] as string; last !== ""; anchors.push(last)) last = folderOf(last);
  return anchors;
}

/** The files that an import path can mean, or undefined where it is not one. */
function goFiles(index: FileIndex, path: string): string[] | undefined {
  if (!path.endsWith(".go") || isAbsolute(path) || index.goModules().size === 0) return undefined;
  for (let module = folderOf(path); module !== ""; module = folderOf(module)) {
    const manifests = index.goModules().get(module) ?? [];
    const files = manifests.flatMap(
      (mod) => index.find(under(folderOf(mod), path.slice(module.length + 1)), false) ?? [],
    );
    if (files.length > 0) return files;
  }
  return /^\w[^/]*\.[^/]*\//.test(path) && !index.startsInOwnFolder(path) ? [] : undefined;
}

function fitsOf(index: FileIndex, anchors: string[], path: string, ignoresCase: boolean): Fit[] {
  const fits: Fit[] = [];
  const add = (ending: string, dropped: string, from: string[]) => {
    for (const anchor of from) {
      const file = index.find(under(anchor, ending), ignoresCase);
      if (file) fits.push({ file, dropped, anchor, isNameOnly: dropped !== "" && !ending.includes("/") });
    }
  };
  const root = index.roots.find((root) => isWithin(root, path));
  if (root !== undefined) add(path.slice(root.length + 1), "", [""]);
  else if (!isAbsolute(path)) add(path, "", anchors);
  if (root !== undefined || fits.length > 0 || (!isAbsolute(path) && index.startsInOwnFolder(path))) return fits;
  for (const ending of endingsOf(path)) {
    const dropped = path.slice(0, -ending.length);
    if (isInDependency(dropped)) break;
    // That `lib/index.js` is the root's `index.js` would be a guess. `../index.js` and `example.com/m/a.go` say more.
    if (dropped !== "" && (isAbsolute(path) || ending.includes("/") || /^[^/]*\./.test(path)))
      add(ending, dropped, anchors);
  }
  return fits;
}

/** The nearest of several files to where the report comes from, or all of them. */
function narrow(files: string[], anchors: string[], module: string | undefined): string[] {
  if (files.length < 2) return files;
  const inModule = module ? files.filter((file) => `/${file}`.includes(`/${module}/`)) : [];
  const pool = inModule.length > 0 ? inModule : files;
  const anchor = anchors.find((anchor) => pool.some((file) => isWithin(anchor, file)));
  return anchor ? pool.filter((file) => isWithin(anchor, file)) : pool;
}

const wayOf = ({ dropped, anchor }: Fit) => `${dropped}\0${anchor}`;

/**
 * For each name, the files that it can mean: one is a match, and several are ambiguous.
 * A tool writes all its paths from one place, so the way of reading them that fits most of a report settles the rest.
 */
export function matchPaths(index: FileIndex, origin: Origin, names: SourceName[]): string[][] {
  const anchors = anchorsOf(origin);
  const votes = new Map<string, number>();
  const drops = new Map<string, number>();
  const readings = names.map(({ path: spelled, roots = [] }) => {
    const path = tidy(spelled);
    const ignoresCase = isFromWindows(spelled) || roots.some(isFromWindows);
    const known = goFiles(index, path);
    const rooted =
      roots.length > 0 && !isAbsolute(path) ? [...new Set(roots.map((root) => under(tidy(root), path)))] : [path];
    const choices = known ? [] : rooted.map((full) => fitsOf(index, anchors, full, ignoresCase));
    const isForeign = rooted.every(isInDependency);
    if (!known && !isForeign && !rooted.includes(path) && choices.every((fits) => fits.length === 0)) {
      choices.push(fitsOf(index, anchors, path, ignoresCase));
    }
    for (const fit of choices.flat()) {
      const count = (votes.get(wayOf(fit)) ?? 0) + 1;
      votes.set(wayOf(fit), count);
      drops.set(fit.dropped, Math.max(count, drops.get(fit.dropped) ?? 0));
    }
    return { path, known, choices, isForeign };
  });
  const support = (fit: Fit) => votes.get(wayOf(fit)) ?? 0;
  const strongest = [...votes.values()].reduce((most, count) => Math.max(most, count), 0);

  /** Once `/ci/app/` is known to be the root, `/ci/app/dist/index.js` is not the root's `index.js`. */
  function isOutvoted(fit: Fit): boolean {
    const { dropped } = fit;
    if (dropped === "") return false;
    if (fit.isNameOnly && support(fit) < strongest && support(fit) === 1) return true;
    if (!isAbsolute(dropped) && !dropped.startsWith("../") && (drops.get("") ?? 0) >= support(fit)) return true;
    for (let at = dropped.indexOf("/"); at < dropped.length - 1; at = dropped.indexOf("/", at + 1)) {
      if ((drops.get(dropped.slice(0, at + 1)) ?? 0) >= support(fit)) return true;
    }
    return false;
  }

  function best(fits: Fit[]): Fit | undefined {
    const sound = fits.filter((fit) => !isOutvoted(fit));
    const atBase = sound.find(({ dropped, anchor }) => dropped === "" && anchor === origin.base);
    return atBase ?? sound.toSorted((one, other) => support(other) - support(one))[0];
  }

  return readings.map(({ path, known, choices, isForeign }, at) => {
    const module = names[at]?.module;
    if (known) return narrow(known, anchors, module);
    const fitting = new Set(choices.flatMap((fits) => best(fits)?.file ?? []));
    if (fitting.size > 0) return [...fitting];
    // Where most paths fit as they stand, one that does not is a file that has gone, and not one from a deeper folder.
    if (isAbsolute(path) || isForeign || (strongest > 1 && strongest * 2 > names.length)) return [];
    const deeper = index.endingIn(path);
    return narrow(deeper.length > 0 ? deeper : index.inPackage(path), anchors, module);
  });
}
