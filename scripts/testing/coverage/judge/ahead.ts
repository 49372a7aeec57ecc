import { statSync } from "node:fs";
import { join } from "node:path";
import type { Context } from "../../../core/context.ts";
import type { FunctionSpan } from "../../../syntax/functions.ts";
import type { ReportFile } from "../read/coverage.ts";
import { isCode } from "./sources.ts";

export type Ahead = Promise<Map<string, FunctionSpan[]>>;

/** A smaller report is read before a thread has started. */
const leastBytes = 16 * 2 ** 20;
const mostFiles = 30;

/** Starts to parse the changed files in a thread. What it does not give is parsed later, when it is needed. */
export async function parseAhead(
  context: Context,
  root: string,
  changed: string[],
  reports: ReportFile[],
): Promise<{ ahead?: Ahead }> {
  const paths = changed.filter(isCode).slice(0, mostFiles);
  const bytes = reports.reduce((all, { path }) => all + (statSync(path, { throwIfNoEntry: false })?.size ?? 0), 0);
  if (paths.length === 0 || bytes < leastBytes) return {};
  const { Worker } = await import("node:worker_threads");
  const worker = new Worker(join(context.assets, "runtime", "functions-worker.mjs"), {
    workerData: { root, paths },
    execArgv: [],
  });
  const nothing = new Map<string, FunctionSpan[]>();
  return {
    ahead: new Promise((done) =>
      worker
        .on("message", done)
        .on("error", () => done(nothing))
        .on("exit", () => done(nothing)),
    ),
  };
}
