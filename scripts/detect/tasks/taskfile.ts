import { strings, tableAt, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";
import type { Task, TaskFile } from "./task.ts";

export async function readTaskfile(folder: Folder): Promise<TaskFile | null> {
  const named = folder.names.filter((name) => /^[Tt]askfile(\.dist)?\.ya?ml$/.test(name));
  const file = named.find((name) => !name.includes(".dist")) ?? named[0];
  if (!file) return null;
  const data = await folder.parse(file, "yaml");
  const tasks = new Map<string, Task>();
  for (const [name, body] of Object.entries(tableAt(data, "tasks"))) {
    const commands = [valueAt(body, "cmds") ?? valueAt(body, "cmd") ?? body].flat();
    const needs = [valueAt(body, "deps")].flat();
    const lines = strings(commands.map((each) => valueAt(each, "cmd") ?? each)).flatMap((text) => text.split("\n"));
    const task = {
      needs: strings([...needs, ...[...needs, ...commands].map((each) => valueAt(each, "task"))]),
      lines: valueAt(body, "watch") === true ? [...lines, "task --watch"] : lines,
      takesArguments: valueAt(body, "requires.vars") !== undefined || valueAt(body, "internal") === true,
    };
    for (const each of [name, ...strings(valueAt(body, "aliases"))]) tasks.set(each, task);
  }
  return { file, tasks, complete: data !== null && !data.includes && ![...tasks.keys()].join().includes("*") };
}
