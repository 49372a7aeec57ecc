import { dirname } from "node:path";
import { columns } from "../../core/cli/help.ts";
import type { Context } from "../../core/context.ts";
import { git, runGit } from "../../core/git.ts";
import { missingPackages } from "../../core/packages.ts";
import { asProblem, Problem } from "../../core/problem.ts";
import { findRepository } from "../../core/repository.ts";

// Nothing here may import a package, because their absence is among the faults that it reports.

interface Finding {
  name: string;
  status: "ok" | "fault" | "not-checked";
  detail: string;
  remedy: string | null;
}

export interface Diagnosis {
  checks: Finding[];
}

function isAtLeast(version: string, [major, minor]: [number, number]): boolean {
  const [has = 0, then = 0] = version.split(".").map(Number);
  return has > major || (has === major && then >= minor);
}

export function checkNode(version: string): string {
  if (isAtLeast(version, [20, 11])) return version;
  throw new Problem(`Node ${version} is too old.`, "Install Node 20.11 or later, and put it first on the PATH.");
}

async function checkGit(context: Context): Promise<string> {
  const version = /\d+\.\d+(\.\d+)?/.exec((await runGit(context, context.cwd, ["--version"])).stdout.toString())?.[0];
  // `rev-parse --end-of-options` came with 2.30.
  if (!version || !isAtLeast(version, [2, 30])) {
    throw new Problem(version ? `git ${version} is too old.` : "git does not start.", "Install git 2.30 or later.");
  }
  const { root, gitDir } = findRepository(context.cwd);
  if (!gitDir) return `${version}. This folder is in no repository, which init allows and the test gate does not`;
  await git(context, root, ["rev-parse", "--git-dir"]);
  return version;
}

function checkPackages(context: Context): string {
  const folder = dirname(context.assets);
  const missing = missingPackages(folder);
  if (missing.length === 0) return "installed";
  throw new Problem(
    `Missing, or of another version: ${missing.join(", ")}.`,
    `Run \`npm ci --ignore-scripts\` in ${folder}.`,
  );
}

async function examine(name: string, check: () => string | Promise<string>): Promise<Finding> {
  try {
    return { name, status: "ok", detail: await check(), remedy: null };
  } catch (error) {
    const { message, remedy } = asProblem(error);
    return { name, status: "fault", detail: message, remedy };
  }
}

export async function run(_args: unknown, context: Context): Promise<Diagnosis> {
  const checks = [
    await examine("node", () => checkNode(process.versions.node)),
    await examine("git", () => checkGit(context)),
    await examine("packages", () => checkPackages(context)),
  ];
  if (checks.some(({ name, status }) => name === "packages" && status === "fault")) {
    const remedy = "Install them, then run doctor again.";
    return {
      checks: [...checks, { name: "config", status: "not-checked", detail: "Reading it needs the packages.", remedy }],
    };
  }
  const config = await examine("config", async () =>
    (await import("./config.ts")).checkConfig(findRepository(context.cwd).root),
  );
  return { checks: [...checks, config] };
}

export function render({ checks }: Diagnosis): string {
  const rows = checks.flatMap(({ name, status, detail, remedy }): [string, string][] => [
    [`${status.replace("-", " ").padEnd(5)} ${name}`, detail],
    ...(remedy ? [["", remedy] as [string, string]] : []),
  ]);
  return columns(rows).join("\n");
}

export const failed = ({ checks }: Diagnosis): boolean => checks.some(({ status }) => status === "fault");
