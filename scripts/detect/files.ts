import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../core/context.ts";
import { listFiles } from "../core/git.ts";
import { asProblem } from "../core/problem.ts";
import { findRepository } from "../core/repository.ts";
import { foreign } from "./aside.ts";
import type { Tree } from "./folder.ts";

const mostWalked = 200_000;

/** Nearest files first, so that the limit cuts off the deepest. Links are not followed. */
function walk(root: string, warnings: Set<string>): string[] {
  const files: string[] = [];
  const folders = [""];
  for (const folder of folders) {
    if (files.length + folders.length > mostWalked) {
      warnings.add(`Outside git, only the nearest ${mostWalked} files and folders are looked at.`);
      break;
    }
    try {
      for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
        if (!entry.isDirectory()) files.push(folder + entry.name);
        else if (!entry.name.startsWith(".") && !foreign.test(entry.name)) folders.push(`${folder}${entry.name}/`);
      }
    } catch (error) {
      warnings.add(asProblem(error).message);
    }
  }
  return files;
}

/** The files that git lists or, without git, those on disk. */
export async function readTree(context: Context, root: string): Promise<Tree> {
  const warnings = new Set<string>();
  try {
    if (findRepository(root).gitDir) return { root, files: await listFiles(context, root), warnings };
  } catch (error) {
    warnings.add(`Ignored files were looked at too. ${asProblem(error).message}`);
  }
  return { root, files: walk(root, warnings), warnings };
}
