import type { SourceName } from "../recorder.ts";
import type { FileIndex } from "./files.ts";
import { type Fit, fitsOf, goFiles, mountedFiles } from "./fits.ts";
import { folderOf, isAbsolute, isFromWindows, isInDependency, isWithin, tidy, under } from "./spelling.ts";
import { countVotes } from "./votes.ts";

/** Where a report comes from, as folders from the root. */
export interface Origin {
  /** Where its tool ran, if that is known. */
  base: string | undefined;
  /** Where it lies, if that is inside the repository. */
  folder: string | undefined;
}

interface Reading {
  path: string;
  module: string | undefined;
  /** The path from each of the report's source roots. */
  rooted: string[];
  /** For each of those, the files that it fits. */
  choices: Fit[][];
  /** Set once nothing more needs to be tried. */
  files: string[] | undefined;
}

const none: never[] = [];

/** The folders that the report's tool may have run in, nearest first. */
function anchorsOf({ base, folder }: Origin): string[] {
  const anchors = [base ?? folder ?? ""];
  for (let last = anchors[0] as string; last !== ""; anchors.push(last)) last = folderOf(last);
  return anchors;
}

/** Of several files, those in the report's own module or nearest to the report. */
function narrow(files: string[], anchors: string[], module: string | undefined): string[] {
  if (files.length < 2) return files;
  const inModule = module ? files.filter((file) => `/${file}`.includes(`/${module}/`)) : [];
  const pool = inModule.length > 0 ? inModule : files;
  const anchor = anchors.find((anchor) => pool.some((file) => isWithin(anchor, file)));
  return anchor ? pool.filter((file) => isWithin(anchor, file)) : pool;
}

function readName(index: FileIndex, anchors: string[], { path: spelled, roots = [], module }: SourceName): Reading {
  const path = tidy(spelled);
  const hasRoots = roots.length > 0 && !isAbsolute(path);
  const rooted = hasRoots ? [...new Set(roots.map((root) => under(tidy(root), path)))] : [path];
  if (!index.mayHold(path)) return { path, module, rooted, choices: none, files: none };
  const imported = goFiles(index, path);
  if (imported) return { path, module, rooted, choices: [], files: narrow(imported, anchors, module) };
  const ignoresCase = isFromWindows(spelled) || roots.some(isFromWindows);
  const choices = rooted.map((full) => fitsOf(index, anchors, full, ignoresCase));
  if (choices.some((fits) => fits.length > 0)) return { path, module, rooted, choices, files: undefined };
  const isGone = !path.includes("/") && rooted.some((full) => index.fromRoot(full) !== undefined);
  if (isGone || rooted.every((full) => isInDependency(index.fromRoot(full) ?? full))) {
    return { path, module, rooted, choices, files: [] };
  }
  // Some tools list source roots, and still write paths from the folder that they ran in.
  if (!rooted.includes(path)) choices.push(fitsOf(index, anchors, path, ignoresCase));
  return { path, module, rooted, choices, files: undefined };
}

/** For each name, the files that it can mean: one is a match, and several are ambiguous. */
export function matchPaths(index: FileIndex, origin: Origin, names: SourceName[]): string[][] {
  const anchors = anchorsOf(origin);
  const distinct = new Map<string, Reading>();
  const readings = names.map((name) => {
    const key = name.module === undefined ? name.path : `${name.module}\0${name.path}`;
    const reading = distinct.get(key) ?? readName(index, anchors, name);
    distinct.set(key, reading);
    return reading;
  });
  const open = [...distinct.values()].filter(({ files }) => !files);
  const paths: string[] = [];
  const allFits: Fit[] = [];
  for (const { rooted, choices } of distinct.values()) {
    paths.push(...rooted);
    for (const fits of choices) allFits.push(...fits);
  }
  const { strongest, best } = countVotes(paths, allFits);
  const isElsewhere = (path: string) => isAbsolute(path) && index.fromRoot(path) === undefined;
  const own = strongest === 0 && open.length > 0 ? paths.filter((path) => !isInDependency(path)) : [];
  const mounted = own.every(isElsewhere) ? mountedFiles(index, own) : undefined;

  function choose(fits: Fit[]): string[] {
    const certain = fits.find(({ isExact, dropped, anchor }) => isExact || (dropped === "" && anchor === origin.base));
    const fit = certain ?? best(fits);
    return fit ? [fit.file] : [];
  }

  /** A package's path, or one from a source root that the report does not name. */
  function deeper({ path, module }: Reading): string[] {
    const ending = index.endingIn(path);
    const files = narrow(ending.length > 0 ? ending : index.inPackage(path), anchors, module);
    const [file] = files;
    if (file === undefined || files.length > 1 || strongest === 0) return files;
    // Other paths fit as they stand, so this one may well be a file that has gone, whose like lies in another package.
    const isOutsideBase = !isWithin(origin.base ?? "", file);
    const isUsual = !path.includes("/") || anchors.some((anchor) => index.startsInFolderOf(anchor, path));
    return isOutsideBase || (isUsual && strongest * 2 >= distinct.size) ? [] : files;
  }

  for (const reading of open) {
    const { path, module, choices, rooted } = reading;
    const fitting = choices.length === 1 ? choose(choices[0] as Fit[]) : [...new Set(choices.flatMap(choose))];
    reading.files = fitting;
    if (fitting.length > 0) continue;
    const inMount = narrow(mounted?.get(rooted[0] as string) ?? [], anchors, module);
    reading.files = inMount.length > 0 || isAbsolute(path) ? inMount : deeper(reading);
  }
  return readings.map(({ files }) => files ?? []);
}
