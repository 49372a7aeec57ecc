import { expect, test } from "vitest";
import { packageScripts, runnerTargets } from "../../scripts/detect/targets.ts";
import { type Files, makeFolder } from "../support/repository.ts";
import { detectIn, scripted } from "./detecting.ts";

const workflow = ".github/workflows/ci.yml";
const ci = (...lines: string[]) => ({
  [workflow]: `jobs:\n  a:\n    steps:\n${lines.map((line) => `      - run: ${line}\n`).join("")}`,
});
const go = { "go.mod": "module a" };
const poetry = { "pyproject.toml": '[tool.poetry.dev-dependencies]\npytest = "8"' };
const jest = { devDependencies: { jest: "1" } };

test.each<[string, string, Files]>([
  ["make test", "Makefile", { ...go, Makefile: "test:\n\tgo test ./...\n" }],
  ["make test", "Makefile", { Makefile: "test:\n\t./check\n" }],
  ["just test", "justfile", { ...go, justfile: "test *flags:\n  go test {{flags}} ./...\n" }],
  ["task test", "Taskfile.yml", { ...go, "Taskfile.yml": "tasks:\n  test:\n    cmds:\n      - go test ./...\n" }],
  ["go test ./...", "go.mod", { ...go, justfile: "test name:\n  go test -run {{name}}\n" }],
  ["go test ./...", "go.mod", { ...go, Makefile: "test:\n\tdocker compose run app go test\n" }],
  ["poetry run pytest", "pyproject.toml", { ...poetry, Makefile: "test:\n\tpytest\n" }],
  ["go test -race ./...", workflow, { ...go, ...ci("go test -race ./...") }],
  [
    "go test -race ./...",
    ".gitlab-ci.yml",
    { ...go, ".gitlab-ci.yml": "a: &a\n  script: [go test -race ./...]\nb: *a" },
  ],
  ["make check", workflow, { ...go, Makefile: "check:\n\tgo test ./...\n", ...ci("make check") }],
  ["npm run verify", workflow, { ...scripted({ verify: "jest" }, jest), ...ci("npm run verify") }],
  [
    "yarn test",
    "package.json",
    { ...scripted({ test: "jest" }), "yarn.lock": "", "pnpm-lock.yaml": "", ...ci("yarn install") },
  ],
  ["npm test", "package.json", { ...scripted({ test: "jest", "ci:all": "jest --ci" }), ...ci("npm run ci:all") }],
  [
    "go test ./...",
    "go.mod",
    { ...go, ...ci("go test $FLAGS ./...", "go test -run One ./...", "cd a && go test -v ./...") },
  ],
  ["mvn test", "pom.xml", { "pom.xml": "<project/>", ...ci("mvn verify -DskipTests", "mvn deploy") }],
  ["gradle check", workflow, { "pom.xml": "<project/>", "build.gradle": "", ...ci("gradle check") }],
  ["poetry run pytest", "pyproject.toml", { ...poetry, ...ci("pytest") }],
  ["mix test", "mix.exs", { "mix.exs": "", "lib/a.ex": "", ...scripted({ unit2: "jest" }), ...ci("npm run unit2") }],
])("`%s` comes from %s (%#)", async (command, source, files) => {
  const { commands, sources } = await detectIn(files);
  expect([commands.test, sources["commands.test"]]).toEqual([command, source]);
});

test.each<[string | null, Files]>([
  ["go test ./...", { ...go, Makefile: "test: ship\n\tgo test ./...\nship:\n\t@kubectl apply -f a.yaml\n" }],
  ["go test ./...", { ...go, Makefile: "RUN = watchexec\ntest:\n\t$(MAKE) loop\nloop:\n\t$(RUN) go test\n" }],
  ["go test ./...", { ...go, justfile: "test:\n  ./scripts/a.sh\n", "scripts/a.sh": "go test\ngit push origin" }],
  ["go test ./...", { ...go, "Taskfile.yml": "tasks:\n  test:\n    watch: true\n    cmd: go test\n" }],
  ["make test", { ...go, Makefile: "test:\n\t# git push\n\t@echo then deploy it\n\tgo test\n" }],
  ["npx jest", scripted({ test: "jest && npm run ship", ship: "firebase deploy" })],
  ["npx jest", scripted({ test: "jest", posttest: "npm publish" })],
  ["npm test", scripted({ test: "prisma migrate deploy && jest && npm publish --dry-run" })],
  [null, { ...scripted({ test: "bash run.sh" }), "run.sh": "jest --watch" }],
  [null, { ...scripted({ test: "make unit" }), Makefile: "unit:\n\tvitest\n" }],
  ["npm test", scripted({ test: "pnpm --filter a --silent test && npm run test --quiet" })],
  [null, { "composer.json": JSON.stringify({ scripts: { test: "@loop", loop: "phpunit-watcher watch" } }) }],
  ["deno test", { "deno.json": JSON.stringify({ tasks: { test: "deno test --watch" } }) }],
  [null, { "mix.exs": 'test: ["test", "hex.publish"]' }],
])("a test command never watches or deploys: %s (%#)", async (command, files) => {
  expect((await detectIn(files)).commands.test).toBe(command);
});

test.each<[Parameters<typeof runnerTargets>[2], string, string, string[], boolean]>([
  [
    "make",
    "Makefile",
    "A := x:y\nB = c\n.PHONY: a\na b: $(B) # d: e\n\tf: g\n$(B):\ndefine H\ni:\nendef\n",
    ["a", "b", "c"],
    true,
  ],
  ["make", "Makefile", "include more.mk\na:\n", ["a"], false],
  ["make", "Makefile", "a:\ntest-%:\n\techo\n", ["a"], false],
  ["just", "justfile", 'x := "a:b"\nalias t := a\n[private]\n@a b="c:d": e\n  f:\n', ["t", "a"], true],
  ["just", "justfile", "import 'more.just'\na:\n", ["a"], false],
  ["task", "Taskfile.yml", "tasks:\n  a:\n    aliases: [b]\n", ["a", "b"], true],
  ["task", "Taskfile.yml", "includes:\n  more: ./more\n", [], false],
])("%s lists the targets of %s %j", async (runner, file, text, names, complete) => {
  const root = makeFolder({ [`a/${file}`]: text });
  expect(await runnerTargets(root, "a", runner)).toEqual({ file: `a/${file}`, names, complete });
  expect(await runnerTargets(root, ".", runner)).toBeNull();
});

test("a malformed package.json may have any script", async () => {
  const root = makeFolder({ ...scripted({ a: "true" }), "b/package.json": "{" });
  expect(await packageScripts(root, ".")).toEqual({ file: "package.json", names: ["a"], complete: true });
  expect(await packageScripts(root, "b")).toMatchObject({ complete: false });
});
