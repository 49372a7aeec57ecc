import { copyFileSync, readFileSync, statSync, utimesSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import type { Context } from "../../../core/context.ts";
import { type Finished, printed } from "../../../core/process.ts";
import { isInside } from "../../../core/repository.ts";
import { shellWord } from "../../../core/words.ts";
import type { ToolRun } from "./runs.ts";
import type { Job, Lack, Plan, Step } from "./tool.ts";

export interface Outcome extends Pick<ToolRun, "result" | "failingTests" | "output"> {
  reports: string[];
}

/** Package managers and version managers fetch what is missing unless they are told not to. */
export const noInstalls = {
  npm_config_yes: "false",
  npm_config_verify_deps_before_run: "false",
  pnpm_config_verify_deps_before_run: "false",
  COREPACK_ENABLE_NETWORK: "0",
  UV_NO_SYNC: "1",
  UV_PYTHON_DOWNLOADS: "never",
  RUSTUP_AUTO_INSTALL: "0",
};
const mostOutput = 2000;

export const spell = ({ command, args }: Step): string =>
  [command === process.execPath ? "node" : command, ...args].map(shellWord).join(" ");

const endOf = (text: string): string =>
  text.length <= mostOutput ? text : text.slice(-mostOutput).replace(/^.*\n/, "");

function stampOf(path: string): number | null {
  const stat = statSync(path, { throwIfNoEntry: false });
  return stat?.size ? stat.mtimeMs : null;
}

/** Gives a function that lists the files written from now on. */
function watch(list: () => string[]): () => string[] {
  const before = new Map(list().map((path) => [path, stampOf(path)]));
  return () => list().filter((path) => ![null, before.get(path)].includes(stampOf(path)));
}

/** A report in the work tree may be replaced before a later call reads it. */
function keep(path: string, at: number, output: string): string {
  if (isInside(output, path)) return path;
  const copy = join(output, `${at}-${basename(path)}`);
  const { atime, mtime } = statSync(path);
  copyFileSync(path, copy);
  utimesSync(copy, atime, mtime);
  return copy;
}

/** Carries a plan out. `timeLeft` gives milliseconds. */
export async function execute(context: Context, job: Job, plan: Plan, timeLeft: () => number): Promise<Outcome | Lack> {
  for (const [name, text] of Object.entries(plan.files ?? {})) writeFileSync(join(job.output, name), text);
  const newReports = watch(plan.reports);
  const newResults = watch(plan.results ?? (() => []));
  const env = { ...context.env, ...plan.env, ...noInstalls };
  const texts: string[] = [];
  const without = (result: Outcome["result"], ...notes: string[]): Outcome => ({
    result,
    failingTests: [],
    output: [endOf(texts.join("\n").trim()), ...notes].filter(Boolean).join("\n"),
    reports: [],
  });

  let tested: Finished | undefined;
  for (const step of [...(plan.before ?? []), plan.run, ...(plan.after ?? [])]) {
    const finished = await context.exec(step.command, step.args, { cwd: job.directory, env, deadlineMs: timeLeft() });
    const text = printed(finished);
    texts.push(plan.readable?.(text) ?? text);
    if (finished.end === "deadline") return without("unfinished");
    if (finished.end === "not-found") return without("broken", `${step.command} is not on the PATH.`);
    const download = finished.code !== 0 && plan.downloads?.find(({ sign }) => sign.test(text));
    if (download) return { install: download.install };
    if (step === plan.run) tested = finished;
    else if (!tested && finished.code !== 0) break;
  }
  if (!tested) return without("broken");

  const results = newResults().map((path) => readFileSync(path, "utf8"));
  const { ran, failing } = plan.tests(results, printed(tested));
  const failingTests = [...new Set(failing)];
  if (ran === 0) return { ...without("broken", "No test ran."), failingTests };
  const reports = newReports().map((path, at) => keep(path, at, job.output));
  if (reports.length === 0) return { ...without("broken", "The run wrote no coverage report."), failingTests };
  const hasPassed = failing.length === 0 && (tested.code === 0 || plan.belowThreshold?.test(printed(tested)));
  return hasPassed
    ? { result: "passed", failingTests, output: null, reports }
    : { ...without("failed"), failingTests, reports };
}
