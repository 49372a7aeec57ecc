import { posix } from "node:path";
import type { Environment } from "../../core/context.ts";
import { isAside } from "../../detect/aside.ts";
import type { Tree } from "../../detect/folder.ts";
import { type Check, type Checks, freeName } from "./check.ts";
import { type Evidence, evidenceFor, rustEdition, type Survey, surveyOf, upFrom } from "./evidence.ts";
import { findProgram } from "./programs.ts";
import { type Tool, tools } from "./tools.ts";

/** A tool that the repository asks for, and that is not on this machine. */
export interface Missing {
  name: string;
  program: string;
  source: string;
  /** A manifest lists it, so it is only waiting for an install. */
  declared: boolean;
}

interface Use extends Evidence {
  tool: Tool;
  run: string[];
  program: string | null;
  extensions: string[];
}

const depthOf = (path: string | undefined): number => path?.split("/").length ?? 0;
/** A config file outranks a dependency, and a package's config outranks the root's. */
const rank = ({ config }: Use): number => depthOf(config);

/** The tools for one folder, where each extension has one formatter at most. */
function usesIn(env: Environment, root: string, survey: Survey, folder: string): Use[] {
  const asked = tools.flatMap((tool): Use[] => {
    const evidence = evidenceFor(survey, folder, tool);
    if (!evidence) return [];
    const run = tool.run.split(" ").map((word) => (word === "$EDITION" ? rustEdition(survey, folder) : word));
    const program = findProgram(env, root, folder, run[0] ?? "")?.shown ?? null;
    return [{ ...evidence, tool, run, program, extensions: tool.extensions.split(" ") }];
  });
  const uses = asked.filter(({ tool }) => !asked.some((other) => other.tool.name === tool.yieldsTo));
  // A formatter that is not installed still keeps its files from a rival, which would format them in another style.
  const formatted = new Set<string>();
  for (const use of uses.toSorted((one, other) => rank(other) - rank(one))) {
    if (use.tool.job !== "formatter") continue;
    use.extensions = use.extensions.filter((each) => !formatted.has(each));
    for (const each of use.extensions) formatted.add(each);
  }
  return uses.filter(({ extensions }) => extensions.length > 0);
}

/** The extensions that occur in each of these folders, or below it. */
function extensionsIn(files: string[], folders: string[]): Map<string, Set<string>> {
  const found = new Map(folders.map((folder) => [folder, new Set<string>()]));
  const above = new Map<string, string[]>();
  for (const path of files) {
    const folder = posix.dirname(path);
    if (!above.has(folder)) above.set(folder, isAside(folder) ? [] : upFrom(folder).filter((each) => found.has(each)));
    for (const each of above.get(folder) ?? []) found.get(each)?.add(posix.extname(path));
  }
  return found;
}

const signature = (use: Use | undefined): string =>
  JSON.stringify([use?.config, use?.program, use?.run, use?.extensions]);

/** Checks for the tools that are both asked for and installed. A package gets its own only where it differs. */
export function discover(env: Environment, tree: Tree): { checks: Checks; missing: Missing[] } {
  const survey = surveyOf(tree);
  const folders = [".", ...[...survey.folders.keys()].filter((folder) => folder !== ".").sort()];
  const present = extensionsIn(tree.files, folders);
  const checks: Checks = {};
  const missing: Missing[] = [];
  const names: Record<string, true> = {};
  const inForce = new Map<string, Map<Tool, { use: Use; check: Check }>>();

  for (const folder of folders) {
    const outer = upFrom(folder).flatMap((each) => inForce.get(each) ?? [])[0];
    const here: NonNullable<typeof outer> = new Map();
    inForce.set(folder, here);
    for (const use of usesIn(env, tree.root, survey, folder)) {
      const { tool, run, extensions, config, manifest } = use;
      const inherited = outer?.get(tool);
      if (inherited && signature(inherited.use) === signature(use)) {
        here.set(tool, inherited);
      } else if (extensions.some((each) => present.get(folder)?.has(each))) {
        const name = freeName([tool.name, folder], names);
        const check: Check = {
          kind: tool.job === "linter" ? "lint" : "format",
          extensions,
          run,
          ...(folder === "." ? {} : { folder }),
          ...(tool.spares ? { exclude: tool.spares.map((each) => `**/${each}`) } : {}),
        };
        const source = config ?? manifest;
        names[name] = true;
        here.set(tool, { use, check });
        if (use.program) checks[name] = check;
        else if (source) missing.push({ name, program: run[0] ?? "", source, declared: !!manifest || !tool.manifests });
      }
    }
    for (const [tool, { check }] of outer ?? []) {
      if (here.get(tool)?.check !== check) check.exclude = [...(check.exclude ?? []), folder];
    }
  }
  return { checks, missing };
}
