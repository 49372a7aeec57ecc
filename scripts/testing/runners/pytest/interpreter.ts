import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import spawn from "cross-spawn";
import type { Environment } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { shellWord } from "../../../core/words.ts";
import { foldersAbove } from "../package-scripts.ts";
import type { TestFileFacts } from "../runner.ts";

const inEnvironment = process.platform === "win32" ? "Scripts/python.exe" : "bin/python";

/** By lockfile. `locate` prints an environment that is kept outside the project, and creates none. */
const managers: [lockfile: string, install: string, locate?: string[]][] = [
  ["uv.lock", "`uv sync`, or `uv add --dev pytest` if the project does not list it"],
  ["poetry.lock", "`poetry install`, or `poetry add --group dev pytest`", ["poetry", "env", "info", "--path"]],
  ["pdm.lock", "`pdm install`, or `pdm add --dev pytest`"],
  ["Pipfile.lock", "`pipenv install --dev pytest`", ["pipenv", "--venv"]],
];

/** It leaves the current folder off the path, so that none of the repository's code runs. */
const whereIsPytest =
  "import sys; sys.path[:] = filter(None, sys.path); import importlib.util as u; u.find_spec('pytest') and print(sys.executable)";

const answers = new Map<string, string>();

/** What a program printed, or nothing when it is missing or fails. Only answers are kept, so an install is noticed. */
function ask([command = "", ...args]: string[], cwd: string, env: Environment): string {
  const question = JSON.stringify([command, args, cwd, env.PATH]);
  if (answers.get(question)) return answers.get(question) as string;
  const { status, stdout } = spawn.sync(command, args, { cwd, env, encoding: "utf8", timeout: 30_000 });
  answers.set(question, status === 0 ? stdout.trim() : "");
  return answers.get(question) as string;
}

/** Saves starting Python in the usual case. */
function holdsPytest(environment: string): boolean {
  const lib = join(environment, "lib");
  return existsSync(lib) && readdirSync(lib).some((name) => existsSync(join(lib, name, "site-packages", "pytest")));
}

/** The project's own environment, else the active one, else the Python on the PATH. Throws when it has no pytest. */
export function findInterpreter({ root, path }: TestFileFacts, cwd: string, env: Environment): string {
  const folders = foldersAbove(path).map((folder) => join(root, folder));
  const [, install, locate] = managers.find(([lock]) => folders.some((each) => existsSync(join(each, lock)))) ?? [];
  const among = (places: (string | undefined)[]): string | undefined =>
    places.find((place) => place && existsSync(join(place, inEnvironment)));
  const names = [env.UV_PROJECT_ENVIRONMENT ?? [], ".venv", "venv", "env"].flat();
  const environment =
    among(folders.flatMap((folder) => names.map((name) => resolve(folder, name)))) ??
    among([locate && ask(locate, cwd, env), env.VIRTUAL_ENV]);
  const own = environment && join(environment, inEnvironment);
  if (own && holdsPytest(environment)) return own;
  for (const python of own ? [own] : ["python", "python3"]) {
    const found = ask([python, "-B", "-c", whereIsPytest], cwd, env);
    if (found) return found;
  }
  throw new Problem(
    `${path} needs pytest, which is not installed ${environment ? `in ${environment}` : "for the Python on the PATH"}.`,
    `Install it with ${install ?? `\`${shellWord(own ?? "python3")} -m pip install pytest\``}, then run the command again. It runs unittest cases too.`,
  );
}

const whereArePackages = "import site; print(*site.getsitepackages(), site.getusersitepackages(), sep='\\n')";

/** The folders that an interpreter's packages are in, each with its time, which an install changes. */
export function stampOf(python: string, cwd: string, env: Environment): string {
  const folders = ask([python, "-B", "-c", whereArePackages], cwd, env).split(/\r?\n/);
  return folders.map((folder) => `${folder} ${statSync(folder, { throwIfNoEntry: false })?.mtimeMs}`).join("\n");
}
