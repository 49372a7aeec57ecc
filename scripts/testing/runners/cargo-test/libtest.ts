// Runs a test program once, and reads what libtest prints: stable Rust has no other report.
import { spawn } from "node:child_process";
import type { Program } from "./cargo.ts";

export interface Report {
  result: "ok" | "FAILED" | "ignored";
  ms: number;
  /** What a failed test printed. It comes at the very end, so a process that dies gives none. */
  printed?: string;
}

export interface Run {
  reports: Map<string, Report>;
  /** libtest printed its summary. */
  isWhole: boolean;
  timedOut: boolean;
  /** The test that had begun and not ended, when one runs at a time. */
  running: string | undefined;
  lastWords: string;
}

export interface RunOptions {
  env: Record<string, string>;
  /** All tests are started at once. */
  together?: boolean;
  /** How long a test may take. */
  testMs?: number;
  onStart?: (name: string) => void;
}

const mostOutput = 32 * 1024 * 1024;
const head = /test (\S+)(?: - should panic(?: with .*?)?)? \.\.\. |\nfailures:\n|\ntest result: /g;

export function runTests(program: Program, names: string[], options: RunOptions): Promise<Run> {
  const { env, together, testMs, onStart } = options;
  const flags = ["--exact", "--color=never", "--format=pretty", `--test-threads=${together ? names.length : 1}`];
  const child = spawn(program.path, [...flags, ...names], {
    cwd: program.cwd,
    env: { ...process.env, ...program.env, PWD: program.cwd, RUST_BACKTRACE: "0", RUST_TEST_NOCAPTURE: "0", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    windowsHide: true,
  });
  const run: Run = { reports: new Map(), isWhole: false, timedOut: false, running: undefined, lastWords: "" };
  const waiting = new Set(names);
  let output = "";
  let readTo = 0;
  let startedAt = performance.now();
  const stop = (): void => {
    run.timedOut = child.kill("SIGKILL");
  };
  let timer = testMs === undefined ? undefined : setTimeout(stop, testMs);

  // A test's own program may print between its name and its result, so the result is what comes last before the next.
  const read = (): void => {
    const from = readTo;
    for (const found of output.slice(from).matchAll(head)) {
      const [text, name] = found;
      const said = output.slice(readTo, from + found.index).replace(/^test .* has been running for .*\n/gm, "");
      const result = /(ok|FAILED|ignored)(?:, .*)?\n$/.exec(said.slice(-2000))?.[1] as Report["result"] | undefined;
      const isOurs = name === undefined ? waiting.size === 0 : waiting.has(name);
      if (!isOurs || (run.running !== undefined && !result)) continue;
      if (run.running && result)
        run.reports.set(run.running, { result, ms: Math.round(performance.now() - startedAt) });
      [run.running, readTo, startedAt] = [name, from + found.index + text.length, performance.now()];
      run.isWhole ||= text.includes("test result") && name === undefined;
      timer?.refresh();
      if (name !== undefined && waiting.delete(name)) onStart?.(name);
    }
  };
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    if (output.length > mostOutput) stop();
    else read();
  });
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    run.lastWords = (run.lastWords + text).slice(-400);
  });

  return new Promise((done) => {
    const finish = (how: string): void => {
      clearTimeout(timer);
      for (const section of output.split(/^---- (?=\S+ stdout ----$)/m).slice(1)) {
        const report = run.reports.get(section.slice(0, section.indexOf(" ")));
        if (report) report.printed = section.replace(/^.*\n|\nfailures:\n {4}[\s\S]*/g, "");
      }
      done({ ...run, lastWords: run.lastWords.trim() || `the process ended early, with ${how}` });
    };
    child.on("error", ({ message }) => finish(message));
    child.on("close", (code, signal) => finish(signal ?? `exit code ${code}`));
    child.on("exit", (code, signal) => {
      clearTimeout(timer);
      // A program that a test started may hold the pipes open for ever.
      timer = setTimeout(finish, 200, signal ?? `exit code ${code}`);
    });
  });
}
