import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { z } from "zod";
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { printed } from "../../../core/process.ts";
import { fromRoot } from "../../../core/repository.ts";
import type { Codebase } from "../../codebase.ts";
import { jsonIn } from "../../coverage/run/results.ts";
import type { Job, Machine, Plan } from "../../coverage/run/tool.ts";
import { jest } from "../../coverage/run/tools/jest.ts";
import { callOf, scriptEnv, withoutFlags } from "../../coverage/run/tools/node.ts";
import { programOf } from "../../coverage/run/tools/node-installs.ts";
import { makeScratch, removeScratch } from "../../mutation/scratch.ts";
import { launchEnv } from "../../runners/session.ts";
import { failedRun, hasFailed, type SuiteResults, shortened, type TestResult } from "./results.ts";
import type { Suite } from "./suites.ts";

type Start = Pick<Plan, "run" | "env">;

const reportName = "results.json";
/** jest's JSON, which vitest writes too. */
const reportSchema = z.object({
  testResults: z.array(
    z.object({
      name: z.string(),
      status: z.string(),
      message: z.string().nullish(),
      assertionResults: z.array(
        z.object({
          ancestorTitles: z.array(z.string()),
          title: z.string(),
          status: z.string(),
          failureMessages: z.array(z.string()).nullish(),
        }),
      ),
    }),
  ),
});

function startVitest(job: Job, machine: Machine): Start | null {
  const call = callOf(job, /^vitest$/, ({ args }) => !/^(bench|typecheck|related|list)$/.test(args[0] ?? ""));
  const program = programOf(job, "vitest");
  if (!program) return null;
  const given = withoutFlags(
    (call?.args ?? []).filter((word, at) => at > 0 || !/^(run|watch|dev)$/.test(word)),
    /^(-w|-u|--(run|watch|ui|open|update|changed|allowOnly|(no-)?coverage(\.enabled)?))$/,
    /^--(bail|reporter|outputFile(\.\w+)?)$/,
  );
  const args = [
    ...[...program.args, "run", ...given, ...job.apart.map((folder) => `--exclude=${folder}/**`)],
    ...["--coverage.enabled=false", "--allowOnly", "--bail=0", "--reporter=dot", "--reporter=json"],
    `--outputFile.json=${join(job.output, reportName)}`,
  ];
  return { env: scriptEnv(job, machine, call), run: { command: program.command, args } };
}

async function startJest(job: Job, machine: Machine): Promise<Start | null> {
  const plan = await jest.plan(job, machine);
  if ("install" in plan) return null;
  const args = [...plan.run.args.filter((word) => !word.startsWith("--coverage")), "--coverage=false", "--bail=0"];
  return { env: plan.env, run: { ...plan.run, args } };
}

function failureIn(trace: string): Pick<TestResult, "message" | "details" | "kind"> {
  const details = shortened(stripVTControlCharacters(trace).trim());
  // For a timeout, vitest reports the stack that it saved when the test was declared.
  if (details.startsWith("Error: STACK_TRACE_ERROR")) return { message: "Test timed out.", details, kind: "timeout" };
  const message = details.replace(/^● Test suite failed to run\s*/, "").split(/\n\s+at /)[0] ?? "";
  return { message: message.slice(0, 1000), details };
}

function readReport(root: string, text: string): TestResult[] {
  const files = reportSchema.safeParse(jsonIn(text)).data?.testResults ?? [];
  return files
    .sort((one, other) => one.name.localeCompare(other.name))
    .flatMap(({ name, status, message, assertionResults }) => {
      const file = fromRoot(root, name);
      const tests = assertionResults.map(
        (test): TestResult => ({
          file,
          path: [...test.ancestorTitles, test.title],
          status: test.status === "passed" || test.status === "failed" ? test.status : "skipped",
          ...failureIn(test.failureMessages?.join("\n") ?? ""),
        }),
      );
      if (status !== "failed" || tests.some(hasFailed)) return tests;
      return [...tests, { file, path: [], status, ...failureIn(message || "A hook of this file failed.") }];
    });
}

/** Runs vitest or jest as the package's script does. Null when time ran out. */
export async function runJavascript(
  context: Context,
  { root }: Codebase,
  suite: Suite,
  deadlineMs: number,
): Promise<SuiteResults | null> {
  const output = makeScratch(context);
  try {
    const job = { ...suite.package, apart: suite.apart, output, cache: output };
    const cwd = job.directory;
    const machine: Machine = {
      env: context.env,
      ask: (command, ...args) => context.exec(command, args, { cwd, env: context.env, deadlineMs }),
    };
    const start = suite.runner === "jest" ? await startJest(job, machine) : startVitest(job, machine);
    if (!start) {
      throw new Problem(
        `The tests in "${suite.folder}" need ${suite.runner}, which is not installed.`,
        "Install the repository's packages (such as with `npm install`), then run the command again.",
      );
    }
    const env = launchEnv(context, root, { folder: suite.folder, env: start.env ?? {} });
    const startedAt = performance.now();
    const finished = await context.exec(start.run.command, start.run.args, { cwd, env, deadlineMs });
    if (finished.end === "deadline") return null;
    const report = join(output, reportName);
    const tests = existsSync(report) ? readReport(root, readFileSync(report, "utf8")) : [];
    if (finished.code !== 0 && !tests.some(hasFailed)) tests.push(failedRun(suite.folder, printed(finished)));
    return { tests, ms: performance.now() - startedAt };
  } finally {
    removeScratch(output);
  }
}
