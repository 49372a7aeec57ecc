import { strings, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

const pnpmFile = "pnpm-workspace.yaml";

/** The list as nearly everyone writes it, which saves loading a YAML parser. Null for any other spelling. */
function plainList(text: string): string[] | null {
  const body = /^packages: *\n((?:[ #-].*\n|\n)+)/m.exec(`${text}\n`)?.[1] ?? "";
  const lines = body.split("\n").filter((line) => !/^ *(#|$)/.test(line));
  const globs = lines.flatMap(
    (line) => /^ *- +(?:'([^']+)'|"([^"\\]+)"|([\w.][\w./*-]*)) *$/.exec(line)?.slice(1) ?? [],
  );
  return lines.length > 0 && strings(globs).length === lines.length ? strings(globs) : null;
}

export async function workspaceGlobs(folder: Folder): Promise<string[] | null> {
  const manifest = await folder.parse("package.json", "json");
  // pnpm keeps its settings in this file too, so it need not list packages.
  const pnpm = folder.text(pnpmFile);
  const globs = [
    ...(pnpm.includes("packages")
      ? (plainList(pnpm) ?? strings((await folder.parse(pnpmFile, "yaml"))?.packages))
      : []),
    ...strings(valueAt(manifest, "workspaces.packages") ?? manifest?.workspaces),
    ...strings((await folder.parse("lerna.json", "json"))?.packages),
  ];
  return globs.length > 0 ? globs : null;
}
