import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { z } from "zod";
import type { Context } from "../../../core/context.ts";
import { printed } from "../../../core/process.ts";
import { fromRoot } from "../../../core/repository.ts";
import { type Codebase, factsOf } from "../../codebase.ts";
import { jsonIn } from "../../coverage/run/results.ts";
import { withoutFlags } from "../../coverage/run/tools/node.ts";
import { makeScratch, removeScratch } from "../../mutation/scratch.ts";
import { testCalls } from "../../runners/package-scripts.ts";
import { pytest } from "../../runners/pytest/pytest.ts";
import { launchEnv } from "../../runners/session.ts";
import { failedRun, hasFailed, type SuiteResults, shortened, type TestResult } from "./results.ts";
import type { Suite } from "./suites.ts";

/** The files to load, from the root, and the node ids to run, in their order. */
export interface Selection {
  files: string[];
  tests: string[];
}

const plugin = "groundwork_journal";
const noTestsRan = 5;
const entrySchema = z.object({
  id: z.string(),
  path: z.string(),
  status: z.enum(["started", "passed", "failed", "skipped"]),
  message: z.string(),
  details: z.string(),
  at: z.number(),
});
type Entry = z.infer<typeof entrySchema>;

function resultOf(root: string, { id, path, status, message, details }: Entry): TestResult {
  // A parameter may itself hold `::`.
  const [, names = "", parameters = ""] = /^.*?::([^[]*)(.*)$/s.exec(id) ?? [];
  const parts = names ? names.split("::") : [];
  const said = message || (details.match(/^E {3}\S.*/gm)?.at(-1) ?? details.trim().split("\n").at(-1) ?? "");
  return {
    file: fromRoot(root, path) || ".",
    path: parts.map((part, at) => (at === parts.length - 1 ? part + parameters : part)),
    status: status === "started" ? "failed" : status,
    message: said.replace(/^E\s+|\s+(available fixtures:.*|Use -v to get more diff)$/gs, "").slice(0, 1000),
    details: shortened(details),
    id,
  };
}

/** One result for each test, which reports its set-up, its body and its teardown apart. */
function resultsOf(root: string, entries: Entry[]): TestResult[] {
  const ranks = ["started", "passed", "skipped", "failed"];
  const worst = new Map<string, Entry>();
  for (const entry of entries) {
    const last = worst.get(entry.id);
    if (!last || ranks.indexOf(entry.status) > ranks.indexOf(last.status)) worst.set(entry.id, entry);
  }
  return [...worst.values()].map((entry) =>
    resultOf(root, entry.status === "started" ? { ...entry, message: "The run ended during this test." } : entry),
  );
}

/** Runs pytest in one process, as the test command does. Null when time ran out with no test to blame. */
export async function runPytest(
  context: Context,
  codebase: Codebase,
  suite: Suite,
  deadlineMs: number,
  selection?: Selection,
): Promise<SuiteResults | null> {
  const { root } = codebase;
  const launch = pytest.suite(factsOf(codebase, suite.files[0]), [], context.env);
  const manifest = { folder: suite.folder, scripts: { test: suite.command }, dependencies: {}, devDependencies: {} };
  const [call] = testCalls(manifest, /(^|\/)py\.?test$/);
  const given = withoutFlags(call?.args ?? [], /^--(lf|last-failed|ff|sw|stepwise|pdb|looponfail)$/, /^--maxfail$/);
  const scratch = makeScratch(context);
  try {
    copyFileSync(join(context.assets, "runtime", `${plugin}.py`), join(scratch, `${plugin}.py`));
    if (selection) {
      const files = selection.files.map((file) => join(root, file));
      writeFileSync(join(scratch, "selection.json"), JSON.stringify({ ...selection, files }));
    }
    const args = [
      ...["-m", "pytest", "-p", plugin, ...given],
      ...["--maxfail=0", "--continue-on-collection-errors", "--tb=short", "--color=no"],
      `--override-ini=cache_dir=${join(scratch, "cache")}`,
      ...suite.apart.map((folder) => `--ignore=${folder}`),
    ];
    const path = [call?.env.PYTHONPATH ?? [], launch.env.PYTHONPATH || [], scratch].flat().join(delimiter);
    const own = { ...launch.env, ...call?.env, PYTHONPATH: path, GROUNDWORK_JOURNAL: scratch };
    const env = launchEnv(context, root, { folder: suite.folder, env: own });
    // Tests start the project's own programs, which an activated environment has on the PATH.
    const pathName = Object.keys(env).find((name) => name.toUpperCase() === "PATH") ?? "PATH";
    env[pathName] = [dirname(launch.command), env[pathName]].join(delimiter);
    const startedAt = performance.now();
    const finished = await context.exec(launch.command, args, { cwd: suite.package.directory, env, deadlineMs });
    const ms = performance.now() - startedAt;

    const journal = join(scratch, "journal.jsonl");
    const lines = existsSync(journal) ? readFileSync(journal, "utf8").split("\n") : [];
    const entries = lines.flatMap((line) => entrySchema.safeParse(jsonIn(line)).data ?? []);
    const tests = resultsOf(root, entries);
    const last = entries.at(-1);
    if (finished.end === "deadline") {
      const stuckMs = last ? context.now().getTime() - last.at * 1000 : 0;
      const stuck = tests.find(({ id }) => id === last?.id);
      if (!stuck || last?.status === "passed" || stuckMs < deadlineMs / 2) return null;
      const message = `It was still running after ${Math.round(stuckMs / 1000)} seconds.`;
      Object.assign(stuck, { status: "failed", kind: "timeout", message });
      return { tests, ms, cutShort: true };
    }
    const isExplained = finished.code === 0 || finished.code === noTestsRan || tests.some(hasFailed);
    return {
      tests: isExplained ? tests : [...tests, failedRun(suite.folder, printed(finished))],
      ms,
      cutShort: last?.status === "started",
    };
  } finally {
    removeScratch(scratch);
  }
}
