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

export async function managerOf(folder: Folder): Promise<Manager> {
  const manifest = await folder.parse("package.json", "json");
  const [declared] = strings(manifest?.packageManager ?? valueAt(manifest, "devEngines.packageManager.name"));
  return (
    managers.find(({ id }) => id === declared?.split("@")[0]) ??
    managers.find(({ locks }) => folder.has(...locks)) ??
    managers.find(({ settings }) => folder.has(...settings)) ??
    npm
  );
}
