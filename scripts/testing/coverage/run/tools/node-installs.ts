import { readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { z } from "zod";
import { shellWord } from "../../../../core/words.ts";
import { installedPackage } from "../../../runners/installed.ts";
import { jsonIn } from "../results.ts";
import type { Lack, Package, Step } from "../tool.ts";
import { manifestOf } from "./node.ts";

const adding: Record<string, string> = {
  npm: "npm install --save-dev",
  pnpm: "pnpm add --save-dev",
  yarn: "yarn add --dev",
  bun: "bun add --dev",
};

export const isNode = ({ manager }: Package): boolean => manager in adding;

/** Yarn's Plug'n'Play has no node_modules, and only yarn can start what it has installed. */
const isPlugged = (each: Package, name: string): boolean =>
  [each, ...each.outer].some(({ folder }) => folder.has(".pnp.cjs")) && rangeOf(each, name) !== undefined;

export const isInstalled = (each: Package, name: string): boolean =>
  isPlugged(each, name) || installedPackage(each.directory, name) !== null;

const installedManifest = z.object({
  version: z.string(),
  bin: z.union([z.string(), z.record(z.string(), z.string())]),
});

/** How to start the program that an installed package has under its own name. `npx` might install it. */
export function programOf(each: Package, name: string, nodeFlags: string[] = []): (Step & { version?: string }) | null {
  if (isPlugged(each, name)) {
    const isOwn = rangeOf({ ...each, outer: [] }, name) !== undefined;
    return {
      command: "yarn",
      args: ["run", "--binaries-only", ...(isOwn ? [] : ["--top-level"]), posix.basename(name)],
    };
  }
  const home = installedPackage(each.directory, name);
  if (!home) return null;
  const { data } = installedManifest.safeParse(jsonIn(readFileSync(join(home, "package.json"), "utf8")));
  const script = typeof data?.bin === "string" ? data.bin : data?.bin[posix.basename(name)];
  return script
    ? { command: process.execPath, args: [...nodeFlags, join(home, script)], version: data?.version }
    : null;
}

export function rangeOf(each: Package, name: string): string | undefined {
  return [each, ...each.outer]
    .map(manifestOf)
    .map(({ dependencies, devDependencies }) => devDependencies[name] ?? dependencies[name])
    .find(Boolean);
}

/** The command that brings these packages, each as a name and perhaps a version. Declared ones only need an install. */
export function lacking(each: Package, ...wanted: [name: string, version?: string][]): Lack {
  const undeclared = wanted.filter(([name]) => !rangeOf(each, name));
  if (undeclared.length === 0) return { install: `${each.manager} install` };
  // These two refuse to add to a workspace's root unless told to.
  const isClassicYarn = each.manager === "yarn" && !each.folder.has(".yarnrc.yml");
  const atRoot = !each.isWorkspace ? [] : each.manager === "pnpm" ? ["-w"] : isClassicYarn ? ["-W"] : [];
  const names = undeclared.map((parts) => shellWord(parts.filter(Boolean).join("@")));
  return { install: [adding[each.manager], ...atRoot, ...names].join(" ") };
}
