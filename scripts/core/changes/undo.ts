import type { Context } from "../context.ts";
import { findRepository } from "../repository.ts";
import { undo } from "./engine.ts";

export interface Undone {
  /** The command whose apply was taken back, or null when there was none. */
  undone: string | null;
  files: { path: string; action: "restored" | "removed" }[];
}

export async function run(_args: unknown, context: Context): Promise<Undone> {
  const record = await undo(findRepository(context.cwd));
  return {
    undone: record?.command ?? null,
    files: (record?.files ?? []).map(({ path, before }) => ({
      path,
      action: before === null ? "removed" : "restored",
    })),
  };
}

export function render({ undone, files }: Undone): string {
  if (undone === null) return "Nothing to undo.";
  return [`Undid ${undone}.`, ...files.map(({ path, action }) => `  ${action} ${path}`)].join("\n");
}
