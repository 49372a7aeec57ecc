import { existsSync } from "node:fs";
import { delimiter, join, posix } from "node:path";
import { python } from "../../languages/python/python.ts";
import { settingsFor } from "../../languages/python/settings.ts";
import { foldersAbove } from "../package-scripts.ts";
import type { Runner, TestFileFacts } from "../runner.ts";
import { findInterpreter, stampOf } from "./interpreter.ts";

const configuredFolder = ({ root, path }: TestFileFacts): string | undefined => settingsFor(root, path)?.folder;

const projectsAbove = ({ root, path }: TestFileFacts): string[] =>
  foldersAbove(path).filter(
    (folder) =>
      folder === "." ||
      ["pyproject.toml", "setup.py", "setup.cfg"].some((name) => existsSync(join(root, folder, name))),
  );

/** Where the user would start pytest for this file. */
const startingFolder = (file: TestFileFacts): string => configuredFolder(file) ?? projectsAbove(file)[0] ?? ".";

/** Where the file's own project keeps its modules, for one that is not installed. */
const sourceFolders = (file: TestFileFacts): string[] =>
  projectsAbove(file)
    .flatMap((folder) => [posix.join(folder, "src"), folder])
    .filter((folder) => existsSync(join(file.root, folder)));

export const pytest: Runner = {
  id: "pytest",
  module: "pytest",
  owns: python.owns,
  isDefault: true,
  traces: true,
  reusesProcess: true,
  rereads: true,
  /** It runs any test but Django's, which need their own runner unless pytest was set up for them. */
  isSetUpFor: (file) =>
    !file.specifiers.some((module) => /^(django|rest_framework)\.test$/.test(module)) ||
    configuredFolder(file) !== undefined ||
    foldersAbove(file.path).some((folder) => existsSync(join(file.root, folder, "conftest.py"))),
  launch(file, runtime, env) {
    const folder = startingFolder(file);
    return {
      folder,
      command: findInterpreter(file, join(file.root, folder), env),
      args: [join(runtime, "pytest_driver.py"), ...sourceFolders(file)],
      env: { PYTHONDONTWRITEBYTECODE: "1" },
    };
  },
  installed(file, env) {
    const cwd = join(file.root, startingFolder(file));
    return `${env.PYTHONPATH} ${stampOf(findInterpreter(file, cwd, env), cwd, env)}`;
  },
  suite(file, _testFiles, env) {
    const folder = startingFolder(file);
    const path = [env.PYTHONPATH ?? [], sourceFolders(file).map((each) => join(file.root, each))].flat();
    return {
      folder,
      command: findInterpreter(file, join(file.root, folder), env),
      args: ["-m", "pytest", "-q"],
      env: { PYTHONDONTWRITEBYTECODE: "1", PYTHONPATH: path.join(delimiter) },
    };
  },
};
