import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Exec } from "./process.ts";

export type Environment = Record<string, string | undefined>;

/** All that a command may know of the world. Tests pass their own. */
export interface Context {
  cwd: string;
  env: Environment;
  /** The plugin's built folder, which holds its templates, references and runtime files. */
  assets: string;
  now(): Date;
  exec: Exec;
  stdin(): Promise<Uint8Array>;
  /** Shown on a terminal only. */
  progress(message: string): void;
}

/** A file that ships with the plugin, such as `templates/day.md`. */
export function readAsset(context: Context, path: string): string {
  return readFileSync(join(context.assets, path), "utf8");
}
