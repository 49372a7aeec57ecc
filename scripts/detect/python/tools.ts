import { isAside } from "../aside.ts";
import { valueAt } from "../data.ts";
import type { Folder } from "../folder.ts";

/** Whether a tool has settings here: in a file of its own, or in a section of a shared one. */
export async function isConfigured(folder: Folder, tool: string): Promise<boolean> {
  const section = new RegExp(`^\\[(tool:)?${tool}[\\]:]`, "m");
  return (
    folder.has(`${tool}.ini`, `.${tool}.ini`, `${tool}.toml`, `.${tool}.toml`, `.${tool}`, `${tool}config.json`) ||
    valueAt(await folder.parse("pyproject.toml", "toml"), `tool.${tool}`) !== undefined ||
    ["setup.cfg", "tox.ini"].some((name) => folder.has(name) && section.test(folder.text(name)))
  );
}

export interface Suite {
  framework: "pytest" | "unittest";
  /** The folder that unittest must start in, or null when it finds the tests from here. */
  start: string | null;
}

/** What the test files themselves show, where no manifest names a framework. */
export function suiteOf(folder: Folder): Suite | null {
  const files = folder.find(/(^|\/)(test[^/]*|[^/]*_test|conftest)\.py$/).filter((path) => !isAside(path));
  const sample = files.slice(0, 20).map((path) => ({ path, text: folder.text(path) }));
  // unittest runs no test that is a plain function.
  if (sample.some(({ text }) => /^(import pytest|from pytest|(async )?def test_)/m.test(text))) {
    return { framework: "pytest", start: null };
  }
  const first = sample.find(({ text }) => /^(import|from) unittest/m.test(text))?.path;
  if (!first) return null;
  const start = first.replace(/\/?[^/]+$/, "");
  const isPackage = folder.find(/__init__\.py$/).includes(`${first.split("/")[0]}/__init__.py`);
  return { framework: "unittest", start: start === "" || isPackage ? null : start };
}
