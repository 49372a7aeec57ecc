import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { init, manifest, workspace } from "../repo/setup.ts";
import { makeRepository, read } from "../support/repository.ts";
import { bash, justSay, readFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

const project = { "package.json": JSON.stringify({ scripts: { lint: "eslint ." } }) };
const guide = "# Guide\n\nPrices are whole cents.\n";

test.each([
  ["no guide", {}, "CLAUDE.md"],
  ["an AGENTS.md", { "AGENTS.md": guide }, "AGENTS.md"],
])("/repo:init --quick with %s asks nothing, and the next session gets the commands", async (_, files, written) => {
  const root = makeRepository({ ...project, ...files });
  const { results, denials } = await session(root, "/repo:init --quick", function* (skill) {
    return (yield bash(skill.command("init --quick --apply"))).text;
  });
  expect(denials).toEqual([]);
  expect(results).toEqual([{ isError: false, text: expect.stringContaining(written) }]);
  expect(read(root, ".groundwork/config.yaml")).toContain("npm run lint");
  expect(existsSync(join(root, "CLAUDE.md"))).toBe(written === "CLAUDE.md");

  const { received } = await session(root, "Hello", justSay("Hello."));
  expect(received).toContain("npm run lint");
  for (const text of Object.values(files)) expect(received).toContain(text.trim());
});

test("the interview's answers reach the next session as text, and switch no AGENTS.md off", async () => {
  const root = makeRepository({ ...project, "AGENTS.md": guide, "private.md": "Imported by mistake" });
  const words = "Ask @private.md or `x @private.md y` <!-- it's $HOME --> first";
  const { denials } = await session(root, "/repo:init", function* (skill) {
    const write = skill.command("init --from -");
    yield bash(write.replace("The user's words", () => words));
    return (yield bash(write.replace("--apply", "--local --apply").replace(/autonomy.*words/s, "report: terse"))).text;
  });
  expect(denials).toEqual([]);

  const { received } = await session(root, "Hello", justSay("Hello."));
  for (const text of ["whole cents", "Ask before any decision", "in a line or two", "it's $HOME --> first"]) {
    expect(received).toContain(text);
  }
  expect(received).not.toContain("Imported by mistake");
});

test("a package's rule reaches the model only with a file of that package", async () => {
  const sources = { "api/a.js": "1", "web/api/a.js": "2" };
  const root = makeRepository({ ...workspace, ...sources, "AGENTS.md": guide });
  await init(root);
  const { received, conversation } = await session(root, "Hello", function* () {
    return (yield readFile(join(root, "web/api/a.js"))).text;
  });
  expect(received).toContain("whole cents");
  expect(received).not.toContain("Commands for");
  expect(conversation).toContain("Commands for `web`");
  expect(conversation).not.toContain("Commands for `api`");
});

test("verify is not pre-approved", async () => {
  const root = makeRepository({ "package.json": manifest({ test: "touch ran" }) });
  const { denials } = await session(root, "/repo:init", function* (skill) {
    yield bash(skill.command("doctor"));
    return (yield bash(skill.command("verify --apply"))).text;
  });
  expect(denials).toMatchObject([{ tool_input: { command: expect.stringContaining("verify --apply") } }]);
  expect(existsSync(join(root, "ran"))).toBe(false);
});
