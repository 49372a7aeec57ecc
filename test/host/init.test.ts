import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { makeRepository, read } from "../support/repository.ts";
import { bash, justSay } from "./harness/model.ts";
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
