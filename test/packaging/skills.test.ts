import { expect, test } from "vitest";
import type { Plugin } from "../../scripts/core/cli/command.ts";
import { builtFolder, builtRoot } from "../support/helper.ts";
import { read } from "../support/repository.ts";
import { helperSpelling as helper } from "../support/skills.ts";
import { pathsIn, tables } from "./plugins.ts";
import { skillFaults } from "./skill-rules.ts";

test("every skill keeps the packaging rules", () => {
  const skills = pathsIn(builtRoot()).filter((path) => path.endsWith("/SKILL.md"));
  expect(skills).toContain("plugins/journal/skills/pulse/SKILL.md");
  const faults = skills.flatMap((path) => {
    const [, plugin, , folder] = path.split("/");
    const table = tables.find(({ name }) => name === plugin);
    return [...skillFaults(folder, read(builtRoot(), path), table)].map((fault) => `${path} ${fault}`);
  });
  expect(faults).toEqual([]);
});

test("test-gen pre-approves every call that its modes and its agent spell", () => {
  const folder = builtFolder("testing");
  const table = tables.find(({ name }) => name === "testing");
  const [head] = read(folder, "skills/test-gen/SKILL.md").split("\n---\n");
  const modes = pathsIn(folder).filter((path) => path.startsWith("dist/references/modes/"));
  const calls = modes
    .flatMap((path) =>
      read(folder, path)
        .split("`")
        .filter((_, at) => at % 2 === 1),
    )
    .filter((span) => /^[a-z][a-z-]+ [A-Z-]/.test(span))
    .map((span) => `${helper} ${span.replace(/ <<.*/, "")}`);
  expect(calls.length).toBeGreaterThan(15);
  const text = `${head}\n---\n${calls.join("\n")}\n${read(folder, "agents/test-writer.md")}`;
  expect([...skillFaults("test-gen", text, table)]).toEqual(["is over 4 KB"]);
});

const plugin = {
  name: "demo",
  commands: [
    { name: "list", syntax: { flags: { all: { type: "switch" } } }, effects: ["reads"] },
    { name: "site", syntax: {}, effects: ["reads"] },
    { name: "site publish", syntax: {}, effects: ["reaches-service", "needs-consent"] },
    { name: "trust", syntax: {}, effects: ["needs-consent"] },
  ],
} as Plugin;
const rule = `Bash(${helper} list *)`;
const good = `---\nname: demo\ndescription: Use to list.\nallowed-tools: ${rule}, Read\n---\n!\`${helper} list --all\`\n\`${helper} trust\`\n`;

test("a good skill breaks no rule", () => {
  expect([...skillFaults("demo", good, plugin)]).toEqual([]);
});

test.each([
  ["over 4 KB", `${good}${"é".repeat(2048)}`],
  ["not named", good.replace("name: demo\n", "")],
  ["description", good.replace("Use to list.", "x".repeat(200))],
  ["another way", `${good}node \${CLAUDE_PLUGIN_ROOT}/dist/groundwork.mjs list`],
  ['"lost", which demo lacks', `${good}${helper} lost`],
  ["--none, which list lacks", `${good}${helper} list \\\n  [--none]`],
  ["does not pre-approve site", `${good}${helper} site`],
  ["does not pre-approve list", good.replace("list *", "list")],
  ["pre-approves trust", good.replace("Read", `Bash(${helper} trust --json)`)],
  ["pre-approves site publish", good.replace("Read", `Bash(${helper} site *)`)],
  ["not one of its commands", good.replace("Read", "Bash")],
  ["inline command", good.replace("--all", "$ARGUMENTS")],
  ["no helper call", good.slice(0, good.indexOf("!"))],
])("the rules notice: %s", (fault, text) => {
  expect([...skillFaults("demo", text, plugin)]).toContainEqual(expect.stringContaining(fault));
});
