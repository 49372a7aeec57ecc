// The runs of one judgement, within the budget. A call that runs out of time saves them for the next.
import { rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { listFiles } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { type Repository, stateFolder } from "../../core/repository.ts";
import type { ReportedTest } from "../junit-xml.ts";
import type { SourceFile } from "../languages/language.ts";
import { digest } from "../mutation/notebook.ts";
import type { Configured } from "./configured.ts";

const savedSchema = z.object({
  state: z.string(),
  savedAt: z.number(),
  runs: z.array(z.array(z.custom<ReportedTest>())),
});

const keptForMs = 24 * 60 * 60_000;
const longestTimerMs = 2 ** 31 - 1;
/** How long a run that has begun may go on after the budget. */
const graceMs = 30_000;

export interface Runs {
  done: ReportedTest[][];
  /** Gives the work its deadline, and null when time is up. The first work of a call always begins. */
  inTime<Result>(work: (deadlineMs: number) => Promise<Result | null>): Promise<Result | null>;
  close(isFinished: boolean): Promise<void>;
}

export async function openRuns(
  context: Context,
  repository: Repository,
  { file, runner }: { file: SourceFile; runner: Configured },
  { budget, fresh }: { budget: number; fresh?: boolean },
): Promise<Runs> {
  const now = (): number => context.now().getTime();
  const endAt = now() + budget * 1000;
  const path = join(stateFolder(repository), "command-runs", `${digest(file.path)}.json`);
  // Taken anew for a save, because the command may itself write files that git does not ignore.
  const state = async (): Promise<string> => {
    const stamps = (await listFiles(context, repository.root)).map((each) => {
      const stat = statSync(join(repository.root, each), { throwIfNoEntry: false });
      return `${each} ${stat?.size} ${stat?.mtimeMs}`;
    });
    return digest(JSON.stringify(runner), file.text, stamps.join("\n"));
  };
  const saved = fresh ? null : readRecord(path, savedSchema.nullable().catch(null));
  const done = saved && now() - saved.savedAt < keptForMs && saved.state === (await state()) ? saved.runs : [];
  let hasWorked = false;
  return {
    done,
    async inTime(work) {
      if (hasWorked && now() >= endAt) return null;
      const result = await work(Math.min(Math.max(endAt - now(), 0) + graceMs, longestTimerMs));
      if (result === null && !hasWorked)
        throw new Problem(
          `One run of the command for ${runner.glob} takes longer than the budget of ${budget} seconds.`,
          "Raise --budget, or narrow the command to one file's tests with {file} or {name}.",
        );
      hasWorked = true;
      return result;
    },
    async close(isFinished) {
      if (isFinished) rmSync(path, { force: true });
      else writeRecord(path, { state: await state(), savedAt: now(), runs: done });
    },
  };
}
