import type { Written } from "./census.ts";
import { fromRoot } from "./commands/from-root.ts";
import type { Facts, ProjectType, Sources, Versioned } from "./detection.ts";
import { eachRole, type Role, roles } from "./ecosystem.ts";
import type { Shown } from "./folder.ts";
import { mostWritten } from "./languages.ts";
import { isBelow, type Located } from "./projects.ts";

const endToEnd = ["playwright", "cypress"];
/** Packages that only present or test the others. */
const showcase = /(^|[/-])(docs?|website|playground|storybook|e2e|tests?)$/;
/** More packages than this make a line too long to be anyone's command. */
const mostChained = 4;

/** One ecosystem's part of a repository or of a package. */
export interface Stack {
  language: Shown | null;
  weight: number;
  /** The outermost first. */
  projects: Located[];
}

export function stackOf(projects: Located[], written: Written, home: string): Stack {
  const [first] = projects;
  const languages = first?.ecosystem.languages ?? [];
  const amount = languages.reduce((sum, language) => sum + (written.get(language)?.amount ?? 0), 0);
  // A manifest at the top says what the folder is, unless the source plainly says otherwise.
  const weight = (amount + 0.25) * (first?.path === home ? 3 : 1);
  const value = mostWritten(languages, written);
  const source = written.get(value ?? "")?.file ?? first?.packageManager?.source;
  return { language: value && source ? { value, source } : null, weight, projects };
}

/** The top project's command, or else those of the few outermost packages, one after another. */
function commandOf({ projects }: Stack, role: Role): Shown | null {
  if (!projects.some(({ commands }) => commands[role])) return null;
  const able = projects[0]?.commands[role] && projects[0].path === "." ? projects.slice(0, 1) : projects;
  const offers = able.flatMap(({ path, commands }) => {
    const offer = commands[role];
    return offer ? [{ ...offer, path, folder: offer.folder ?? path }] : [];
  });
  const outermost: typeof offers = [];
  for (const offer of offers) {
    if (outermost.length <= mostChained && !outermost.some(({ path }) => isBelow(offer.path, path)))
      outermost.push(offer);
  }
  const [first] = outermost;
  if (!first || outermost.length > (role === "dev" ? 1 : mostChained)) return null;
  return { value: fromRoot(outermost), source: first.source };
}

/** The root's own, or else the one that most packages use. End-to-end tools count only where there is no other. */
function testFrameworkOf({ projects }: Stack): Shown | null {
  const named = projects.flatMap(({ testFramework }) => testFramework ?? []);
  const unit = named.filter(({ value }) => !endToEnd.includes(value));
  const uses = new Map<string, number>();
  for (const { value } of named) uses.set(value, (uses.get(value) ?? 0) + 1);
  if (projects[0]?.path === "." && projects[0].testFramework) uses.set(projects[0].testFramework.value, named.length);
  const rank = ({ value }: Shown): number => uses.get(value) ?? 0;
  return (unit.length > 0 ? unit : named).sort((one, other) => rank(other) - rank(one))[0] ?? null;
}

/** The top project's type. Without one: the type of the packages that are applications, or of all, if they agree. */
function projectTypeOf(stacks: Stack[]): Shown<ProjectType> | null {
  const [top] = stacks[0]?.projects ?? [];
  const own = top?.path === "." ? top.projectType : null;
  const products = stacks.flatMap(({ projects }) => projects).filter(({ path }) => !showcase.test(path));
  const all = own ? [own] : products.flatMap(({ projectType }) => projectType ?? []);
  const applications = all.filter(({ value }) => value !== "library");
  const kinds = new Set(applications.map(({ value }) => value));
  if (kinds.size === 2 && kinds.has("api")) return applications.find(({ value }) => value === "web-app") ?? null;
  return kinds.size > 1 ? null : (applications[0] ?? all[0] ?? null);
}

export function frameworksIn(projects: Located[]): Versioned[] {
  const found = new Map<string, Versioned>();
  for (const each of projects.flatMap(({ frameworks }) => frameworks)) {
    if (!found.has(each.id) || (each.version && !found.get(each.id)?.version)) found.set(each.id, each);
  }
  return [...found.values()].sort((one, other) => (one.id < other.id ? -1 : 1));
}

export function sourcesOf(facts: Record<string, { source: string } | null | undefined>): Sources {
  const sources: Sources = {};
  for (const [name, fact] of Object.entries(facts)) if (fact) sources[name] = fact.source;
  return sources;
}

/** What stacks say together. The heaviest leads, and the others fill in what it lacks. */
export function factsOf(stacks: Stack[], language: Shown | null, own: Located["commands"] = {}): Facts {
  const [lead] = stacks;
  const projects = stacks.flatMap((stack) => stack.projects);
  // The tests of a few helper scripts are not the suite of a project that has none.
  const tested = stacks.filter((stack) => stack.weight * 30 > (lead?.weight ?? 0) && commandOf(stack, "test"));
  const tester = tested.find((stack) => !endToEnd.includes(testFrameworkOf(stack)?.value ?? "")) ?? tested[0] ?? lead;
  const commands = new Map(
    roles.map((role) => {
      const asked = role === "test" && tester ? [tester] : stacks;
      return [role, own[role] ?? asked.map((stack) => commandOf(stack, role)).find(Boolean)];
    }),
  );
  const server = projects.find((project) => project.commands.dev?.source === commands.get("dev")?.source);
  const frameworks = frameworksIn(projects);
  const facts = {
    language,
    packageManager: lead?.projects[0]?.packageManager,
    testFramework: tester && testFrameworkOf(tester),
    projectType: projectTypeOf(stacks),
    devPort: server?.devPort,
  };
  return {
    language: language?.value ?? null,
    packageManager: facts.packageManager?.value ?? null,
    testFramework: facts.testFramework?.value ?? null,
    frameworks: frameworks.map(({ id }) => id),
    projectType: facts.projectType?.value ?? null,
    devPort: facts.devPort ? Number(facts.devPort.value) : null,
    commands: eachRole((role) => commands.get(role)?.value),
    sources: sourcesOf({
      ...facts,
      ...Object.fromEntries(frameworks.map((each) => [`frameworks.${each.id}`, each])),
      ...Object.fromEntries(roles.map((role) => [`commands.${role}`, commands.get(role)])),
    }),
  };
}
