import { existsSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Values } from "../../core/config-file.ts";
import type { Context } from "../../core/context.ts";
import { asProblem } from "../../core/problem.ts";
import { ancestors, fromRoot, isInside } from "../../core/repository.ts";
import { readJson } from "../checks/json.ts";

/** Where Claude Code keeps its files for this user and project. What cannot be read is a warning, and is absent. */
export interface Host {
  /** The current folder and those above it, up to the repository's root. A session may have started in any. */
  projects: string[];
  /** The user's `.claude` folder and `.claude.json`, or null where the environment names no home. */
  user: { folder: string; state: string } | null;
  warnings: Set<string>;
  /** A path as it is reported: from the root, from `~`, or whole. */
  spell(path: string): string;
  attempt<Value>(read: () => Value): Value | undefined;
  json(path: string): Values;
  isProject(path: unknown): boolean;
}

export function openHost({ cwd, env }: Context, root: string): Host {
  const home = env.HOME || env.USERPROFILE;
  const chosen = env.CLAUDE_CONFIG_DIR && resolve(cwd, env.CLAUDE_CONFIG_DIR);
  const base = chosen || home;
  const user = base ? { folder: chosen || join(base, ".claude"), state: join(base, ".claude.json") } : null;
  const projects = ancestors(realpathSync(cwd)).filter((folder) => isInside(root, folder));
  const warnings = new Set(user ? [] : ["HOME is not set, so the user's own files and plugins were not looked at."]);

  function spell(path: string): string {
    if (isInside(root, path)) return fromRoot(root, path);
    return home && isInside(home, path) ? `~/${fromRoot(home, path)}` : path;
  }
  function attempt<Value>(read: () => Value): Value | undefined {
    try {
      return read();
    } catch (error) {
      warnings.add(asProblem(error).message);
      return undefined;
    }
  }
  return {
    projects,
    user,
    warnings,
    spell,
    attempt,
    json: (path) => attempt(() => readJson(path, spell(path))) ?? {},
    isProject: (path) => typeof path === "string" && existsSync(path) && projects.includes(realpathSync(path)),
  };
}

/** The settings files' values. A later one overrides an earlier one. */
export function settingsOf({ user, projects, json }: Host): Values[] {
  const own = projects
    .toReversed()
    .flatMap((folder) => ["settings.json", "settings.local.json"].map((name) => join(folder, ".claude", name)));
  return [...(user ? [join(user.folder, "settings.json")] : []), ...own].map(json);
}
