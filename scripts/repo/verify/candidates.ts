import { configOf, configuredCommands } from "../../core/config.ts";
import { Problem } from "../../core/problem.ts";
import { type Commands, eachRole, type Role, roles } from "../../detect/ecosystem.ts";
import { mostRules, packageRules } from "../init/rules.ts";
import { isInitialised, type Setup } from "../init/setup.ts";
import { hazardFinder } from "./reach.ts";

export interface Candidate {
  role: Role;
  /** The package's folder, or `.` for the root. */
  path: string;
  command: string;
  /** Why it is never run, or null. */
  reason: string | null;
}

const neverRun: Partial<Record<Role, string>> = { format: "it rewrites files", dev: "it is no check" };

/** The commands as this user has them, the root's first. `only` narrows them by role and by package. */
export async function listCandidates(setup: Setup, only: string[]): Promise<Candidate[]> {
  const { detection, shared, local } = setup;
  const configured = configuredCommands(configOf([shared.file, local.file]));
  const fallback: Partial<Commands> = isInitialised(setup) ? {} : detection.commands;
  const root = eachRole((role) => (configured[role] === undefined ? fallback[role] : configured[role]));
  const places = [{ path: ".", commands: root }, ...packageRules(detection, root).slice(0, mostRules)];

  const asked = only.map((name) => name.replace(/^\.\/(?=.)|\/$/g, ""));
  const [wantedRoles, wantedPaths] = [roles, places.map(({ path }) => path)].map((known: readonly string[]) =>
    asked.filter((name) => known.includes(name)),
  ) as [string[], string[]];
  const unknown = asked.find((name) => !wantedRoles.includes(name) && !wantedPaths.includes(name));
  if (unknown !== undefined) {
    throw new Problem(`There is no command or package "${unknown}".`, "`verify` alone lists them.");
  }

  const hazardIn = hazardFinder(setup.root, setup.files);
  const candidates: Candidate[] = [];
  for (const { path, commands } of places) {
    if (wantedPaths.length > 0 && !wantedPaths.includes(path)) continue;
    for (const role of roles) {
      const command = commands[role];
      if (!command || (wantedRoles.length > 0 && !wantedRoles.includes(role))) continue;
      const twin = (["format", "dev"] as const).find((other) => other === role || commands[other] === command);
      candidates.push({ role, path, command, reason: (twin && neverRun[twin]) ?? (await hazardIn(command)) });
    }
  }
  return candidates;
}
