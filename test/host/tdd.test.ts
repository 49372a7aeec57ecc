import { join } from "node:path";
import { expect, test } from "vitest";
import { makeProject } from "../testing/project.ts";
import { bash, writeFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

const testText = `import assert from "node:assert/strict";
import { it } from "node:test";
import { isAdult } from "./age.js";

it("starts at 18", () => assert.deepEqual([isAdult(17), isAdult(18)], [false, true]));
`;

test("/tdd goes from plain words to green with no prompt", async () => {
  const root = makeProject({}, { scripts: { test: "node --test" } });
  const { answer, denials } = await session(
    root,
    "/tdd Tell who's an adult",
    function* (skill) {
      const start = skill.command("tdd start").replace(/<<.*/s, "<<'TICKET_END'\nTell who's an adult\nTICKET_END");
      expect((yield bash(start)).text).toContain("AC-1: Tell who's an adult");
      yield writeFile(join(root, "age.test.js"), testText);
      expect((yield bash(skill.command("tdd red"))).text).toMatch(/Red holds.*does not exist yet.*Ask the user/s);
      yield writeFile(join(root, "age.js"), "export const isAdult = (age) => age >= 18;\n");
      return (yield bash(skill.command("tdd green"))).text;
    },
    { allow: ["Write"] },
  );
  expect(denials).toEqual([]);
  expect(answer).toContain('Green holds.\n  age.test.js "starts at 18": passes');
});
