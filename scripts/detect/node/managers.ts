import { type Step, seenInCI } from "../ci/steps.ts";
import { strings, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

export interface Manager {
  id: string;
  /** Lockfiles, then settings that only this manager reads. */
  locks: string[];
  settings: string[];
  /** Runs a script, with more arguments for it. */
  run(script: string, more?: string): string;
  /** Runs a program of an installed package. */
  exec: string;
  /** Runs a script in each package of the workspace that has it. */
  everywhere?(script: string): string;
}

const spell = (program: string, script: string, more = ""): string =>
  `${program} ${script === "test" ? "" : "run "}${script} ${more}`.trim();

const npm: Manager = {
  id: "npm",
  locks: ["package-lock.json", "npm-shrinkwrap.json"],
  settings: [],
  run: (script, more) => spell("npm", script, more && `-- ${more}`),
  exec: "npx",
  everywhere: (script) => spell("npm", script, "--workspaces --if-present"),
};

/** npm comes last: beside another manager's lockfile, its own is usually an accident. */
const managers: Manager[] = [
  {
    id: "pnpm",
    locks: ["pnpm-lock.yaml"],
    settings: ["pnpm-workspace.yaml"],
    run: (script, more) => spell("pnpm", script, more),
    exec: "pnpm exec",
    everywhere: (script) => spell("pnpm -r", script),
  },
  {
    id: "bun",
    locks: ["bun.lock", "bun.lockb"],
    settings: ["bunfig.toml"],
    // `bun test` and `bun build` are bun's own tools, not the scripts.
    run: (script, more = "") => `bun run ${script} ${more}`.trim(),
    exec: "bunx",
    everywhere: (script) => `bun run --filter "*" ${script}`,
  },
  {
    id: "yarn",
    locks: ["yarn.lock"],
    settings: [".yarnrc.yml", ".yarnrc"],
    run: (script, more) => spell("yarn", script, more),
    exec: "yarn",
  },
  npm,
];

const installs = {
  pnpm: /^pnpm (i|install)\b/,
  yarn: /^yarn( install| --|$)/,
  bun: /^bun (i|install|ci)\b/,
  npm: /^npm (ci|i|install)( --(?!global)\S+)*$/,
};

/** The manager that a folder names, else the one whose lockfile it has. CI decides among several, or without any. */
export async function managerOf(folder: Folder, ci: Step[] = []): Promise<Manager & { source: string }> {
  const manifest = await folder.parse("package.json", "json");
  const [declared] = strings(manifest?.packageManager ?? valueAt(manifest, "devEngines.packageManager.name"));
  const named = managers.find(({ id }) => id === declared?.split("@")[0]);
  const locked = managers.filter(({ locks }) => folder.has(...locks));
  const possible = Object.entries(installs).filter(([id]) => !locked.length || locked.some((each) => each.id === id));
  const used = named || locked.length === 1 ? null : seenInCI(ci, folder, Object.fromEntries(possible));
  const manager =
    named ??
    managers.find(({ id }) => id === used?.value) ??
    locked[0] ??
    managers.find(({ settings }) => folder.has(...settings)) ??
    npm;
  const file = named ? undefined : folder.first(...manager.locks, ...manager.settings);
  const source = used?.source ?? folder.at(file ?? "package.json");
  if (manager.id !== "yarn" || !(folder.has(".yarnrc.yml") || /@[2-9]/.test(declared ?? "")))
    return { ...manager, source };
  return { ...manager, source, everywhere: (script) => `yarn workspaces foreach --all run ${script}` };
}
