import { posix } from "node:path";
import { strings, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

const pnpmFile = "pnpm-workspace.yaml";

export async function workspaceGlobs(folder: Folder): Promise<string[] | null> {
  const manifest = await folder.parse("package.json", "json");
  // pnpm keeps its settings in this file too, so it need not list packages.
  const globs = [
    ...(folder.text(pnpmFile).includes("packages") ? strings((await folder.parse(pnpmFile, "yaml"))?.packages) : []),
    ...(folder.has("nx.json") ? folder.find(/\/project\.json$/).map(posix.dirname) : []),
    ...strings(valueAt(manifest, "workspaces.packages") ?? manifest?.workspaces),
    ...strings((await folder.parse("lerna.json", "json"))?.packages),
  ];
  return globs.length > 0 ? globs : null;
}
