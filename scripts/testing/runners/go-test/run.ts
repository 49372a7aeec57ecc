import { readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { channelVariable, type Ending, type Request } from "../protocol.ts";
import { runProgram } from "../worker/compiled.ts";
import { addRun, type Journal, lastWords, newJournal } from "./journal.ts";

export interface Plan extends Pick<Request, "mutant" | "limits"> {
  /** Top-level tests, in order. */
  run: string[];
  /** Subtests to leave out. */
  skip?: string[];
  deadlineMs: number;
}

export interface Run extends Pick<Ending, "state" | "error"> {
  journal: Journal;
}

const channel = process.env[channelVariable] ?? "";
const env = { GROUNDWORK_PLAN: join(channel, "plan.txt"), GROUNDWORK_JOURNAL: join(channel, "journal.txt") };

function writePlan(settings: Record<string, string[] | string | number | undefined>): void {
  const lines = Object.entries(settings).flatMap(([name, values]) =>
    [values ?? []].flat().map((value) => `${name} ${value}\n`),
  );
  writeFileSync(env.GROUNDWORK_PLAN, lines.join(""));
  writeFileSync(env.GROUNDWORK_JOURNAL, "");
}

/** Runs the tests. When one of them ends the process, the binary starts again for those that have no result yet. */
export async function runTests({ root, origin, file }: Request, binary: string, plan: Plan): Promise<Run> {
  const { mutant, limits } = plan;
  const journal = newJournal();
  const ended = (): string[] => [...journal.entries.values()].flatMap(({ name, status }) => (status ? name : []));
  const endAt = performance.now() + plan.deadlineMs;
  for (let run = plan.run; ; ) {
    const before = ended();
    const skip = [...(plan.skip ?? []), ...before];
    writePlan({ driver: process.pid, root, origin, run, skip, mutant, ...limits });
    // One test at a time, so that each probe has one owner.
    const flags = [`-test.run=^(${run.join("|")})$`, "-test.parallel=1", "-test.paniconexit0"];
    const deadlineMs = endAt - performance.now();
    const exit = await runProgram(binary, flags, { cwd: dirname(join(root, file)), env, deadlineMs });
    const blamed = addRun(journal, readFileSync(env.GROUNDWORK_JOURNAL, "utf8"), exit);
    if (exit.timedOut) return { journal, state: limits && blamed.length > 0 ? "finished" : "hung" };

    run = run.filter((name) => !journal.entries.get(name)?.status);
    if (run.length > 0 && ended().length > before.length) continue;
    if (run.length > 0 && exit.code === 0 && journal.entries.size === 0) {
      // A TestMain may decide that the tests cannot run here.
      for (const name of run) journal.entries.set(name, { name, status: "skipped", probes: new Set(), steps: 0 });
    } else if (run.length > 0) {
      return { journal, state: journal.entries.size > 0 ? "died" : "broken", error: lastWords(exit) };
    }
    const isExplained = [...journal.entries.values()].some(({ status }) => status !== "passed" && status !== "skipped");
    return { journal, state: "finished", error: exit.code === 0 || isExplained ? undefined : lastWords(exit) };
  }
}
