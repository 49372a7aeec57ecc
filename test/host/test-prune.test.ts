import { expect, test } from "vitest";
import { read } from "../support/repository.ts";
import { makeProject } from "../testing/project.ts";
import { bash } from "./harness/model.ts";
import { session } from "./harness/session.ts";

const kept = `import { expect, it } from "vitest";
import { one } from "./one.js";

it("is 1", () => expect(one).toBe(1));
`;

test("/test-prune proposes, removes and confirms with no prompt", async () => {
  const root = makeProject({
    "one.js": "export const one = 1;\n",
    "one.test.js": `${kept}it("is still 1", () => expect(one).toBe(1));\n`,
  });
  const { answer, denials } = await session(root, "/test-prune one.test.js --apply", function* (skill) {
    const call = (words: string) => bash(skill.command(words).replace("TESTFILE", "one.test.js"));
    const applied = yield call("prune TESTFILE --apply");
    return `${applied.text}\n${(yield call("prune confirm")).text}`;
  });
  expect(denials).toEqual([]);
  expect(answer).toMatch(/Removed 1 test.*The whole suite passes.*Confirmed: /s);
  expect(read(root, "one.test.js")).toBe(kept);
});
