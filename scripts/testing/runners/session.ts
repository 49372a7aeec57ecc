import {
  closeSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { delimiter, join } from "node:path";
import { StringDecoder } from "node:string_decoder";
import { setTimeout as sleep } from "node:timers/promises";
import type { Context, Environment } from "../../core/context.ts";
import { printed } from "../../core/process.ts";
import { ancestors } from "../../core/repository.ts";
import {
  channelVariable,
  type Place,
  type Request,
  type Round,
  type RoundResult,
  requestFile,
  type WorkerEvent,
} from "./protocol.ts";
import type { Launch } from "./runner.ts";

/** One runner process, which serves rounds until it is closed or hangs. */
export interface Session {
  /** `patienceMs` is how long the worker may be silent. It resolves as `hung` when `signal` aborts. */
  run(round: Round, patienceMs: number, signal: AbortSignal): Promise<RoundResult>;
  isOpen(): boolean;
  close(): Promise<void>;
}

/** A runner's start has no limit from the tests' own timing, because a config or a global set-up can be slow. */
const startPatienceMs = 120_000;

/** The environment that a package script would give, without what an outer test runner left in it. */
export function launchEnv({ env }: Context, root: string, launch: Pick<Launch, "folder" | "env">): Environment {
  const cwd = join(root, launch.folder);
  const own = Object.entries(env).filter(
    ([name]) => !/^(VITEST|NODE_TEST_CONTEXT$|NODE_V8_COVERAGE$|FORCE_COLOR$)/.test(name),
  );
  const pathName = own.find(([name]) => name.toUpperCase() === "PATH")?.[0] ?? "PATH";
  const bins = ancestors(cwd).map((folder) => join(folder, "node_modules", ".bin"));
  return {
    ...Object.fromEntries(own),
    ...launch.env,
    [pathName]: [...bins, env[pathName]].join(delimiter),
    PWD: cwd,
    NO_COLOR: "1",
  };
}

/** Gives the events that were appended to a file since the last call. */
function follow(path: string): { next(): WorkerEvent[]; close(): void } {
  const decoder = new StringDecoder();
  const chunk = Buffer.allocUnsafe(65_536);
  let file: number | undefined;
  let text = "";
  return {
    next() {
      if (file === undefined && !existsSync(path)) return [];
      file ??= openSync(path, "r");
      for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk))
        text += decoder.write(chunk.subarray(0, size));
      const lines = text.split("\n");
      text = lines.pop() ?? "";
      return lines.map((line) => JSON.parse(line));
    },
    close: () => file === undefined || closeSync(file),
  };
}

export function startSession(context: Context, launch: Launch, place: Place, lane: number): Session {
  const channel = mkdtempSync(join(place.scratch, "channel-"));
  const temporary = join(place.scratch, "tmp", String(lane));
  mkdirSync(temporary, { recursive: true });
  const env = {
    ...launchEnv(context, place.root, launch),
    [channelVariable]: channel,
    TMPDIR: temporary,
    TMP: temporary,
    TEMP: temporary,
  };
  const ending = new AbortController();
  let lastWords: string | undefined;
  let rounds = 0;
  const exited = context
    .exec(launch.command, launch.args, {
      cwd: join(place.root, launch.folder),
      env,
      deadlineMs: 2 ** 31 - 1,
      signal: ending.signal,
    })
    .then(printed, String)
    .then((said) => {
      lastWords =
        /^\w*Error\b.*(\n(?!\s+at ).+){0,4}/m.exec(said)?.[0] ?? (said.slice(-400) || "the runner ended early");
    });
  const close = (): Promise<void> => {
    ending.abort();
    return exited;
  };

  async function run(round: Round, patienceMs: number, signal: AbortSignal): Promise<RoundResult> {
    const events = join(channel, `events-${++rounds}.jsonl`);
    writeFileSync(join(channel, "draft.json"), JSON.stringify({ ...round, ...place, events } satisfies Request));
    renameSync(join(channel, "draft.json"), join(channel, requestFile));

    const result: RoundResult = { state: "hung", tests: [], outcomes: {}, ms: 0 };
    const reader = follow(events);
    let takenAt: number | undefined;
    let heardAt = performance.now();
    let running: string | undefined;
    let isOver = false;
    while (!isOver) {
      const hadExited = lastWords !== undefined;
      for (const event of reader.next()) {
        heardAt = performance.now();
        takenAt ??= heardAt;
        if (event.type === "listed") result.tests.push(...event.tests);
        if (event.type === "started") running = event.key;
        if (event.type === "result") result.outcomes[event.key] = event.outcome;
        if (event.type === "ended") Object.assign(result, event.ending);
        isOver ||= event.type === "ended";
      }
      if (isOver) break;
      if (hadExited) Object.assign(result, { state: "died", error: lastWords });
      isOver = hadExited || signal.aborted || performance.now() - heardAt > (takenAt ? patienceMs : startPatienceMs);
      // A synchronous loop outlives the runner's own timeout, and only ending the whole group stops its worker.
      await (isOver ? close() : sleep(1));
    }
    reader.close();
    rmSync(events, { force: true });
    if (running !== undefined && result.state !== "finished") {
      result.outcomes[running] ??= {
        status: result.state === "hung" ? "timeout" : "crash",
        message: result.error ?? "It never ends.",
      };
    }
    return { ...result, ms: Math.round(performance.now() - (takenAt ?? heardAt)) };
  }

  return { run, close, isOpen: () => lastWords === undefined && !ending.signal.aborted };
}
