import { symlinkSync } from "node:fs";
import { delimiter, join } from "node:path";
import { expect, test } from "vitest";
import { plugin } from "../../scripts/repo/commands.ts";
import { savedAs } from "../support/encodings.ts";
import { call } from "../support/helper.ts";
import { cleanEnv, makeFolder, makeRepository, write } from "../support/repository.ts";
import { installScript } from "./checks.ts";

const json = JSON.stringify;
const header = (name: string, description = "Helps") => `---\nname: ${name}\ndescription: ${description}\n---\nBody\n`;

async function list(root: string, env = {}, ...words: string[]) {
  const given = { env: { ...cleanEnv, HOME: makeFolder(), ...env } };
  const { stdout, code } = await call(plugin, root, ["capabilities", ...words], given);
  expect(code).toBe(0);
  return { text: stdout, ...(await call(plugin, root, ["capabilities", ...words, "--json"], given)).json() };
}

test.each(Object.entries(savedAs))("reads an agent saved as %s", async (encoding, save) => {
  const root = makeFolder({ ".claude/agents/a.md": save(header("café", "Reviews — well").replaceAll("\n", "\r\n")) });
  const { text } = await list(root);
  expect(text).toContain("café (project): Reviews — well");
  expect(text.includes("a.md is not in UTF-8")).toBe(encoding === "Windows-1252");
});

test("broken front matter is named by file, and hides nothing else", async () => {
  const root = makeFolder({
    ".claude/agents/colon.md": header("colon", "Use when: asked"),
    ".claude/agents/nameless.md": "---\ndescription: Helps\n---\n",
    ".claude/agents/README.md": "About these",
    ".claude/skills/code/SKILL.md": "---js\n{ description: 1 + 1 }\n---\n",
    ".claude/commands/git/push.md": "# Push it\n",
  });
  symlinkSync(join(root, ".claude/commands"), join(root, ".claude/commands/loop"));
  const { broken, agents, skills, commands, text } = await list(root);
  expect(broken.map(({ file }) => file)).toEqual([
    ".claude/agents/colon.md",
    ".claude/agents/nameless.md",
    ".claude/skills/code/SKILL.md",
  ]);
  expect(text).toContain(".claude/agents/colon.md:3: ");
  expect([...agents, ...skills, ...commands]).toMatchObject([
    { name: "colon", description: "Use when: asked" },
    { name: "code", description: null },
    { name: "git:push", description: "Push it" },
  ]);
});

test("MCP servers come by name alone, even from a malformed file", async () => {
  const server = {
    command: "s3cret",
    args: ["s3cret"],
    env: { KEY: "s3cret" },
    url: "s3cret",
    headers: { a: "s3cret" },
  };
  const root = makeRepository({
    ".mcp.json": json({ mcpServers: { shared: server } }),
    ".claude/settings.json": json({ disabledMcpjsonServers: ["shared"] }),
    ".claude/settings.local.json": '{\n"env": s3cret}',
  });
  const projects = { [root]: { mcpServers: { here: server } }, [makeFolder()]: { mcpServers: { elsewhere: server } } };
  const CLAUDE_CONFIG_DIR = makeFolder({
    ".claude.json": json({ mcpServers: { mine: server }, projects }),
    "skills/own/SKILL.md": header("own"),
  });
  const HOME = makeFolder({ ".claude/skills/unused/SKILL.md": header("unused") });
  const found = await list(root, { CLAUDE_CONFIG_DIR, HOME });
  expect(found.mcpServers).toEqual([
    { name: "shared", source: "project", disabled: true },
    { name: "here", source: "local", disabled: false },
    { name: "mine", source: "user", disabled: false },
  ]);
  expect(found.skills).toMatchObject([{ name: "own", source: "user" }]);
  expect(found.warnings).toEqual([expect.stringContaining(".claude/settings.local.json:2:")]);
  expect(json(found)).not.toContain("s3cret");
});

test("gives the stack, commands with their source, end-to-end tools, verify scripts and servers on the PATH", async () => {
  const root = makeRepository({
    "package.json": json({
      scripts: { test: "vitest run", lint: "eslint .", build: "tsc", "test:e2e": "cypress run", checkout: "x" },
      devDependencies: { vitest: "4", cypress: "1", "eslint-plugin-playwright": "1" },
    }),
    "a.ts": "",
    "requirements.txt": "selenium==4\n# playwright\n",
    "examples/playwright.config.ts": "",
    "scripts/verify-build.sh": "",
    "scripts/lib/rules/check.ts": "",
    Makefile: "smoke:\n\ttrue\n",
    ".groundwork/config.yaml": "commands:\n  lint: make lint\n  build: null\n",
  });
  const bin = makeFolder();
  installScript(bin, "qmlls");
  const found = await list(root, { PATH: [bin, cleanEnv.PATH].join(delimiter) });
  expect(found.stack).toMatchObject({ packageManager: "npm", testFramework: "vitest" });
  expect(found.qualityCommands).toMatchObject([
    { role: "test", source: "package.json" },
    { role: "lint", command: "make lint", source: ".groundwork/config.yaml" },
  ]);
  expect(found.endToEnd).toEqual([
    { name: "cypress", source: "package.json" },
    { name: "selenium", source: "requirements.txt" },
  ]);
  expect(found.verifyScripts.map(({ name }) => name)).toEqual(["test:e2e", "smoke", "verify-build.sh"]);
  expect(found.text).toContain("qmlls for .qml: not configured, on the PATH");

  write(root, { ".groundwork/config.yaml": "commands: [" });
  expect((await list(root)).text).toMatch(/Warnings\n.*config\.yaml:1.*npm run lint/s);
});

test("with hundreds of skills every heading still shows, and a word narrows the list", async () => {
  const skills = Array.from({ length: 500 }, (_, at) => [
    `.claude/skills/s${at}/SKILL.md`,
    header("s", "Long ".repeat(50)),
  ]);
  const root = makeFolder({ ...Object.fromEntries(skills), ".claude/commands/ship.md": "Ships" });
  const { text } = await list(root);
  expect(text.length).toBeLessThan(8000);
  expect(text).toMatch(/more \(`capabilities WORD`.*Commands\n {2}ship/s);
  expect((await list(root, {}, "S499")).skills).toMatchObject([{ name: "s499" }]);
});
