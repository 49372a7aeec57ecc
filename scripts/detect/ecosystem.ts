import type { Folder } from "./folder.ts";

export const roles = ["test", "lint", "typecheck", "format", "build", "dev"] as const;
export type Role = (typeof roles)[number];
export type Commands = Record<Role, string | null>;

export function eachRole(command: (role: Role) => string | null | undefined): Commands {
  return Object.fromEntries(roles.map((role) => [role, command(role) ?? null])) as Commands;
}

/** What one folder's manifests say. */
export interface Project {
  packageManager: string | null;
  testFramework: string | null;
  frameworks: string[];
  /** They run from the project's own folder. */
  commands: Partial<Commands>;
}

/** A folder's place in a workspace. */
export interface Family {
  /** The root of the workspace that lists this folder. */
  workspace: Folder | null;
  /** The packages of this folder's own workspace. */
  members: Folder[];
}

export interface Ecosystem {
  /** Their source files decide which ecosystem leads in a mixed repository. The first wins a tie. */
  languages: string[];
  /** File names that make a folder a project. */
  manifests: string[];
  /** Globs of the workspace that a folder declares, with `!` to exclude, or null when it declares none. */
  workspace(folder: Folder): Promise<string[] | null>;
  /** Whether a nested manifest that no workspace lists is a package. It is, unless this says otherwise. */
  standsAlone?(folder: Folder): Promise<boolean>;
  describe(folder: Folder, family: Family): Promise<Project>;
}

/** The ids of a table, in its order, whose dependency is there. */
export function idsOf(table: Record<string, string>, has: (dependency: string) => boolean): string[] {
  return Object.entries(table).flatMap(([id, dependency]) => (has(dependency) ? [id] : []));
}
