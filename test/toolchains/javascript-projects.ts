import { mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect } from "vitest";
import { exampleIn } from "../support/references.ts";
import { type Files, makeFolder, snapshot, write } from "../support/repository.ts";
import { makeProject, result } from "../testing/project.ts";

/** Writes a test file and gives its verdicts, by name. */
export async function judge(root: string, file: string, target: string, text: string) {
  write(root, { [file]: text });
  const { tests } = await result(root, "gate", file, "--target", target, "--budget", "170");
  return Object.fromEntries(tests.map(({ name, verdict }) => [name, verdict]));
}

/** Every test of a guide's example must earn its place. */
export async function checkGuide(guide: string, manifest: object, packages?: string) {
  const files = Object.entries(exampleIn(guide));
  const [file, text] = files.pop() ?? [];
  const root = makeProject(Object.fromEntries(files), manifest, packages);
  expect(new Set(Object.values(await judge(root, file, files[0][0], text)))).toEqual(new Set(["keep"]));
}

/** A workspace in which `packages/app` has `files`, and has `packages/money` installed as a link. */
export function makeWorkspace(files: Files, packages: string) {
  const root = makeProject(
    {
      "packages/money/package.json": JSON.stringify({ name: "money", main: "index.js" }),
      "packages/money/index.js": "exports.cents = (euros) => euros * 100;\n",
      ...Object.fromEntries(Object.entries(files).map(([path, text]) => [`packages/app/${path}`, text])),
    },
    { workspaces: ["packages/*"] },
    packages,
  );
  const link = join(root, "packages/app/node_modules/money");
  mkdirSync(dirname(link));
  symlinkSync("../../money", link);
  return root;
}

/** A fault empties the name of a folder that the test removes, outside the repository. */
export async function checkCleanUp(runner: string, packages: string) {
  const outside = makeFolder({ "keep.txt": "mine" });
  const test = `const fs = require("fs");
const path = require("path").join(${JSON.stringify(outside)}, require("../a.js").folder);
afterEach(() => fs.rmSync(path, { recursive: true, force: true }));
it("makes a folder", () => { fs.mkdirSync(path); });`;
  const files = { "a.js": `exports.folder = "out";\n`, "test/a.test.js": test };
  const root = makeProject(files, { type: "commonjs", scripts: { test: runner } }, packages);
  const before = snapshot(outside);
  expect((await result(root, "mutate", "a.js")).survivors).toEqual([]);
  expect(snapshot(outside)).toEqual(before);
}
