import { join } from "node:path";
import { expect, test } from "vitest";
import { read } from "../support/repository.ts";
import { makeProject } from "../testing/project.ts";
import { bash, writeFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

const good = `import { expect, it } from "vitest";
import { isAdult } from "./age.ts";

it("starts at 18", () => expect([isAdult(17), isAdult(18)]).toEqual([false, true]));
`;

test("/test-gen goes from targets to the report with no prompt", async () => {
  const root = makeProject(
    { "src/age.ts": "export const isAdult = (age: number) => age >= 18;\n" },
    { scripts: { test: "vitest run" } },
  );
  const { answer, denials } = await session(
    root,
    "/test-gen src",
    function* (skill) {
      const targets = yield bash(skill.command("targets").replace("FOLDER", "src"));
      const target = /1\. (\S+)/.exec(targets.text)?.[1] ?? "";
      const brief = yield bash(skill.command("brief").replace("TARGET", target));
      const file = /Test file: (\S+)/.exec(brief.text)?.[1] ?? "";
      yield writeFile(join(root, file), `${good}it("runs", () => void isAdult(1));\n`);
      const fill = (command: string) => command.replace("TESTFILE", file).replace("SOURCE", target);
      yield bash(fill(skill.command("gate")));
      return (yield bash(fill(skill.command("gate TESTFILE --target SOURCE --apply")))).text;
    },
    { allow: ["Write"] },
  );
  expect(denials).toEqual([]);
  expect(answer).toContain("0 of 6 (0%) before, 6 of 6 (100%) after");
  expect(answer).toContain("catches `>=` → `>` at age.ts:1");
  expect(answer).toContain("The whole suite passes (npm test).");
  expect(read(root, "src/age.test.ts")).toBe(good);
});
