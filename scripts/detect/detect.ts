import type { Context } from "../core/context.ts";
import { shellWord } from "../core/words.ts";
import { takeCensus } from "./census.ts";
import type { Detection } from "./detection.ts";
import { type Ecosystem, eachRole, type Role } from "./ecosystem.ts";
import { go } from "./ecosystems/go.ts";
import { node } from "./ecosystems/node.ts";
import { python } from "./ecosystems/python.ts";
import { rust } from "./ecosystems/rust.ts";
import { readTree } from "./files.ts";
import type { Tree } from "./folder.ts";
import { findProjects, type Located } from "./projects.ts";

/** Node comes last and so loses a tie: other stacks often keep a `package.json` for their tools. */
const ecosystems: Ecosystem[] = [rust, go, python, node];
const endToEnd = ["playwright", "cypress"];

export type { Detection, Package } from "./detection.ts";

/** One ecosystem's part of the repository. */
interface Stack {
  language: string | null;
  weight: number;
  projects: Located[];
}

function mostWritten(languages: string[], sources: Map<string, number>): string | null {
  return languages.toSorted((one, other) => (sources.get(other) ?? 0) - (sources.get(one) ?? 0))[0] ?? null;
}

function stackOf({ languages }: Ecosystem, projects: Located[], sources: Map<string, number>): Stack {
  const files = languages.reduce((sum, language) => sum + (sources.get(language) ?? 0), 0);
  // A manifest at the root says what the repository is, unless the source plainly says otherwise.
  const weight = (files + 1) * (projects[0]?.path === "." ? 3 : 1);
  return { language: mostWritten(languages, sources), weight, projects };
}

/** The root's command, or else that of the one package that has any. Among several, none speaks for the whole. */
function commandOf({ projects }: Stack, role: Role): string | null {
  const able = projects.filter(({ commands }) => commands[role]);
  const outermost = able.filter(({ path }) => !able.some((other) => path.startsWith(`${other.path}/`)));
  const [first] = outermost;
  if (first?.path === ".") return first.commands[role] ?? null;
  if (!first || outermost.length > 1) return null;
  return `cd ${shellWord(first.path.replace(/^-/, "./-"))} && ${first.commands[role]}`;
}

/** The root's own, or else the one that most packages use. End-to-end tools count only where there is no other. */
function testFrameworkOf({ projects }: Stack): string | null {
  const named = projects.flatMap(({ testFramework }) => testFramework ?? []);
  const unit = named.filter((id) => !endToEnd.includes(id));
  const own = projects[0]?.path === "." ? projects[0].testFramework : null;
  const uses = (id: string): number => (id === own ? named.length : named.filter((each) => each === id).length);
  return [...new Set(unit.length > 0 ? unit : named)].sort((one, other) => uses(other) - uses(one))[0] ?? null;
}

/** What a repository is and how it runs things. Reads files, and runs nothing but `git ls-files`. */
export async function detect(context: Context, root: string): Promise<Detection> {
  return detectTree(await readTree(context, root));
}

export async function detectTree(tree: Tree): Promise<Detection> {
  const { sources, manifests } = takeCensus(tree.files, new Set(ecosystems.flatMap((each) => each.manifests)));
  const found: Stack[] = [];
  for (const ecosystem of ecosystems) {
    const projects = await findProjects(tree, ecosystem, manifests);
    if (projects.length > 0) found.push(stackOf(ecosystem, projects, sources));
  }
  found.sort((one, other) => other.weight - one.weight);

  // Where a language without a known manifest outweighs them all, their commands are not the repository's.
  const known = ecosystems.flatMap(({ languages }) => languages);
  const rivals = [...sources.keys()].filter((language) => found.length === 0 || !known.includes(language));
  const rival = mostWritten(rivals, sources);
  const stacks = rival && (sources.get(rival) ?? 0) > (found[0]?.weight ?? 0) ? [] : found;
  const [lead] = stacks;

  const tested = stacks.filter((stack) => commandOf(stack, "test"));
  const tester = tested.find((stack) => !endToEnd.includes(testFrameworkOf(stack) ?? "")) ?? tested[0] ?? lead;
  const projects = found.flatMap((stack) => stack.projects);
  const folders = new Set(projects.map(({ path }) => path));
  return {
    language: lead?.language ?? rival,
    packageManager: lead?.projects[0]?.packageManager ?? null,
    testFramework: tester ? testFrameworkOf(tester) : null,
    frameworks: [...new Set(projects.flatMap(({ frameworks }) => frameworks))].sort(),
    monorepo: folders.size > 1 || projects.some(({ isMember }) => isMember),
    packages: [...folders].sort().flatMap((path) => {
      const own = projects.find((project) => project.path === path);
      if (!own || path === ".") return [];
      const { packageManager, testFramework, frameworks } = own;
      const commands = eachRole((role) => commandOf({ language: null, weight: 0, projects: [own] }, role));
      const unknown = { name: null, language: null, projectType: null, devPort: null, sources: {} };
      return [{ path, ...unknown, packageManager, testFramework, frameworks, commands }];
    }),
    languages: [],
    frameworkDetails: [],
    projectType: null,
    devPort: null,
    layout: { source: [], tests: [] },
    defaultBranch: null,
    codeHost: null,
    repositories: [],
    sources: {},
    commands: eachRole((role) =>
      (role === "test" && tester ? [tester] : stacks).map((stack) => commandOf(stack, role)).find(Boolean),
    ),
    warnings: [...tree.warnings].sort(),
  };
}
