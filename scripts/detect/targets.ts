import { posix } from "node:path";
import { tableAt } from "./data.ts";
import { type Folder, openFolder } from "./folder.ts";
import { readJustfile } from "./tasks/just.ts";
import { readMakefile } from "./tasks/make.ts";
import type { TaskFile } from "./tasks/task.ts";
import { readTaskfile } from "./tasks/taskfile.ts";

export interface Targets {
  /** From the root. */
  file: string;
  names: string[];
  /** False where includes, pattern rules, computed names or a malformed file may hide more: absence proves nothing. */
  complete: boolean;
}

const open = (root: string, path: string): Folder => openFolder({ root, files: [], warnings: new Set() }, path);
const readers = { make: readMakefile, just: readJustfile, task: readTaskfile };

/** Every script of the `package.json` in a folder, given from the root. Null where it has none. */
export async function packageScripts(root: string, path: string): Promise<Targets | null> {
  const folder = open(root, path);
  if (!folder.has("package.json")) return null;
  const manifest = await folder.parse("package.json", "json");
  const names = Object.keys(tableAt(manifest, "scripts"));
  return { file: posix.join(path, "package.json"), names, complete: manifest !== null };
}

/** A task runner's targets in a folder, given from the root. Null where the folder has no file for that runner. */
export async function runnerTargets(root: string, path: string, runner: keyof typeof readers): Promise<Targets | null> {
  const found: TaskFile | null = await readers[runner](open(root, path));
  return found && { file: posix.join(path, found.file), names: [...found.tasks.keys()], complete: found.complete };
}
