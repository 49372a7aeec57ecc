import { posix } from "node:path";
import { listAt, strings } from "../data.ts";
import { type Folder, once } from "../folder.ts";
import { allSteps, callsMembers, readScripts, stepsOf } from "../node/scripts.ts";
import { readJustfile } from "../tasks/just.ts";
import { readMakefile } from "../tasks/make.ts";
import type { TaskFile } from "../tasks/task.ts";
import { readTaskfile } from "../tasks/taskfile.ts";

export const taskRunners = new Map<string, (folder: Folder) => TaskFile | null | Promise<TaskFile | null>>([
  ["just", once(readJustfile)],
  ["task", once(readTaskfile)],
  ["make", once(readMakefile)],
]);

const leadsOn = /\b(make|just|task|npm|pnpm|yarn|bun|composer|cd|(ba)?sh)\b|\.\/|\b(scripts?|bin)\//;
const preamble = /^((\w+=\S*|if|then|do|else|exec|time|env|cross-env|(uv|poetry|pdm) run|[({@])\s+|[(@])+/;
const mostSteps = 500;

/** The lines that one step starts, and the folder that they run in. */
async function called(step: string, folder: Folder): Promise<[Folder, string[]]> {
  const [name = "", ...words] = step.replace(/["')]/g, "").split(/\s+/);
  const option = words.findIndex((word) => /^(-C|--prefix|--dir|--cwd|--directory)$/.test(word));
  const there = option < 0 ? folder : folder.open(words.splice(option, 2)[1] ?? ".");
  const runner = await taskRunners.get(name)?.(there);
  if (runner) {
    const given = words.filter((word) => !/^-|=/.test(word));
    const names = given.length > 0 ? given : [runner.tasks.has("default") ? "default" : [...runner.tasks.keys()][0]];
    const tasks = names.flatMap((each) => runner.tasks.get(each ?? "") ?? []);
    return [there, tasks.flatMap(({ needs, lines }) => [...needs.map((each) => `${name} ${each}`), ...lines])];
  }
  const script = words.find((word) => !/^(-|run(-script)?$)/.test(word)) ?? "";
  if (/^(npm|pnpm|yarn|bun)$/.test(name)) {
    // A call of the workspace's packages does not run this folder's script of that name.
    if (callsMembers.test(step)) return [there, []];
    const steps = allSteps({ own: await readScripts(there), members: [] }, script);
    const passed = [...new Set(words)].filter((word) => /^--(run|watch|no-watch|single-run)/.test(word));
    return [
      there,
      steps.map((each, at) =>
        at === steps.length - 1 ? [each, ...passed.filter((flag) => !each.includes(flag))].join(" ") : each,
      ),
    ];
  }
  if (name === "composer") {
    const lines = strings(listAt(await there.parse("composer.json", "json"), `scripts.${script}`));
    return [there, lines.map((line) => line.replace(/^@(?!php |putenv |composer )/, "composer "))];
  }
  const file = posix.normalize(/^((ba|z)?sh|source|\.)$/.test(name) ? script : name);
  const isListed = folder.open(posix.dirname(file)).has(posix.basename(file));
  const isShell = isListed && /^(?!node_modules|vendor|gradlew|mvnw)(.*\.(ba)?sh|(scripts?|bin)\/[\w-]+)$/.test(file);
  const text = isShell ? folder.text(file) : "";
  return [folder, /^#!(?!.*sh\b)/.test(text) ? [] : [text]];
}

/** The steps that these lines lead to through task runners, package scripts and shell scripts, without their own. */
export async function reachedFrom(start: Folder, lines: string[], seen = new Set<string>()): Promise<string[]> {
  const reached: string[] = [];
  for (const line of lines) {
    let folder = start;
    for (const step of leadsOn.test(line) ? simpleSteps(line) : []) {
      const moved = /^cd ([\w./-]+)$/.exec(step)?.[1];
      if (moved) folder = folder.open(moved);
      const key = `${folder.path}\0${step}`;
      if (moved || seen.has(key) || seen.size > mostSteps || !leadsOn.test(step)) continue;
      seen.add(key);
      const [there, more] = await called(step, folder);
      reached.push(...more.flatMap(simpleSteps), ...(await reachedFrom(there, more, seen)));
    }
  }
  return reached;
}

/** A script's commands, without comments, messages and what only stands before a program. */
export function simpleSteps(script: string): string[] {
  const lines = script.replace(/\\\n/g, " ").replace(/(^|\s)#.*/g, "");
  return lines
    .split("\n")
    .flatMap(stepsOf)
    .map((step) => step.replace(preamble, "") + (/\bCI=(true|1)/.test(step) ? " CI=true" : ""))
    .filter((step) => step && !/^(echo|printf)\b/.test(step));
}
