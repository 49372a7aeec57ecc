import { posix } from "node:path";
import type { Folder } from "../folder.ts";
import type { Task, TaskFile } from "./task.ts";

const assignment = /^(?:(?:export|override)\s+)*([\w.-]+)\s*(\?|\+|!|:{1,3})?=\s*(.*)/;
const conditional = /^\s*(ifn?eq|ifn?def|else|endif)\b/;
const mostText = 10_000;

/** Puts in the variables that the file spells out. Functions, and variables from elsewhere, stay as they are. */
function expand(text: string, variables: Map<string, string>): string {
  let result = text;
  for (let depth = 0; depth < 4 && result.includes("$") && result.length < mostText; depth++) {
    result = result.replace(/\$[({]([\w.-]+)[)}]/g, (whole, name) => variables.get(name)?.slice(0, 500) ?? whole);
  }
  return result;
}

export function readMakefile(folder: Folder): TaskFile | null {
  const file = ["GNUmakefile", "makefile", "Makefile"].find((name) => folder.has(name));
  if (!file) return null;
  const tasks = new Map<string, Task>();
  const variables = new Map([["MAKE", "make"]]);
  const words = (text: string): string[] => expand(text, variables).split(/\s+/).filter(Boolean);
  const files = new Set([file]);
  let complete = true;
  for (const name of files) {
    let open: Task[] = [];
    const text = folder.text(name).replace(/\\\n\s*/g, " ");
    for (const line of text.replace(/^define\s.*?^endef/gms, "").split("\n")) {
      if (line.startsWith("\t")) for (const task of open) task.lines.push(line.replace(/^[\s@+-]+/, ""));
      if (/^(\t|\s*(#|$))/.test(line) || conditional.test(line)) continue;
      open = [];
      const code = line.replace(/\s*#.*/, "").trim();
      const [, variable, kind, value = ""] = assignment.exec(code) ?? [];
      const [, targets, needs = "", recipe] = /^([^:=]+?)\s*&?::?([^;]*)(?:;(.*))?/.exec(code) ?? [];
      if (variable) variables.set(variable, kind === "+" ? `${variables.get(variable) ?? ""} ${value}` : value);
      else if (/^[-s]?include\s/.test(code)) {
        complete = false;
        for (const path of words(code).slice(1)) if (!/[$*]|^\/|\.\./.test(path)) files.add(posix.normalize(path));
      } else if (targets) {
        for (const target of words(targets)) {
          if (/[%$]|^\.DEFAULT$/.test(target)) complete = false;
          if (/[%$]|^\.[A-Z_]+$/.test(target)) continue;
          const task = tasks.get(target) ?? { needs: [], lines: [] };
          tasks.set(target, task);
          if (!needs.includes("=")) task.needs.push(...words(needs));
          if (recipe) task.lines.push(recipe.trim());
          open.push(task);
        }
      } else if (code.includes("$")) complete = false;
    }
  }
  if (/\$[({]eval\b/.test(folder.text(file))) complete = false;
  for (const task of tasks.values()) task.lines = task.lines.map((line) => expand(line, variables));
  return { file, tasks, complete };
}
