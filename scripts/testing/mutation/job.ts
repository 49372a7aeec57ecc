import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { stateFolder } from "../../core/repository.ts";
import type { Codebase } from "../codebase.ts";
import { listContents } from "./copy.ts";
import { defaultBudget, type LabOptions } from "./lab.ts";
import { openNotebook } from "./notebook.ts";
import { digestOfFiles } from "./world.ts";

/** Does one part of a job with what is left of the budget, unless an earlier call finished it. Null when there is no time left. */
export type Part = <Result extends { complete: boolean }>(
  label: string,
  work: (options: LabOptions) => Promise<Result>,
) => Promise<Result | null>;

/** Work over many files on one budget. A call that runs out of time saves its finished parts, and the next goes on. */
export async function withJob<Result extends { complete: boolean }>(
  context: Context,
  codebase: Codebase,
  name: string,
  { budget = defaultBudget, fresh = false, isolate }: LabOptions,
  work: (part: Part) => Promise<Result>,
): Promise<Result> {
  const endAt = context.now().getTime() + budget * 1000;
  const notebook = openNotebook(join(stateFolder(codebase), "results"), context.now(), fresh);
  const contents = await listContents(context, codebase);
  // A report or a log that a call leaves in the work tree must not make the next start again.
  const counts = (path: string): boolean =>
    !/\.(json|log|txt)$/.test(path) || /(^|\/)(package|[tj]sconfig)[^/]*$/.test(path);
  const { interim } = notebook.page(`job ${name} ${isolate}`, digestOfFiles(context, codebase, contents, counts));
  let hasBegun = false;
  let isFinished = false;
  try {
    const result = await work(
      async <Done extends { complete: boolean }>(label: string, doPart: (options: LabOptions) => Promise<Done>) => {
        if (label in interim) return interim[label] as Done;
        const leftMs = endAt - context.now().getTime();
        if (hasBegun && leftMs <= 0) return null;
        hasBegun = true;
        const done = await doPart({ budget: Math.max(0, leftMs) / 1000, fresh, isolate });
        if (done.complete) interim[label] = done;
        return done;
      },
    );
    isFinished = result.complete;
    return result;
  } catch (error) {
    // The user mends something before the next call, and what was finished may not hold after that.
    isFinished = true;
    throw error;
  } finally {
    notebook.save(isFinished);
  }
}
