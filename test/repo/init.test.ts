import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { configPath, configuredCommands, readConfig } from "../../scripts/core/config.ts";
import { plugin } from "../../scripts/repo/commands.ts";
import { call } from "../support/helper.ts";
import {
  commitAll,
  type Files,
  git,
  makeFolder,
  makeRepository,
  read,
  snapshot,
  write,
} from "../support/repository.ts";

const project = { "package.json": JSON.stringify({ scripts: { test: "jest", lint: "eslint ." } }) };
const init = (root: string, ...flags: string[]) => call(plugin, root, ["init", "--quick", ...flags]);
const apply = async (root: string, ...flags: string[]) => (await init(root, "--apply", "--json", ...flags)).json();
const commandsIn = (root: string) => configuredCommands(readConfig(root));
const edit = (root: string, path: string, from: string | RegExp, to: string) =>
  write(root, { [path]: read(root, path).replace(from, to) });

async function initialised() {
  const root = makeFolder(project);
  await apply(root);
  return root;
}

test("previews, applies once, and undoes", async () => {
  const root = makeRepository(project);
  const before = snapshot(root);
  expect((await init(root)).stdout).toContain("+- Test: `npm test`");
  expect(snapshot(root)).toEqual(before);

  await apply(root);
  expect(commandsIn(root)).toEqual({ test: "npm test", lint: "npm run lint" });
  expect(read(root, "CLAUDE.md")).toContain("- Lint: `npm run lint`");
  expect(git(root, "check-ignore", ".groundwork/local.yaml", configPath)).toBe(".groundwork/local.yaml");
  expect(await apply(root)).toMatchObject({ changes: [], kept: [] });

  await call(plugin, root, ["undo"]);
  expect(snapshot(root)).toEqual(before);
});

test("an empty folder gets a config, and is told where commands go", async () => {
  const root = makeFolder();
  expect((await call(plugin, root, ["init", "--apply"])).stdout).toContain("No commands were found");
  write(root, project);
  await apply(root);
  expect(read(root, "CLAUDE.md")).toContain("`npm test`");
});

test("generated values follow the repository, but not a broken manifest", async () => {
  const root = await initialised();
  write(root, { "package.json": "{" });
  expect(await apply(root)).toMatchObject({ changes: [], warnings: [expect.stringContaining("package.json:1")] });
  write(root, { "package.json": '{"scripts":{"test":"jest"}}', "yarn.lock": "" });
  await apply(root);
  expect(commandsIn(root)).toEqual({ test: "yarn test" });
  expect(read(root, "CLAUDE.md")).not.toContain("npm");
});

describe("the user's text", () => {
  test("wins on a fresh clone with CRLF, until it is replaced by name", async () => {
    const origin = makeRepository(project);
    await apply(origin);
    edit(origin, configPath, "npm test", "make test");
    edit(origin, "CLAUDE.md", "- Lint", "- Start the database first.\n- Lint");
    commitAll(origin);
    const root = makeFolder({});
    git(root, "clone", "-q", "-c", "core.autocrlf=true", origin, ".");
    write(root, { "yarn.lock": "" });
    const guide = read(root, "CLAUDE.md");

    const { stdout } = await init(root, "--apply");
    expect(stdout).toMatch(/yours: +test: make test\n +generated: test: yarn test/);
    expect(stdout).toMatch(/yours: +- Start the database first\./);
    expect(commandsIn(root)).toEqual({ test: "make test", lint: "yarn run lint" });
    expect(read(root, "CLAUDE.md")).toBe(guide);

    expect((await apply(root, "--replace", "block")).kept).toMatchObject([{ name: "commands.test" }]);
    expect(read(root, "CLAUDE.md")).toContain("- Test: `make test`\r\n- Lint: `yarn run lint`\r\n");
    expect((await apply(root, "--replace", "commands.test")).kept).toEqual([]);
    expect(read(root, "CLAUDE.md")).toContain("`yarn test`");
  });

  test.each(["", "  lint: null\n"])("may take a command away, as %j", async (line) => {
    const root = await initialised();
    edit(root, configPath, / {2}lint: .*\n/, line);
    const config = read(root, configPath);
    expect((await apply(root)).kept).toMatchObject([{ name: "commands.lint" }]);
    expect(read(root, configPath)).toBe(config);
    expect(read(root, "CLAUDE.md")).not.toContain("Lint");
  });

  test("keeps its comments, indentation and order in the config, and local.yaml stays out", async () => {
    const mine = "# Ours\ncommands:\n    dev:  'up'   # slow\n";
    const local = "commands: {test: personal}";
    const root = makeFolder({ ...project, [configPath]: `${mine}x: [1,2]\n`, ".groundwork/local.yaml": local });
    await apply(root);
    expect(read(root, configPath)).toContain(
      `${mine}    test: npm test\n    lint: npm run lint\nx: [1,2]\nversion: 1\n`,
    );
    expect(read(root, "CLAUDE.md")).not.toContain("personal");
  });

  test.each([
    ["utf16le", "\ufeff# Café\r\n"],
    ["latin1", "# Café\r\n"],
    ["utf8", "\ufeff# Café\r\n\r\nmixed\nends\r\n```"],
  ] as const)("keeps its bytes in a %s guide", async (encoding, text) => {
    const root = makeFolder({ ...project, "CLAUDE.md": Buffer.from(text, encoding) });
    await apply(root);
    const saved = Buffer.from(snapshot(root)["CLAUDE.md"].replace(/^\d+ /, ""), "latin1").toString(encoding);
    expect(saved.startsWith(text)).toBe(true);
    expect(saved).toContain("`npm test`\r\n");
    expect((await apply(root)).changes).toEqual([]);
  });

  test.each<[Files, string]>([
    [{ [configPath]: "a: 1\nb: [\n" }, "config.yaml:2"],
    [{ [configPath]: "version: 9\n" }, "newer"],
    [{ [configPath]: "commands: make\n" }, "config.yaml:1: commands"],
    [{ "CLAUDE.md": "mine\n<!-- groundwork:end project -->\n" }, "CLAUDE.md:2"],
  ])("is left alone when it is malformed: %j", async (files, cause) => {
    const root = makeRepository({ ...project, ...files });
    const before = snapshot(root);
    expect(await init(root, "--apply")).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(snapshot(root)).toEqual(before);
  });
});

