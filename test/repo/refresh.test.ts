import { rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { configPath } from "../../scripts/core/config.ts";
import { savedAs } from "../support/encodings.ts";
import { commitAll, git, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { checksIn, installScript } from "./checks.ts";
import { edit, freshClone, gw, init, manifest, project, result } from "./setup.ts";

test("follows the repository in three lists, and --check sees the drift", async () => {
  const scripts = { test: "jest", lint: "eslint .", dev: "vite" };
  const origin = makeRepository({ "package.json": manifest(scripts) });
  await init(origin, "--plan", "design");
  edit(origin, configPath, "npm run dev", "./up");
  await init(origin);
  const root = freshClone(origin);
  expect((await gw(root, "refresh", "--check")).code).toBe(0);
  expect((await result(root, "refresh")).unchanged.map(({ name }) => name)).toEqual([
    "commands.test",
    "commands.lint",
    "block",
  ]);

  write(root, { "package.json": manifest({ test: "jest", dev: "vite", build: "vite build" }), "pnpm-lock.yaml": "" });
  const before = snapshot(root);
  const { code, json } = await gw(root, "refresh", "--check", "--json");
  expect([code, snapshot(root)]).toEqual([1, before]);
  expect(json()).toMatchObject({
    kept: [{ name: "commands.dev", yours: ["dev: ./up"] }, { name: "preferences.plan" }],
    proposed: [
      { name: "commands.test", action: "change", was: "npm test", value: "pnpm test" },
      { name: "commands.lint", action: "drop" },
      { name: "commands.build", action: "add" },
      { name: "block", action: "change" },
    ],
  });
  expect((await gw(root, "refresh")).code).toBe(0);

  await result(root, "refresh", "--apply");
  expect(read(root, "CLAUDE.md")).toMatch(/`pnpm test`\n- Build: .*\n.*`\.\/up`/);
  expect((await result(root, "refresh")).changes).toEqual([]);
  await gw(root, "undo");
  expect(snapshot(root)).toEqual(before);
});

test("follows the per-file checks of tools that come and go, but not a missing install", async () => {
  const using = (name: string) => ({
    "package.json": manifest({ test: "jest" }, { devDependencies: { [name]: "1" } }),
  });
  const root = makeRepository({ ...using("prettier"), ".gitignore": "node_modules\n", "a.js": "" });
  for (const name of ["prettier", "oxlint"]) installScript(root, `node_modules/.bin/${name}`);
  await init(root);
  expect((await gw(root, "refresh", "--check")).code).toBe(0);
  await result(root, "checks", "--apply");
  edit(root, configPath, "\nchecks:\n", "\nchecks:\n  mine: { extensions: [.py], run: [black, $FILE] }\n");
  expect((await gw(freshClone(root), "refresh", "--check")).code).toBe(0);

  write(root, using("oxlint"));
  expect(await result(root, "refresh", "--apply")).toMatchObject({
    kept: [{ name: "checks.mine" }],
    proposed: [
      { name: "checks.prettier", action: "drop" },
      { name: "checks.oxlint", action: "add" },
    ],
  });
  expect(Object.keys(checksIn(root))).toEqual(["mine", "oxlint"]);
  for (const command of ["refresh", "checks"]) expect((await result(root, command)).changes).toEqual([]);
});

test("checks the user's commands and edited block, but not what it will rewrite anyway", async () => {
  const root = makeRepository(project);
  await init(root);
  write(root, { "package.json": manifest({ test: "jest" }) });
  expect((await result(root, "refresh")).stale).toEqual([]);
  edit(root, configPath, "npm test", "npm run unit");
  edit(root, "CLAUDE.md", "- Lint", "- Style");
  const { code, stdout } = await gw(root, "refresh", "--apply", "--check");
  expect(code).toBe(1);
  expect(stdout).toContain("config.yaml:6: script unit is not in package.json\n  CLAUDE.md:8: script lint");
});

describe("the user's guidance", () => {
  let root: string;
  beforeAll(() => {
    root = makeRepository({
      ...project,
      Makefile: "all:\n",
      justfile: "ship:\n",
      ".gitignore": "src/built/\n",
      "web/package.json": manifest({ serve: "vite" }),
      "src/cart/total.ts": "",
      ...Object.fromEntries(["lib/old.ts", "NOTES.md", "src/made.json", "src/gone.ts"].map((path) => [path, ""])),
    });
    git(root, "rm", "-q", "lib/old.ts", "NOTES.md", "src/made.json");
    commitAll(root);
    rmSync(join(root, "src/gone.ts"));
  });
  async function staleIn(text: string) {
    write(root, { "AGENTS.md": savedAs["UTF-8 with a mark"](`# Guide\n\n${text}\n`.replaceAll("\n", "\r\n")) });
    return (await result(root, "refresh")).stale.map(({ line, name }) => `${line} ${name}`);
  }

  test.each([
    ["Run `npm run e2e` first,\nthen `make all docs`.", ["3 e2e", "4 docs"]],
    ["```sh\nnpm test\n$ CI=1 pnpm test:unit  # quick\njust release v1\n```", ["5 test:unit", "6 release"]],
    ["`pnpm run check-types`, `yarn run eslint`, `pnpm validate`", ["3 check-types", "3 validate"]],
    ["`cd web && npm run lint`", ["3 lint"]],
    ["| Job | Command |\n|---|---|\n| No cache | `npm test` |\n| Docs | `npm run docs` |", ["6 docs"]],
    ["See `lib/`, `NOTES.md` and `src/cart/tax.ts:12`.", ["3 lib/", "3 NOTES.md", "3 src/cart/tax.ts"]],
    ["Never edit `lib/old.ts`. Totals are in src/gone.ts.", ["3 lib/old.ts", "3 src/gone.ts"]],
    ["Read [the notes](docs/notes.md#top) and\n@docs/more.md", ["3 docs/notes.md", "4 docs/more.md"]],
    ["Run `bash src/seed.sh out/data.json`.", ["3 src/seed.sh"]],
    ["Never commit without running `npm run check`.", ["3 check"]],
    ["Add new routes in `src/routes/`, then run `npm run codegen`.", ["3 codegen"]],
  ])("is stale in %j", async (text, expected) => {
    expect(await staleIn(text)).toEqual(expected);
  });

  test.each([
    "Please make sure to npm run whatever, and/or use CI/CD with Node.js. We just test things.",
    "```\nmake sure it works\njust a note\n```\n\n```js\nmake thing\n```",
    "`npm run <script>`, `npm run test:*`, `make TARGET`, `npm run foo`, `npm run x --if-present`",
    "`npm install`, `pnpm eslint .`, `yarn add a`, `bun test`, `npm run serve`, `cd elsewhere && make docs`",
    "`cart/total.ts`, `total.ts`, `src/cart/total`, `./total.js`, `src/cart/`, `src/**/*.ts`, `src/<name>.ts`",
    "`application/json`, `origin/main`, `/api/users`, `@scope/pkg`, `lodash/fp.js`, `~/.config/a.yml`, `../other/a.ts`",
    "[site](https://example.com/a.md), [top](#top), `github.com/a/b.go`, `process.env`, `src/built/index.js`",
    "`lib/old.ts` was removed. There is no `npm run e2e`. ~~`make docs`~~",
    "Create `src/cart/tax.ts` for that. Tests sit beside the code, e.g. `src/cart/total.test.ts`.",
    "`src/made.json` is generated. Don't run `npm run deploy`.",
    "The billing repo explains it in `src/tax.md`.",
    "<!-- `npm run e2e` -->",
  ])("raises no alarm in %j", async (text) => {
    expect(await staleIn(text)).toEqual([]);
  });

  test("is read in packages and rules, but not in fixtures or the docs", async () => {
    const paths = [".claude/rules/a.md", "web/CLAUDE.md", "fixtures/a/CLAUDE.md", "docs/agents.md"];
    const other = makeRepository({ ...project, ...Object.fromEntries(paths.map((path) => [path, "`npm run e2e`"])) });
    expect((await result(other, "refresh")).stale.map(({ path }) => path)).toEqual(paths.slice(0, 2));
  });
});
