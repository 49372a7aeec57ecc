import type { Step } from "./ci/steps.ts";
import type { ProjectType, Versioned } from "./detection.ts";
import type { Folder, Shown } from "./folder.ts";

export const roles = ["test", "lint", "typecheck", "format", "build", "dev"] as const;
export type Role = (typeof roles)[number];
export type Commands = Record<Role, string | null>;

export function eachRole(command: (role: Role) => string | null | undefined): Commands {
  return Object.fromEntries(roles.map((role) => [role, command(role) ?? null])) as Commands;
}

/** One way to do a job. */
export interface Offer extends Shown {
  /** The project spells it out, as a script. Otherwise it is the tool's convention, which CI and task runners outrank. */
  isDeclared?: boolean;
  /** What the script runs. */
  steps?: string[];
  /** Where it runs, from the root, if not in the project's own folder. */
  folder?: string;
}

type Maybe<Value> = Value | null | undefined;

/** What one folder's manifests say. */
export interface Project {
  name?: Maybe<Shown>;
  /** By language. */
  versions?: Record<string, Maybe<Shown>>;
  packageManager: Maybe<Shown>;
  testFramework: Maybe<Shown>;
  frameworks: Versioned[];
  /** Where this is missing, the frameworks decide. */
  projectType?: Maybe<Shown<ProjectType>>;
  devPort?: Maybe<Shown<number | string>>;
  /** Best first. A test command that turns out to watch or deploy gives way to the next. */
  commands: Partial<Record<Role, Maybe<Offer> | Maybe<Offer>[]>>;
}

/** A folder's place in the repository. */
export interface Family {
  /** The root of the outermost workspace that this folder belongs to. */
  workspace: Folder | null;
  /** The packages of this folder's own workspace. */
  members: Folder[];
  /** This ecosystem's projects below the folder, listed or not. */
  nested: Folder[];
  /** What CI runs, anywhere in the repository. */
  ci: Step[];
}

export interface Ecosystem {
  /** Their source files decide which ecosystem leads in a mixed repository. The first wins a tie. */
  languages: string[];
  /** File names that make a folder a project: whole, or an ending such as `*.csproj`. */
  manifests: string[];
  /** Whether one module below the root is the usual shape of a single project. */
  isModular?: boolean;
  /** The ordinary ways to run the whole suite, among which CI's is taken. */
  ordinaryTest?: RegExp;
  /** Whether a folder with a manifest belongs to this ecosystem at all. It does, unless this says otherwise. */
  applies?(folder: Folder): boolean;
  /** Globs of the workspace that a folder declares, with `!` to exclude, or null when it declares none. */
  workspace?(folder: Folder): Promise<string[] | null>;
  /** Whether a nested manifest that no workspace lists is a package. It is, unless this says otherwise. */
  standsAlone?(folder: Folder): Promise<boolean>;
  describe(folder: Folder, family: Family): Promise<Project>;
}

/** The frameworks of a table that are depended on. `versionOf` gives undefined for a dependency that is not there. */
export function frameworksOf(
  table: Record<string, string>,
  source: string,
  versionOf: (dependency: string) => string | null | undefined,
): Versioned[] {
  return Object.entries(table).flatMap(([id, dependency]) => {
    const version = versionOf(dependency);
    return version === undefined
      ? []
      : [{ id, version: version && /^[^:]*\d[^:]*$/.test(version) ? version : null, source }];
  });
}

/** The framework that most of these files show, by the first mark that each has. */
export function mostShown(folder: Folder, files: string[], marks: Record<string, RegExp>): Shown | null {
  const seen = files.flatMap(
    (file) =>
      folder.shows(
        file,
        Object.keys(marks).find((id) => marks[id]?.test(folder.text(file))),
      ) ?? [],
  );
  const uses = ({ value }: Shown): number => seen.filter((each) => each.value === value).length;
  return seen.toSorted((one, other) => uses(other) - uses(one))[0] ?? null;
}
