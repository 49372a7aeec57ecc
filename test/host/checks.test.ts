import { join } from "node:path";
import { expect, test } from "vitest";
import { approve, checksIn, configPath, installScript } from "../repo/checks.ts";
import { makeRepository, read } from "../support/repository.ts";
import { bash, writeFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("/repo:checks records the checks without a prompt, and cannot approve them without one", async () => {
  const root = makeRepository({ ".prettierrc": "{}", "a.js": "" });
  installScript(root, "node_modules/.bin/prettier");
  const { denials, results } = await session(root, "/repo:checks --apply", function* (skill) {
    yield bash(skill.command("checks --apply"));
    yield bash(skill.command("approve-checks"));
    return "Done.";
  });
  expect(results.map(({ isError }) => isError)).toEqual([false, true]);
  expect(denials).toMatchObject([{ tool_input: { command: expect.stringMatching(/approve-checks$/) } }]);
  expect(Object.keys(checksIn(root))).toEqual(["prettier"]);
});

test("once approved, the hook hands findings to the model, and the edit stands", async () => {
  const root = makeRepository({ [configPath]: "checks:\n  mine: {extensions: [.js], run: [./lint, $FILE]}\n" });
  installScript(root, "lint", 'echo formatted >> "$1"; echo "$1:1:1: Too long"; exit 1');
  const writing = (name: string) =>
    session(
      root,
      "Write it",
      function* () {
        return `${(yield writeFile(join(root, name), "text\n")).isError}`;
      },
      { allow: ["Write"] },
    );

  expect((await writing("before.js")).conversation).not.toContain("Too long");
  expect(read(root, "before.js")).toBe("text\n");
  await approve(root);
  const { answer, conversation } = await writing("after.js");
  expect(answer).toBe("false");
  expect(conversation).toContain("mine rewrote after.js");
  expect(conversation).toContain("after.js:1: Too long (mine)");
  expect(read(root, "after.js")).toBe("text\nformatted\n");
});
