import { configPath, readConfig } from "../../scripts/core/config.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { call } from "../support/helper.ts";
import { commitAll, git, makeFolder, read, write } from "../support/repository.ts";

export const manifest = (scripts: object, rest = {}) => JSON.stringify({ ...rest, scripts });
export const project = { "package.json": manifest({ test: "jest", lint: "eslint ." }) };
export const workspace = {
  "package.json": manifest({ lint: "eslint ." }, { workspaces: ["api", "web"] }),
  "api/package.json": manifest({ test: "jest" }, { name: "api" }),
  "web/package.json": manifest({ test: "vitest run" }, { name: "web" }),
};

export const gw = (root: string, ...argv: string[]) => call(plugin, root, argv);

/** The JSON of a call that must not be refused. */
export async function result(root: string, ...argv: string[]) {
  const outcome = await gw(root, ...argv, "--json");
  if (outcome.code === 2) throw new Error(outcome.stderr);
  return outcome.json();
}

export const init = (root: string, ...flags: string[]) => result(root, "init", "--apply", ...flags);
export const sharedConfig = (root: string) => readConfig(root).files.find(({ path }) => path === configPath)?.values;
export const edit = (root: string, path: string, from: string | RegExp, to: string) =>
  write(root, { [path]: read(root, path).replace(from, to) });

/** What a teammate gets once everything is committed. */
export function freshClone(origin: string) {
  commitAll(origin);
  const root = makeFolder();
  git(root, "clone", "-q", origin, ".");
  return root;
}
