import { expect, test } from "vitest";
import { exampleIn } from "../support/references.ts";
import { write } from "../support/repository.ts";
import { result } from "../testing/project.ts";
import { makePythonProject, pytest } from "./python-project.ts";

test.each([
  ["fastapi", ["fastapi==0.168.3", "httpx==0.29.0"]],
  ["sqlalchemy-async", ["pytest-asyncio==1.5.0", "SQLAlchemy==2.1.10", "greenlet==3.5.6", "aiosqlite==0.22.1"]],
  ["pytest-qt", ["pytest-qt==4.5.0", "PySide6-Essentials==6.12.1"]],
])("the gate keeps every test of the %s guide", async (guide, packages) => {
  const example = exampleIn(guide);
  const [target, file] = Object.keys(example);
  const root = makePythonProject({}, [pytest, ...packages]);
  write(root, example);
  const { tests } = await result(root, "gate", file, "--target", target);
  expect(tests.map(({ verdict }) => verdict)).toEqual(example[file].match(/def test_/g)?.map(() => "keep"));
});
