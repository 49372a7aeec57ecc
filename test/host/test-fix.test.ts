import { expect, test } from "vitest";
import { makeRepository } from "../support/repository.ts";
import { bash } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("/test-fix finds the cause, records a bug in the source and passes the check with no prompt", async () => {
  const root = makeRepository({
    "package.json": JSON.stringify({ type: "module", scripts: { test: "node --test" } }),
    "half.js": "export const half = (n) => n / 3;\n",
    "half.test.js": `import assert from "node:assert";
      import { test } from "node:test";
      import { half } from "./half.js";
      test("halves", () => assert.equal(half(6), 3));`,
  });
  const { results, denials } = await session(root, "/test-fix --tests-only", function* (skill) {
    const { text } = yield bash(skill.command("test-fix"));
    const name = /Assertion \(1\)\n {2}(.+)/.exec(text)?.[1] ?? "";
    const bug = skill.command("test-fix bug").replace("TEST", name).replace("FILE:LINE", "half.js:1");
    yield bash(bug.replace("REASON", "It divides by 3"));
    yield bash(skill.command("test-fix check"));
    return "Done.";
  });
  expect(denials).toEqual([]);
  expect(results).toMatchObject([
    { isError: false },
    { isError: false },
    { isError: false, text: expect.stringContaining("half.js:1: It divides by 3 (still failing") },
  ]);
});
