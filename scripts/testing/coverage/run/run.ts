import type { Context } from "../../../core/context.ts";
import type { Repository } from "../../../core/repository.ts";
import { count } from "../../../core/words.ts";
import { fromRoot } from "../../../detect/commands/from-root.ts";
import { execute, noInstalls, spell } from "./execute.ts";
import { findSuites, type Suite } from "./packages.ts";
import { openProgress, type Progress, type SavedRun } from "./progress.ts";
import type { MissingTool, Runs } from "./runs.ts";
import type { Machine } from "./tool.ts";

export interface RunOptions {
  /** Paths from the root. Only the packages that hold them run. Null is all. */
  within: string[] | null;
  /** In seconds. */
  budget: number;
  /** Drops what an unfinished call has saved. */
  fresh: boolean;
}

type Measured = Pick<SavedRun, "run" | "reports">;

const longestQuestionMs = 15_000;
const longestTimerMs = 2 ** 31 - 1;
const callAgain = "Time ran out. Run the command again to go on.";

/** Runs the first of a suite's tools that is installed. Where none is, the best one is missing. */
async function measure(
  context: Context,
  suite: Suite,
  progress: Progress,
  timeLeft: () => number,
): Promise<Measured | MissingTool> {
  const job = { ...suite.package, apart: suite.apart, output: progress.newOutputFolder(), cache: progress.cache };
  const folder = job.folder.path;
  const env = { ...context.env, ...noInstalls };
  const machine: Machine = {
    env,
    ask: (command, ...args) => context.exec(command, args, { cwd: job.directory, env, deadlineMs: longestQuestionMs }),
  };
  const lacking = (tool: string, value: string): MissingTool => ({
    folder,
    tool,
    install: fromRoot([{ folder, value }]),
  });
  let install = "";
  for (const tool of suite.tools) {
    const plan = await tool.plan(job, machine);
    if ("install" in plan) {
      install ||= plan.install;
      continue;
    }
    context.progress(`Running ${tool.id} in ${folder}`);
    const outcome = await execute(context, job, plan, timeLeft);
    if ("install" in outcome) return lacking(tool.id, outcome.install);
    const { reports, ...rest } = outcome;
    return { run: { folder, tool: tool.id, command: spell(plan.run), ...rest }, reports };
  }
  return lacking(suite.tools[0].id, install);
}

function notStarted({ package: { folder }, tools: [tool] }: Suite): Measured {
  const run = { folder: folder.path, tool: tool.id, command: "", failingTests: [], output: callAgain };
  return { run: { ...run, result: "unfinished" }, reports: [] };
}

/** Runs each package's own coverage tool. Installs nothing. */
export async function runTools(
  context: Context,
  repository: Repository & { files: string[] },
  { within, budget, fresh }: RunOptions,
): Promise<Runs> {
  const end = context.now().getTime() + budget * 1000;
  const timeLeft = (): number => Math.min(Math.max(end - context.now().getTime(), 0), longestTimerMs);
  const { suites, warnings } = await findSuites(context, repository, within);
  if (suites.length === 0) return { runs: [], missing: [], reports: [], complete: true, warnings };

  const progress = openProgress(repository, fresh);
  const measured = new Map<Suite, Measured | undefined>(suites.map((suite) => [suite, progress.recall(suite)]));
  // One that a whole budget was too short for goes last, or it would keep the others from ever running.
  const waiting = [undefined, "unfinished"].flatMap((result) =>
    suites.filter((suite) => measured.get(suite)?.run.result === result),
  );
  const missing: MissingTool[] = [];
  let isFirst = true;
  for (const suite of waiting) {
    if (!isFirst && timeLeft() <= (progress.recall(suite)?.budget ?? 0) * 1000) {
      measured.set(suite, measured.get(suite) ?? notStarted(suite));
      continue;
    }
    const found = await measure(context, suite, progress, timeLeft);
    if ("install" in found) {
      missing.push(found);
      measured.delete(suite);
      continue;
    }
    const isUnfinished = found.run.result === "unfinished";
    const tooLong = `This package alone needs more than ${count(budget, "second")}. Raise --budget.`;
    if (isUnfinished) found.run.output = isFirst ? tooLong : callAgain;
    if (isFirst || !isUnfinished) progress.save(suite, { ...found, budget });
    measured.set(suite, found);
    isFirst = false;
  }

  const all = suites.flatMap((suite) => measured.get(suite) ?? []);
  const complete = all.every(({ run }) => run.result !== "unfinished");
  if (complete) progress.finish();
  return {
    runs: all.map(({ run }) => run),
    missing,
    reports: all.flatMap(({ run, reports }) => reports.map((path) => ({ path, base: run.folder }))),
    complete,
    warnings,
  };
}
