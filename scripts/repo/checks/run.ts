import { resolve } from "node:path";
import { readConfig } from "../../core/config.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository, fromRoot, resolveInside } from "../../core/repository.ts";
import { readBytes } from "../../core/text.ts";
import { readApproval } from "./approval.ts";
import { deadlineMs, type Ran, reportLines, runChecks } from "./runner.ts";
import { standings } from "./standing.ts";

interface Checked {
  path: string;
  checks: Ran[];
}

export async function run({ file }: { file: string }, context: Context): Promise<Checked> {
  const repository = findRepository(context.cwd);
  const { root } = repository;
  const real = resolveInside(root, resolve(context.cwd, file));
  if (!readBytes(real, file)) throw new Problem(`${file} does not exist.`, "Check the path.");
  const all = standings(context.env, repository, readConfig(root), readApproval(repository));
  const path = fromRoot(root, real);
  return { path, checks: await runChecks(context, root, all, path, performance.now() + deadlineMs) };
}

export function render({ path, checks }: Checked): string {
  if (checks.length === 0) return `No check covers ${path}, so nothing was checked.`;
  const passed = checks.filter(({ result }) => result === "passed").map(({ name }) => name);
  return [...reportLines(path, checks), ...(passed.length > 0 ? [`Passed: ${passed.join(", ")}`] : [])].join("\n");
}

export function failed({ checks }: Checked): boolean {
  return checks.length === 0 || checks.some(({ result }) => result !== "passed");
}
