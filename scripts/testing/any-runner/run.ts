import { existsSync, readdirSync, statSync } from "node:fs";
import { join, posix } from "node:path";
import picomatch from "picomatch";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { printed } from "../../core/process.ts";
import { shellWord } from "../../core/words.ts";
import { type ReportedTest, readJunit } from "../junit-xml.ts";
import { makeScratch, removeScratch } from "../mutation/scratch.ts";
import { type Configured, plainGlob } from "./configured.ts";

const quoted = (word: string): string => (process.platform === "win32" ? `"${word}"` : shellWord(word));

/** The command with its placeholders filled in. Each stays one word, also where the user put it between quotes. */
export function fillIn(command: string, values: Record<string, string>): string {
  let quote = "";
  return command.replace(/\\.|["']|(?<!\$)\{(file|name|report)\}/g, (found, key?: string) => {
    if (key) return `${quote}${quoted(values[key] ?? "")}${quote}`;
    if (found.length === 1 && (quote === "" || quote === found)) quote = quote ? "" : found;
    return found;
  });
}

/** Reports lie in ignored folders, so git cannot list them. */
function matching(root: string, glob: string): string[] {
  const { base, isGlob } = picomatch.scan(glob);
  const stat = statSync(join(root, base), { throwIfNoEntry: false });
  if (!stat?.isDirectory()) return stat ? [base] : [];
  const fits = picomatch(isGlob ? glob : `${glob}/**/*.xml`, { dot: true });
  const folders = [base];
  const found: string[] = [];
  for (const folder of folders) {
    for (const entry of readdirSync(join(root, folder), { withFileTypes: true })) {
      const path = posix.join(folder, entry.name);
      if (!entry.isDirectory()) found.push(path);
      else if (!/^(\.git|node_modules)$/.test(entry.name)) folders.push(path);
    }
  }
  return found.filter((path) => fits(path)).sort();
}

function stampsOf(root: string, glob: string | undefined): Map<string, string> {
  return new Map(
    (glob === undefined ? [] : matching(root, plainGlob(glob))).map((path) => {
      const stat = statSync(join(root, path), { bigint: true, throwIfNoEntry: false });
      return [path, `${stat?.mtimeNs} ${stat?.size}`];
    }),
  );
}

/** Runs the command once in `root`, and reads only what this run wrote. Null when the deadline ended it. */
export async function runOnce(
  context: Context,
  root: string,
  runner: Configured,
  file: string,
  deadlineMs: number,
): Promise<ReportedTest[] | null> {
  const scratch = makeScratch(context);
  try {
    const report = join(scratch, "report.xml");
    const line = fillIn(runner.command, { file: file.replace(/^-/, "./-"), name: posix.parse(file).name, report });
    const before = stampsOf(root, runner.report);
    const finished = await context.exec(line, [], { cwd: root, env: context.env, deadlineMs, shell: true });
    if (finished.end === "deadline") return null;

    const written = [...stampsOf(root, runner.report)].filter(([path, stamp]) => before.get(path) !== stamp);
    const reports = [
      ...written.map(([path]) => readJunit(join(root, path), path)),
      ...(existsSync(report) ? [readJunit(report, "{report}")] : []),
    ];
    if (reports.some((tests) => tests.length > 0)) return reports.flat();
    const cause = reports.length > 0 ? "ran no test" : `wrote no ${before.size > 0 ? "new " : ""}report`;
    const end = printed(finished).split("\n").slice(-20).join("\n").slice(-1500);
    throw new Problem(
      `The command for ${runner.glob} ${cause}, so nothing is known of ${file}.${end && ` Its output ends with:\n${end}`}`,
      `Mend what stops it, or the command in the config. Each run must write ${runner.report ?? "{report}"} anew.`,
    );
  } finally {
    removeScratch(scratch);
  }
}
