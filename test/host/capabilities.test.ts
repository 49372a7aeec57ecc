import { join } from "node:path";
import { expect, test } from "vitest";
import { plugin } from "../../scripts/repo/commands.ts";
import { call } from "../support/helper.ts";
import { cleanEnv, makeFolder, makeRepository, write } from "../support/repository.ts";
import { claude } from "./harness/claude.ts";
import { justSay } from "./harness/model.ts";
import { session } from "./harness/session.ts";

const json = JSON.stringify;
const header = (name: string) => `---\nname: ${name}\ndescription: Described\n---\nBody\n`;

test("the model can invoke capabilities, and gets the list with the skill", async () => {
  const root = makeRepository({ "package.json": json({ scripts: { lint: "eslint ." } }) });
  const { conversation, denials } = await session(
    root,
    "What can you use here?",
    function* () {
      return (yield { name: "Skill", input: { skill: "repo:capabilities" } }).text;
    },
    { allow: ["Skill(repo:capabilities)"] },
  );
  expect(denials).toEqual([]);
  expect(conversation).toContain("lint: npm run lint (package.json)");
  expect(conversation).toContain("repo:checks (repo@groundwork, user only)");
});

test("capabilities names what Claude Code itself loads", async () => {
  const lspServers = { go: { command: "no-such-server", extensionToLanguage: { ".go": "go" } } };
  const plugins = [
    { name: "on", source: "./on", lspServers },
    { name: "off", source: "./off" },
  ];
  const market = makeFolder({
    ".claude-plugin/marketplace.json": json({ name: "market", owner: { name: "test" }, plugins }),
    "on/.claude-plugin/plugin.json": json({ name: "on", skills: ["./more"], commands: ["./other/one.md"] }),
    "on/more/extra/SKILL.md": header("extra"),
    "on/other/one.md": header("one"),
    "on/commands/replaced.md": header("replaced"),
    "on/agents/deep/file.md": header("helper"),
    "off/.claude-plugin/plugin.json": json({ name: "off" }),
    "off/skills/hidden/SKILL.md": header("hidden"),
  });
  const home = makeFolder({ ".claude/agents/file.md": header("mine") });
  const root = makeRepository({ ".claude/commands/git/push.md": header("push") });
  for (const argv of [
    ["marketplace", "add", market],
    ["install", "on@market", "--scope", "project"],
    ["install", "off@market"],
  ]) {
    expect(await claude(home, root, ["plugin", ...argv])).toMatchObject({ code: 0 });
  }
  write(root, { ".claude/settings.local.json": json({ enabledPlugins: { "off@market": false } }) });
  write(join(market, "on"), { "skills/later/SKILL.md": header("later") });

  const found = (await call(plugin, root, ["capabilities", "--json"], { env: { ...cleanEnv, HOME: home } })).json();
  const names = [...found.agents, ...found.skills, ...found.commands].map(({ name }) => name).sort();
  const { conversation } = await session(root, "Hello", justSay("Hello."), { home });
  const loaded = [...conversation.matchAll(/- ([\w:-]+)(?: \([^)]*\))?: Described/g)].map(([, name]) => name);
  expect(names).toEqual(["git:push", "mine", "on:deep:helper", "on:extra", "on:later", "on:one"]);
  expect([...new Set(loaded)].sort()).toEqual(names);
  expect(found.languageServers).toContainEqual({
    name: "go",
    source: "on@market",
    extensions: [".go"],
    installed: false,
  });
});
