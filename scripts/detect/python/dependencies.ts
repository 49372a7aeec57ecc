import { strings, type Table, tableAt, valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

/** Names of packages by where they are declared: `main`, `dev`, `group NAME` or `extra NAME`. */
export type Dependencies = Map<string, string[]>;

const nameOf = (requirement: string): string =>
  (/^\s*([a-z][\w.-]*)/i.exec(requirement)?.[1] ?? "").toLowerCase().replace(/[_.]+/g, "-");
const quoted = (text: string): string[] => [...text.matchAll(/["']([^"'\n]+)["']/g)].map(([, each = ""]) => each);

/** `setup.py` is code, so only the lists that it spells out are read. */
function setupList(folder: Folder, keys: string): string[] {
  const literal = new RegExp(`(?:${keys})["']?\\s*[=:]\\s*[[({]([^]*?)[\\])}]\\s*[,)\\n]`, "gi");
  const section = new RegExp(`^(?:${keys})\\s*=(.*(?:\\n[ \\t].*)*)`, "gm");
  return [
    ...[...folder.text("setup.py").matchAll(literal)].flatMap(([, list = ""]) => quoted(list)),
    ...[...folder.text("setup.cfg").matchAll(section)].flatMap(([, list = ""]) => list.split("\n")),
  ];
}

function groupOf(groups: Table, name: string, seen: Set<string>): string[] {
  if (seen.has(name)) return [];
  seen.add(name);
  const included = [groups[name]].flat().flatMap((entry) => strings(valueAt(entry, "include-group")));
  return [...strings(groups[name]), ...included.flatMap((each) => groupOf(groups, each, seen))];
}

export async function readDependencies(folder: Folder): Promise<Dependencies> {
  const project = await folder.parse("pyproject.toml", "toml");
  const pipfile = await folder.parse("Pipfile", "toml");
  const keys = (data: unknown, path: string): string[] => Object.keys(tableAt(data, path));
  const values = (path: string): unknown[] => Object.values(tableAt(project, path));
  const lists = [
    ...folder.names.filter((name) => /requirements.*\.(txt|in)$/.test(name)),
    ...(folder.has("requirements") ? folder.find(/^requirements\/[^/]+\.(txt|in)$/) : []),
  ];
  const listed = (forDevelopment: boolean): string[] =>
    lists
      .filter((name) => /dev|test|lint|doc|ci\b|local/.test(name) === forDevelopment)
      .flatMap((name) => folder.text(name).split("\n"));

  const groups = tableAt(project, "dependency-groups");
  const places: Record<string, string[]> = {
    main: [
      ...strings(valueAt(project, "project.dependencies")),
      ...keys(project, "tool.poetry.dependencies"),
      ...keys(pipfile, "packages"),
      ...setupList(folder, "install_requires"),
      ...listed(false),
    ],
    dev: [
      ...strings(valueAt(project, "tool.uv.dev-dependencies")),
      ...keys(project, "tool.poetry.dev-dependencies"),
      ...values("tool.poetry.group").flatMap((group) => keys(group, "dependencies")),
      ...values("tool.pdm.dev-dependencies").flatMap(strings),
      ...keys(pipfile, "dev-packages"),
      ...setupList(folder, "tests_require|tests?|testing|dev"),
      ...listed(true),
    ],
  };
  for (const name of Object.keys(groups)) places[`group ${name}`] = groupOf(groups, name, new Set());
  for (const [name, list] of Object.entries(tableAt(project, "project.optional-dependencies"))) {
    places[`extra ${name}`] = strings(list);
  }
  return new Map(Object.entries(places).map(([place, requirements]) => [place, requirements.map(nameOf)]));
}

/** Where a tool is declared. One of its plugins, such as `pytest-cov`, brings it too. */
export function placesOf(dependencies: Dependencies, tool: string): string[] {
  const brings = (name: string): boolean => name === tool || name.startsWith(`${tool}-`);
  return [...dependencies].flatMap(([place, names]) => (names.some(brings) ? [place] : []));
}
