import { closeSync, lstatSync, openSync, readSync, realpathSync, statSync } from "node:fs";
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { replaceFile } from "../../../core/records.ts";
import { fromRoot, isInside, type Repository } from "../../../core/repository.ts";
import type { FileCoverage } from "../read/coverage.ts";
import type { CoverageResult } from "../result.ts";
import { renderPage, signature } from "./page/document.ts";

function isOurPage(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const start = Buffer.alloc(200);
  const file = openSync(path, "r");
  try {
    readSync(file, start);
  } finally {
    closeSync(file);
  }
  return start.toString().startsWith("<!doctype html>") && start.includes(signature);
}

/** Where a page for this absolute path goes. Call it before a long run, to refuse a bad path early. */
export function pageTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })) return path;
  if (isOurPage(path)) return realpathSync(path);
  throw new Problem(
    `${path} exists and is not a coverage page that Groundwork wrote, so it was left alone.`,
    "Give --html the name of a new file, or move that one away.",
  );
}

/** Writes the page to an absolute path, and returns that path as the user would name it. */
export async function writePage(
  context: Context,
  { root }: Repository,
  result: CoverageResult,
  files: FileCoverage[],
  path: string,
): Promise<string> {
  replaceFile(pageTarget(path), renderPage(context, root, result, files));
  return isInside(root, path) ? fromRoot(root, path) : path;
}
