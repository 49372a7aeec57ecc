import { expect, test } from "vitest";
import { git, read } from "../support/repository.ts";
import { plan, shop } from "../testing/test-plan-sample.ts";
import { bash } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("/test-plan reads the branch, is refused once and saves the plan, with no prompt", async () => {
  const root = shop();
  const text = plan.replace("`SAVE10` again", '`{ "code": "$HOME" }`');
  const { results, denials } = await session(root, "/test-plan", function* (skill) {
    yield bash(skill.command("test-plan"));
    for (const each of [text.replace("360", "TBD"), text])
      yield bash(skill.command("test-plan save").replace("MARKDOWN", () => each));
    return "Done.";
  });
  expect(denials).toEqual([]);
  expect(results).toMatchObject([
    { isError: false, text: expect.stringContaining("src/cart.js (changed): total") },
    { isError: true, text: expect.stringContaining('stdin:20: "TBD"') },
    { isError: false },
  ]);
  expect(read(root, git(root, "ls-files", "--others"))).toBe(text);
});
