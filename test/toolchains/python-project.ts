import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { type Files, makeRepository } from "../support/repository.ts";
import { virtualEnvironment } from "./packages.ts";

export const pytest = "pytest==9.2.0";

/** A committed project whose `.venv` has these packages. */
export function makePythonProject(files: Files, packages = [pytest]) {
  const root = makeRepository({
    ".gitignore": ".venv\n__pycache__\n.pytest_cache\n",
    "pyproject.toml": '[tool.pytest.ini_options]\npythonpath = ["src"]\n',
    ...files,
  });
  symlinkSync(virtualEnvironment(...packages), join(root, ".venv"));
  return root;
}
