import { shellWord } from "../../core/words.ts";
import { strings, tableAt, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

/** Settings count where they are about environments. A build back end says nothing of the manager. */
const managers = [
  { id: "uv", files: ["uv.lock", "uv.toml"], settings: ["uv"] },
  { id: "poetry", files: ["poetry.lock", "poetry.toml"], settings: ["poetry"] },
  { id: "pdm", files: ["pdm.lock"], settings: ["pdm.dev-dependencies", "pdm.scripts"] },
  { id: "pipenv", files: ["Pipfile"], settings: [] },
  { id: "hatch", files: ["hatch.toml"], settings: ["hatch.envs"] },
];

export async function managerOf(folder: Folder): Promise<string> {
  const tools = tableAt(await folder.parse("pyproject.toml", "toml"), "tool");
  const found =
    managers.find(({ files }) => folder.has(...files)) ??
    managers.find(({ settings }) => settings.some((key) => valueAt(tools, key)));
  return found?.id ?? "pip";
}

/** What goes before a tool that is declared in these places, to run it in the project's environment. */
export async function launcher(folder: Folder, manager: string, places: string[]): Promise<string> {
  if (manager === "pip") return "";
  if (manager !== "uv") return `${manager} run `;
  // uv installs extras, and groups beside the default ones, only on request.
  const chosen = valueAt(await folder.parse("pyproject.toml", "toml"), "tool.uv.default-groups") ?? "dev";
  const defaults = ["main", "dev", ...strings(chosen).map((name) => `group ${name}`)];
  const isDefault = (place: string): boolean => defaults.includes(place) || (chosen === "all" && /^group /.test(place));
  const place = places.some(isDefault) ? undefined : (places.find((each) => /test|dev/.test(each)) ?? places[0]);
  return place ? `uv run --${place.split(" ").map(shellWord).join(" ")} ` : "uv run ";
}

/** The command for a script that the project defines for pdm or hatch, unless it watches. */
export async function scriptOf(folder: Folder, manager: string, name: string): Promise<string | null> {
  const project = await folder.parse("pyproject.toml", "toml");
  const tables: Record<string, unknown> = {
    pdm: valueAt(project, "tool.pdm.scripts"),
    hatch:
      valueAt(await folder.parse("hatch.toml", "toml"), "envs.default.scripts") ??
      valueAt(project, "tool.hatch.envs.default.scripts"),
  };
  const script = JSON.stringify(valueAt(tables[manager], name));
  return script && (name === "dev" || !/watch|\bptw\b|looponfail/.test(script)) ? `${manager} run ${name}` : null;
}
