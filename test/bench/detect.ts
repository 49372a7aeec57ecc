import { builtHelper } from "../support/helper.ts";
import { type Files, makeRepository } from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";

const listing = 'require("node:child_process").execFileSync("git", ["ls-files", "-z"], { maxBuffer: 2 ** 30 })';
const workflow = `on: [push]
jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - run: pnpm install
      - run: |
          pnpm lint
          pnpm test
`;

/** A pnpm workspace with CI and a Makefile, and twenty files in each folder of source. */
export function detectAmong(size: number, packages: number): Measure {
  const scripts = { test: "vitest run", lint: "eslint .", build: "tsc" };
  const files: Files = {
    "package.json": JSON.stringify({ scripts: { test: "pnpm -r test", lint: "pnpm -r lint" } }),
    "pnpm-workspace.yaml": "packages:\n  - packages/*\n",
    Makefile: "build:\n\tpnpm -r build\n",
    ".github/workflows/ci.yml": workflow,
  };
  for (let at = 0; at < packages; at++) {
    files[`packages/part${at}/package.json`] = JSON.stringify({ name: `part${at}`, scripts });
  }
  for (let at = Object.keys(files).length; at < size; at++) {
    const folder = Math.floor(at / 20);
    files[`packages/part${folder % packages}/src/feature${folder}/module${at}.ts`] = "";
  }
  const root = makeRepository(files);
  return {
    name: `detect at ${size.toLocaleString("en")} files against Node and git ls-files`,
    target: 2.5,
    samples: 41,
    subject: () => node(root, builtHelper("repo"), "detect", "--json"),
    baseline: () => node(root, "-e", listing),
  };
}
