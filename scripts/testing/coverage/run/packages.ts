import { join, posix } from "node:path";
import type { Context } from "../../../core/context.ts";
import { readSteps } from "../../../detect/ci/steps.ts";
import { node } from "../../../detect/ecosystems/node.ts";
import { python } from "../../../detect/ecosystems/python.ts";
import { ecosystems } from "../../../detect/ecosystems.ts";
import { readTree } from "../../../detect/files.ts";
import { openFolder, type Tree } from "../../../detect/folder.ts";
import { findProjects, isBelow } from "../../../detect/projects.ts";
import { suiteOf } from "../../../detect/python/tools.ts";
import type { Package, Tool } from "./tool.ts";
import { tools } from "./tools.ts";

/** A package to run, with the tools that could measure it, best first. */
export interface Suite {
  package: Package;
  tools: [Tool, ...Tool[]];
  /** The packages inside that run by themselves, as paths from the folder. */
  apart: string[];
}

const holds = (folder: string, path: string): boolean => folder === path || isBelow(path, folder);

/** The packages of each ecosystem, outer ones first. */
export async function packagesOf(tree: Tree, files: string[]): Promise<Package[][]> {
  const root = openFolder(tree, ".");
  const ci = await readSteps(root);
  const placed = (path: string): Pick<Package, "folder" | "directory" | "files"> => ({
    folder: openFolder(tree, path),
    directory: join(tree.root, path),
    files:
      path === "." ? files : files.filter((file) => isBelow(file, path)).map((file) => file.slice(path.length + 1)),
  });
  const families: Package[][] = [];
  for (const ecosystem of ecosystems) {
    const family: Package[] = [];
    for (const { path, packageManager, testFramework, commands } of await findProjects(tree, ecosystem, ci)) {
      family.push({
        ...placed(path),
        manager: packageManager?.value ?? "",
        framework: testFramework?.value ?? null,
        testCommand: commands.test?.value ?? "",
        isWorkspace: Boolean(await ecosystem.workspace?.(openFolder(tree, path))),
        outer: family.filter(({ folder }) => isBelow(path, folder.path)).reverse(),
      });
    }
    // Python and Node need no manifest to have tests.
    if (family.length === 0 && (ecosystem === python || ecosystem === node)) {
      const known =
        ecosystem === python
          ? { manager: "pip", framework: suiteOf(root)?.framework ?? null }
          : { manager: "npm", framework: null };
      family.push({ ...placed("."), ...known, testCommand: "", isWorkspace: false, outer: [] });
    }
    families.push(family);
  }
  return families;
}

function suitesOf(family: Package[]): Suite[] {
  const suites: Suite[] = [];
  for (const each of family) {
    const [best, ...others] = tools.filter((tool) => tool.fits(each));
    const around = suites.filter((suite) => each.outer.includes(suite.package));
    if (!best || around.some((suite) => best.isRunBy?.(each, suite.package))) continue;
    for (const suite of around)
      suite.apart.push(posix.relative(`/${suite.package.folder.path}`, `/${each.folder.path}`));
    suites.push({ package: each, tools: [best, ...others], apart: [] });
  }
  return suites;
}

/** The files that a suite answers for, as paths from its folder. */
export function ownFiles({ package: { files }, apart }: Suite): string[] {
  return files.filter((file) => !apart.some((folder) => isBelow(file, folder)));
}

/** The suites with source at or below these paths, or else those that merely hold one. */
function concerned(suites: Suite[], within: string[]): Suite[] {
  const named = new Set(within.map((path) => posix.join(path, ".").replace(/\/$/, "")));
  const isNamed = (path: string): boolean => named.has(path) || (path !== "." && isNamed(posix.dirname(path)));
  const withFile = (counts: (suite: Suite, file: string) => boolean): Suite[] =>
    suites.filter((suite) =>
      ownFiles(suite).some((file) => counts(suite, file) && isNamed(suite.package.folder.at(file))),
    );
  const withSource = withFile(({ tools: [tool] }, file) => tool.source.test(file));
  if (withSource.length > 0) return withSource;
  return suites.filter(({ package: { folder }, apart }) =>
    [...named].some((path) => holds(folder.path, path) && !apart.some((inner) => holds(folder.at(inner), path))),
  );
}

/** What to run so that every test that bears on `within` runs once. */
export async function findSuites(
  context: Context,
  { root, files }: { root: string; files: string[] },
  within: string[] | null,
): Promise<{ suites: Suite[]; warnings: string[] }> {
  const tree = await readTree(context, root);
  const families = await packagesOf(tree, files);
  const all = families
    .flatMap(suitesOf)
    .filter((suite) => suite.apart.length === 0 || !suite.tools[0].onlyDelegates?.(suite.package));
  // A workspace's root often has a runner and no tests. A lone package runs anyway, as its tests may have any name.
  const suites = all.filter(
    (suite) => all.length === 1 || ownFiles(suite).some((file) => suite.tools[0].testFiles.test(file)),
  );
  const unknown = families
    .flat()
    .filter((each) => each.framework && !each.isWorkspace && !tools.some((tool) => tool.fits(each)))
    .filter(({ folder }) => within?.some((path) => holds(folder.path, path) || holds(path, folder.path)) ?? true)
    .map(
      ({ folder, framework }) =>
        `No known coverage tool runs the ${framework} tests in "${folder.path}". Write a report, and pass it with --report.`,
    );
  return { suites: within ? concerned(suites, within) : suites, warnings: [...tree.warnings, ...unknown] };
}
