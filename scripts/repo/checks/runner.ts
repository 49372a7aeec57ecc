import { basename, join } from "node:path";
import type { Context } from "../../core/context.ts";
import { asProblem } from "../../core/problem.ts";
import { printed } from "../../core/process.ts";
import { fromRoot, resolveInside } from "../../core/repository.ts";
import { readBytes } from "../../core/text.ts";
import { clip, firstOf } from "../../core/words.ts";
import { type Finding, parseFindings } from "./findings.ts";
import { scopeOf } from "./scope.ts";
import { type Standing, stateWords } from "./standing.ts";

export interface Ran {
  name: string;
  /** `failed` is an error exit without a finding. `not-run` covers a check that did not get to its end. */
  result: "passed" | "findings" | "failed" | "not-run";
  changedFile: boolean;
  findings: Finding[];
  /** Why it failed or did not run. */
  detail: string | null;
}

export type Runner = Pick<Context, "env" | "exec">;

/** For all the checks of one edit together. The host ends the hook after the `timeout` in hooks.json. */
export const deadlineMs = 20_000;

/** Inside a longer word, such as a script for `sh -c`, a name could become code. There the shell reads it from $FILE. */
const fileWord = /^([\w=:.-]*)\$FILE$/;
/** ESLint warns of a file that its config leaves out. */
const isNoise = ({ line, message }: Finding): boolean => line === 0 && /File ignored/.test(message);

const notRun = (name: string, detail: string): Ran => ({
  name,
  result: "not-run",
  changedFile: false,
  findings: [],
  detail,
});

async function runOne({ env, exec }: Runner, root: string, standing: Standing, file: string, ms: number): Promise<Ran> {
  const { name, check, program, state } = standing;
  if (state !== "approved" || !program) return notRun(name, `it is ${stateWords[state]}. /repo:checks reviews it`);
  if (ms <= 0) return notRun(name, "the time for checks was used up");
  const cwd = resolveInside(root, check.folder ?? ".");
  // The leading dot keeps a name such as `--fix.js` or `@args.py` from being read as an option.
  const given = `./${fromRoot(cwd, file)}`;
  const args = check.run.slice(1).map((word) => word.replace(fileWord, (_, before) => before + given));
  const before = readBytes(file);
  // In CI mode, npx would download a missing package without asking.
  const settings = { ...env, FILE: given, NO_COLOR: "1", npm_config_yes: "false" };
  const finished = await exec(program.path, args, { cwd, env: settings, deadlineMs: ms });
  const after = readBytes(file);
  const changedFile = !(before && after?.equals(before));
  if (finished.end === "deadline") return { ...notRun(name, "it was stopped at the deadline"), changedFile };
  if (finished.end === "not-found") return notRun(name, "its program could not be started");

  const output = printed(finished).slice(0, 1024 * 1024);
  const findings = parseFindings(output, basename(file)).filter((each) => !isNoise(each));
  if (findings.length > 0 || finished.code === 0) {
    return { name, result: findings.length > 0 ? "findings" : "passed", changedFile, findings, detail: null };
  }
  const detail = `exit code ${finished.code ?? "none"}: ${clip(output, 600) || "no output"}`;
  return { name, result: "failed", changedFile, findings, detail };
}

/** Runs the approved checks that cover one file, in turn. `endAt` is a time of `performance.now()`. */
export async function runChecks(
  runner: Runner,
  root: string,
  all: Standing[],
  path: string,
  endAt: number,
): Promise<Ran[]> {
  const ran: Ran[] = [];
  for (const standing of all) {
    if (["off", "whole-project"].includes(standing.state) || !scopeOf(standing.check)(path)) continue;
    try {
      ran.push(await runOne(runner, root, standing, join(root, path), endAt - performance.now()));
    } catch (error) {
      ran.push(notRun(standing.name, asProblem(error).message));
    }
  }
  return ran;
}

/** What the model needs to know. A check that passed and changed nothing has no line. */
export function reportLines(path: string, ran: Ran[]): string[] {
  const changers = ran.filter(({ changedFile }) => changedFile).map(({ name }) => name);
  const findings = ran.flatMap(({ name, findings }) =>
    findings.map(({ line, message }) => `${path}:${line}: ${message} (${name})`),
  );
  const faults = ran.flatMap(({ name, result, detail }) =>
    detail ? [`${name} ${result === "failed" ? "failed on" : "did not check"} ${path}: ${detail}`] : [],
  );
  return [
    ...(changers.length > 0 ? [`${changers.join(" and ")} rewrote ${path}. Read it again before you edit it.`] : []),
    ...faults,
    ...firstOf(findings, 20, "`checks run --json` lists all"),
  ];
}
