// Builds a package's test binary once, and runs it for each round.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { Ending, Request, TestCase } from "../protocol.ts";
import { arrange } from "../worker/arrange.ts";
import { send } from "../worker/channel.ts";
import { buildOnce, serveCompiled } from "../worker/compiled.ts";
import { type Build, buildTests } from "./build.ts";
import { declaredIn } from "./hooks.ts";
import { outcomeReader, rowsIn, topOf } from "./rows.ts";
import { type Run, runTests } from "./run.ts";

/** Only a run can name a file's subtests. */
interface Survey {
  rows: TestCase[];
  ms: number;
}

type Prepared = Exclude<Build, { binary: string }> | (Survey & { binary: string; run?: Run });

const { tags, ownTags }: Record<"tags" | "ownTags", string[]> = JSON.parse(process.argv[2] ?? "");
/** Below the helper's own patience, so that the test which never ends can be named. */
const cleanDeadlineMs = 80_000;
const topsOf = (keys: string[]): string[] => [...new Set(keys.map(topOf))];

async function prepare(request: Request): Promise<Prepared> {
  const built = await buildTests(request, tags, ownTags);
  if (!("binary" in built)) return built;
  const runOnly = (names: string[]): Promise<Run> =>
    runTests(request, built.binary, { run: names, deadlineMs: cleanDeadlineMs });
  let run: Run | undefined;
  const survey = await buildOnce(request, { files: [request.file], variant: built.binary }, async () => {
    const declared = declaredIn(readFileSync(join(request.root, request.file), "utf8"));
    const startedAt = performance.now();
    run = await runOnly(declared.filter(({ isMethod }) => !isMethod).map(({ name }) => name));
    const ms = performance.now() - startedAt;
    const keys = rowsIn(run.journal, declared).map(({ key }) => key);
    // A name that holds an address or the time is another one in each run, and cannot be a key.
    const doubtful = run.state === "finished" ? keys.filter((key) => /\/.*(\d{4}|0x)/.test(key)) : [];
    const again = doubtful.length > 0 ? await runOnly(topsOf(doubtful)) : run;
    const whole = topsOf(doubtful.filter((key) => !again.journal.entries.has(key)));
    return { rows: rowsIn(run.journal, declared, whole), ms };
  });
  return { ...built, ...survey, run };
}

async function play(request: Request, prepared: Prepared): Promise<Ending> {
  if (!("binary" in prepared)) return prepared;
  const { only, order, mutant, limits } = request;
  const { rows, binary, ms } = prepared;
  const keys = rows.map(({ key }) => key);
  const wanted = new Set(only ?? keys);
  send(request, { type: "listed", tests: rows });

  const isPlain = [only, order, mutant, limits].every((each) => each === undefined);
  const { journal, state, error } =
    (isPlain || prepared.run?.state === "hung" ? prepared.run : undefined) ??
    (await runTests(request, binary, {
      run: arrange(topsOf([...keys, ...wanted].filter((key) => wanted.has(key))), order),
      // Subtests are often steps that build on each other. That is no flakiness, so "alone" means the whole function.
      skip: limits ? keys.filter((key) => !wanted.has(key)) : [],
      mutant,
      limits,
      deadlineMs: limits ? limits.testMs + 2 * ms : cleanDeadlineMs,
    }));
  const outcomeOf = outcomeReader(journal, new Set([...keys, ...wanted]));
  for (const key of wanted) {
    const outcome = outcomeOf(key);
    if (outcome) send(request, { type: "result", key, outcome: limits ? { status: outcome.status } : outcome });
  }
  const { probes, steps } = journal.outside;
  return { state, error, probes: [...probes], steps, wrote: [...journal.wrote] };
}

await serveCompiled(prepare, play);
