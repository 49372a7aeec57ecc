import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { listFiles } from "../../core/git.ts";
import type { Repository } from "../../core/repository.ts";

const mostOutsideGit = 50_000;

/** Git's list of files. A report can also be read outside git, such as in an unpacked CI artifact. */
export async function listRepository(context: Context, { root, gitDir }: Repository): Promise<string[]> {
  if (gitDir) return listFiles(context, root);
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    if (files.length + folders.length > mostOutsideGit) break;
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      if (entry.isFile()) files.push(folder + entry.name);
      else if (entry.isDirectory() && !/^(\.|node_modules$)/.test(entry.name)) folders.push(`${folder}${entry.name}/`);
    }
  }
  return files;
}
