import { existsSync, rmSync } from "node:fs";
import type { Context } from "../../core/context.ts";
import { findRepository } from "../../core/repository.ts";
import { approvalFile } from "./approval.ts";

/** Reads neither the config nor the approval, so that it works when either is damaged. */
export function run(_args: unknown, context: Context): { withdrawn: boolean } {
  const path = approvalFile(findRepository(context.cwd));
  if (!path || !existsSync(path)) return { withdrawn: false };
  rmSync(path, { force: true });
  return { withdrawn: true };
}

export function render({ withdrawn }: { withdrawn: boolean }): string {
  return withdrawn ? "The approval is withdrawn. No check runs after an edit." : "No check was approved.";
}
