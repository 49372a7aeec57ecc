import { existsSync, readdirSync } from "node:fs";
import { dirname, join, normalize, relative } from "node:path";
import { shellWord } from "../../../core/words.ts";
import { placesOf, readDependencies } from "../../../detect/python/dependencies.ts";
import { settingsFile } from "../../../detect/python/tools.ts";
import type { Package } from "../../coverage/run/tool.ts";
import {
  environmentsNear,
  inEnvironment,
  installWith,
  interpreterAmong,
  managers,
} from "../../coverage/run/tools/python.ts";
import type { Proposal, Stack } from "../stack.ts";

const onWindows = process.platform === "win32";
const namesIn = (folder: string): string[] => (existsSync(folder) ? readdirSync(folder) : []);
const appended = (text: string | null, more: string): string =>
  `${text ?? ""}${text && !text.endsWith("\n") ? "\n" : ""}${more}\n`;

/** Looks at the environment's files, since its interpreter may be the repository's own program. */
function hasPackage(interpreter: string, name: string): boolean {
  const home = dirname(dirname(interpreter));
  const sites = [join(home, "Lib"), ...namesIn(join(home, "lib")).map((version) => join(home, "lib", version))];
  return sites.some((site) =>
    namesIn(join(site, "site-packages")).some((entry) => entry.startsWith(`${name.replaceAll("-", "_")}-`)),
  );
}

/** Settings under which tests can import the package's code without an install. */
async function pytestSettings({ folder }: Package): Promise<Proposal["edits"]> {
  if (await settingsFile(folder, "pytest")) return {};
  const source = folder.has("src") && !folder.open("src").has("__init__.py") ? "src" : ".";
  if (!(await folder.parse("pyproject.toml", "toml")))
    return { "pytest.ini": (text) => text ?? `[pytest]\npythonpath = ${source}\n` };
  return { "pyproject.toml": (text) => appended(text, `\n[tool.pytest.ini_options]\npythonpath = ["${source}"]`) };
}

/** pip keeps no list of its own, so the tools go into a requirements file. */
async function requirements({ folder }: Package, wanted: string[]): Promise<Proposal["edits"]> {
  const declared = await readDependencies(folder);
  const names = wanted.filter((name) => placesOf(declared, name).length === 0);
  const file = folder.names.find((name) => /^(requirements.(dev|test)s?|(dev|test).requirements)\.txt$/.test(name));
  return names.length > 0 ? { [file ?? "requirements-dev.txt"]: (text) => appended(text, names.join("\n")) } : {};
}

export const python: Stack = {
  languages: ["python"],
  source: /\.py$/,
  fits: ({ manager }) => manager === "pip" || manager in managers,
  async propose(each, env) {
    const { folder, directory } = each;
    const framework = each.framework ?? "pytest";
    const wanted = framework === "pytest" ? ["pytest", "pytest-cov"] : ["coverage"];
    const found = interpreterAmong([...environmentsNear(each), env.VIRTUAL_ENV]);
    const missing = wanted.filter((name) => !found || !hasPackage(found, name));
    const manager = managers[each.manager];
    const isOwn = !found || interpreterAmong(environmentsNear(each)) !== undefined;
    const path = found ? relative(directory, found) : join(".venv", inEnvironment);
    const own = onWindows ? `"${normalize(path)}"` : shellWord(path);
    const interpreter = manager ? `${each.manager} run python` : isOwn ? own : "python";
    const args = { pytest: "-m pytest", django: "manage.py test" }[framework] ?? "-m unittest discover";
    // Never into the system's Python: a package without an environment gets one.
    const create = found ? "" : `${onWindows ? "python" : "python3"} -m venv .venv && `;
    const project = !found && folder.has("requirements.txt") ? " -r requirements.txt" : "";
    const pip = `${create}${own} -m pip install ${missing.join(" ")}${project}`;
    const lacksProject =
      !manager && !found && !project && ((await readDependencies(folder)).get("main") ?? []).length > 0;
    return {
      framework,
      coverageTool: framework === "pytest" ? "pytest-cov" : "coverage.py",
      testCommand:
        framework === "unittest" && each.testCommand
          ? each.testCommand.replace(/^.*?python/, interpreter)
          : `${interpreter} ${args}`,
      install: missing.length === 0 ? null : manager ? await installWith(manager, each, missing) : pip,
      needsConfig: !manager && isOwn && each.framework === null,
      ignore: [".venv/", "__pycache__/", ...(framework === "pytest" ? [".pytest_cache/"] : []), ".coverage"],
      layout: "Tests go in `tests/`, in files named `test_*.py`.",
      edits: {
        ...(framework === "pytest" && (await pytestSettings(each))),
        ...(!manager && (await requirements(each, wanted))),
      },
      notes: lacksProject ? [`The new .venv also needs the package's dependencies: ${own} -m pip install -e .`] : [],
    };
  },
};
