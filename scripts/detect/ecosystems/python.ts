import { shellWord } from "../../core/words.ts";
import { strings, tableAt } from "../data.ts";
import { type Ecosystem, eachRole, type Role } from "../ecosystem.ts";
import { placesOf, readDependencies } from "../python/dependencies.ts";
import { launcher, managerOf, scriptOf } from "../python/managers.ts";
import { isConfigured, suiteOf } from "../python/tools.ts";

const frameworks = ["django", "fastapi", "flask"];

/** For each job, the first tool that is declared or configured. */
const tools: [Role, tool: string, command: string][] = [
  ["lint", "ruff", "ruff check ."],
  ["lint", "flake8", "flake8"],
  ["typecheck", "mypy", "mypy ."],
  ["typecheck", "pyright", "pyright"],
  ["format", "black", "black ."],
  ["format", "ruff", "ruff format ."],
];

export const python: Ecosystem = {
  languages: ["python"],
  manifests: ["pyproject.toml", "setup.py", "setup.cfg", "requirements.txt", "Pipfile", "manage.py", "tox.ini"],

  async workspace(folder) {
    const { members, exclude } = tableAt(await folder.parse("pyproject.toml", "toml"), "tool.uv.workspace");
    return members ? [...strings(members), ...strings(exclude).map((glob) => `!${glob}`)] : null;
  },

  // A module may be named `setup.py` or `manage.py`, and a script may have its requirements beside it.
  standsAlone: async (folder) =>
    folder.has("pyproject.toml", "Pipfile") ||
    /\b(setuptools|distutils)\b/.test(folder.text("setup.py")) ||
    folder.text("manage.py").includes("DJANGO_SETTINGS_MODULE") ||
    (folder.has("requirements.txt") && folder.has("tests", "app", "src", "app.py", "main.py")),

  async describe(folder, { workspace, members }) {
    const project = await folder.parse("pyproject.toml", "toml");
    const manager = await managerOf(workspace ?? folder);
    const dependencies = await readDependencies(folder);
    const isDeclared = (tool: string): boolean => placesOf(dependencies, tool).length > 0;
    const uses = async (tool: string): Promise<boolean> => isDeclared(tool) || isConfigured(folder, tool);
    const run = async (tool: string, line: string): Promise<string> =>
      (await launcher(folder, manager, placesOf(dependencies, tool))) + line;

    const isDjango = /django/i.test(folder.text("manage.py"));
    const named = (await uses("pytest")) ? "pytest" : isDjango ? "django" : null;
    // The test files below a workspace's root are its packages'.
    const suite = named || members.length > 0 ? null : suiteOf(folder);
    const testFramework = named ?? suite?.framework ?? null;
    const testLines = {
      pytest: manager === "pip" ? "python -m pytest" : "pytest",
      django: "python manage.py test",
      unittest: `python -m unittest discover${suite?.start ? ` -s ${shellWord(suite.start)}` : ""}`,
    };

    const found = eachRole(() => null);
    // Where the project's own environment lacks the runner, these make one that has it.
    if (!isDeclared("pytest") && (await isConfigured(folder, "tox"))) {
      found.test = isDeclared("tox") ? await run("tox", "tox") : "tox";
    } else if (manager === "hatch" && testFramework === "pytest") found.test = "hatch test";
    else if (testFramework) found.test = await run(testFramework, testLines[testFramework]);
    for (const [role, tool, line] of tools) if (await uses(tool)) found[role] ??= await run(tool, line);
    // A path on the command line would override the files that mypy's settings name.
    if (tableAt(project, "tool.mypy").files) found.typecheck = await run("mypy", "mypy");
    if (project?.["build-system"] && !["pip", "pipenv"].includes(manager)) found.build = `${manager} build`;
    if (isDjango) found.dev = await run("django", "python manage.py runserver");
    for (const role of ["test", "lint", "typecheck", "format", "dev"] as const) {
      found[role] = (await scriptOf(folder, manager, role)) ?? found[role];
    }

    const isUnreadable = folder.has("pyproject.toml") && !project;
    return {
      packageManager: isUnreadable && manager === "pip" ? null : manager,
      testFramework,
      frameworks: frameworks.filter((id) => dependencies.get("main")?.includes(id) || (id === "django" && isDjango)),
      commands: isUnreadable && manager === "pip" ? {} : found,
    };
  },
};
