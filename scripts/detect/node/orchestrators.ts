import { shellWord } from "../../core/words.ts";
import { stringAt, strings, tableAt, valueAt } from "../data.ts";
import type { Offer } from "../ecosystem.ts";
import type { Folder, Shown } from "../folder.ts";
import type { Manager } from "./managers.ts";

/** The line with which turbo or nx runs a task in every package, where their settings know the task. */
export async function orchestrated(root: Folder, manager: Manager, task: string): Promise<Shown | null> {
  const file = root.first("turbo.json", "turbo.jsonc");
  const turbo = file ? await root.parse(file, "jsonc") : null;
  if (task in tableAt(turbo, "tasks") || task in tableAt(turbo, "pipeline")) {
    return root.shows(file, `${manager.exec} turbo run ${task}`);
  }
  const isKnown = root.text("nx.json").includes(`"${task}"`);
  return isKnown ? root.shows("nx.json", `${manager.exec} nx run-many -t ${task}`) : null;
}

/** A target that an nx project spells out in its `project.json`. */
export async function nxTarget(folder: Folder, root: Folder, manager: Manager, name: string): Promise<Offer | null> {
  const project = await folder.parse("project.json", "jsonc");
  const target = valueAt(project, `targets.${name}`);
  if (!target) return null;
  const options = tableAt(target, "options");
  const steps = [valueAt(target, "command"), options.command, options.commands].flatMap(strings);
  const id = stringAt(project, "name") ?? folder.path.split("/").at(-1);
  const once = name === "test" && (options.watch || options.watchAll) ? " --watch=false" : "";
  const value = `${manager.exec} nx run ${shellWord(`${id}:${name}`)}${once}`;
  return { value, source: folder.at("project.json"), isDeclared: true, steps, folder: root.path };
}