describe("the guide", () => {
  const agents = { "AGENTS.md": "# Ours\n" };

  test.each<[Files, string, string?]>([
    [agents, "AGENTS.md"],
    [{ ".claude/AGENTS.md": "a" }, ".claude/AGENTS.md"],
    [{ ".claude/CLAUDE.md": "a" }, ".claude/CLAUDE.md"],
    [{ "api/AGENTS.md": "a" }, "AGENTS.md"],
    [{ "agents.md": "a" }, "agents.md", "Rename it to AGENTS.md"],
    [{ "Claude.md": "a" }, "Claude.md", "Rename it to CLAUDE.md"],
    [{ ...agents, "CLAUDE.md": "See @./AGENTS.md first." }, "AGENTS.md"],
    [{ ...agents, ".claude/CLAUDE.md": "@../AGENTS.md" }, "AGENTS.md"],
    [{ ...agents, "CLAUDE.md": "@docs/a.md", "docs/a.md": "@../CLAUDE.md\n@../AGENTS.md" }, "AGENTS.md"],
    [{ ...agents, "CLAUDE.md": "`@AGENTS.md`\n```\n@AGENTS.md\n```" }, "CLAUDE.md", "The line @AGENTS.md"],
    [{ ...agents, ".claude/CLAUDE.md": "@AGENTS.md" }, ".claude/CLAUDE.md", "The line @../AGENTS.md"],
    [{ ...agents, "CLAUDE.local.md": "a" }, "AGENTS.md", "reads CLAUDE.local.md"],
    [{ ...agents, "CLAUDE.md": "AGENTS.md" }, "AGENTS.md", "The line @AGENTS.md"],
  ])("among %j is %s", async (files, guide, warning) => {
    const { changes, warnings } = await apply(makeFolder({ ...project, ...files }));
    expect(changes.map(({ path }) => path)).toEqual([configPath, ".groundwork/.gitignore", guide]);
    expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
  });

  test("does not switch off an AGENTS.md that git does not list", async () => {
    const ignoring = makeRepository({ ...project, ".gitignore": "AGENTS.md\n", "api/AGENTS.md": "a" });
    const [outer, folder] = [makeRepository(project), makeFolder()];
    for (const root of [outer, folder]) {
      write(root, { "apps/api/AGENTS.md": "a" });
      git(join(root, "apps/api"), "init", "-q");
    }
    for (const root of [ignoring, outer, folder]) expect((await apply(root)).guide).toBe("AGENTS.md");
    expect((await apply(makeFolder({ "node_modules/a/AGENTS.md": "a" }))).guide).toBe("CLAUDE.md");
  });

  test.each([
    ["CLAUDE.md", "AGENTS.md", "AGENTS.md"],
    ["AGENTS.md", "CLAUDE.md", "CLAUDE.md"],
    ["CLAUDE.md", ".claude/CLAUDE.md", ".claude/CLAUDE.md"],
  ])("%s stays a link to %s", async (link, target, guide) => {
    const root = makeFolder({ ...project, [target]: "# Ours\n" });
    symlinkSync(target, join(root, link));
    expect(await apply(root)).toMatchObject({ guide, warnings: [] });
    expect(snapshot(root)[link]).toBe(`link to ${target}`);
    expect(read(root, link).match(/groundwork:begin/g)).toHaveLength(1);
  });

  test("is not written through a link that leaves the repository", async () => {
    const root = makeRepository(project);
    const outside = makeFolder(agents);
    symlinkSync(join(outside, "AGENTS.md"), join(root, "CLAUDE.md"));
    expect((await init(root, "--apply")).stderr).toContain("leads outside the repository");
    expect(read(outside, "AGENTS.md")).toBe(agents["AGENTS.md"]);
  });

  test("is AGENTS.md below a folder that has one", async () => {
    const above = makeFolder({ ...agents, "app/go.mod": "" });
    expect((await apply(join(above, "app"))).guide).toBe("AGENTS.md");
  });

  test("keeps the block where it is", async () => {
    const root = await initialised();
    write(root, agents);
    edit(root, "CLAUDE.md", /^/, "@AGENTS.md\n\n");
    expect(await apply(root)).toMatchObject({ guide: "CLAUDE.md", changes: [] });
  });
});
