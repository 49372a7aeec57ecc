import { join } from "node:path";
import { expect, test } from "vitest";
import { read } from "../support/repository.ts";
import { makeProject } from "../testing/project.ts";
import { agent, bash, type Received, writeFile } from "./harness/model.ts";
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
    "/test-gen",
    function* (skill) {
      const targets = yield bash(skill.command("targets"));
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

const sources = {
  "src/age.js": "export const isAdult = (age) => age >= 18;\n",
  "src/size.js": "export const isLarge = (size) => size >= 18;\n",
};
const testOf = (source: string) => {
  const name = source.includes("age") ? "isAdult" : "isLarge";
  return `import assert from "node:assert/strict";
import { it } from "node:test";
import { ${name} } from "../${source}";

it("starts at 18", () => assert.deepEqual([${name}(17), ${name}(18)], [false, true]));
`;
};

/** A command that a mode's steps spell, behind the helper as the skill spells it. */
function step(skill: Received, steps: string, spelled: string, values: Record<string, string> = {}) {
  expect(steps).toContain(`\`${spelled}\``);
  const filled = spelled.replace(/[A-Z]{2,}(\.\.\.)?/g, (word) => values[word] ?? word);
  return bash(skill.command("guide").replace("guide MODE", filled));
}

test("/test-gen on a folder makes a plan, tests what was approved, and saves the report", async () => {
  const root = makeProject(sources);
  const { answer, denials } = await session(
    root,
    "/test-gen src --approve 2 --save",
    function* (skill) {
      const steps = (yield bash(skill.command("guide").replace("MODE", "plan"))).text;
      expect((yield step(skill, steps, "plan TARGET...", { "TARGET...": "src" })).text).toContain(
        "A plan of 2 targets",
      );
      const approved = yield step(skill, steps, "plan --approve ANSWER", { ANSWER: "2" });
      const target = /2\. (\S+)/.exec(approved.text)?.[1] ?? "";
      const brief = yield bash(skill.command("brief").replace("TARGET", target));
      const file = /Test file: (\S+)/.exec(brief.text)?.[1] ?? "";
      yield writeFile(join(root, file), testOf(target));
      yield bash(
        skill.command("gate TESTFILE --target SOURCE --apply").replace("TESTFILE", file).replace("SOURCE", target),
      );
      return (yield step(skill, steps, "test-report --save")).text;
    },
    { allow: ["Write"] },
  );
  expect(denials).toEqual([]);
  const saved = read(root, /Saved as (\S+)\./.exec(answer)?.[1] ?? "");
  expect(saved).toContain("| `src/size.js` | `src/size.test.js` | 1 keep | 0 of 6 (0%) | 6 of 6 (100%) |");
  expect(saved).toContain("Not approved:\n\n- `src/age.js`");
});

test("/test-gen --complete gives a batch to the test-writer agent, which needs no prompt either", async () => {
  const root = makeProject(sources);
  const { answer, denials } = await session(
    root,
    "/test-gen src --complete",
    function* (skill) {
      const steps = (yield bash(skill.command("guide").replace("MODE", "complete"))).text;
      const batch = (yield step(skill, steps, "checklist FOLDER --claim", { FOLDER: "src" })).text;
      const written = yield agent(/`(\S+)` agent/.exec(steps)?.[1] ?? "", batch);
      expect(written.text).toContain("src/size.js is set aside");
      const id = /Batch (\w+)/.exec(batch)?.[1] ?? "";
      return (yield step(skill, steps, "checklist FOLDER --finish BATCH", { FOLDER: "src", BATCH: id })).text;
    },
    {
      allow: ["Write"],
      *agents(writer) {
        const [, target = "", file = ""] = /(\S+), with tests in (\S+)/.exec(writer.text) ?? [];
        yield bash(writer.command("brief").replace("TARGET", target));
        yield writeFile(join(root, file), `${testOf(target)}it("runs", () => void isAdult(1));\n`);
        const apply = writer.command("gate TESTFILE --target SOURCE --allow-red --apply");
        yield bash(apply.replace("TESTFILE", file).replace("SOURCE", target));
        return (yield bash(writer.command("set-aside").replace("TARGET", "src/size.js"))).text;
      },
    },
  );
  expect(denials).toEqual([]);
  expect(answer).toContain("Finished: every file is done or set aside.");
  expect(answer).toContain("done       src/age.js: 6 of 6 faults caught");
  expect(read(root, "src/age.test.js")).toBe(testOf("src/age.js"));
});
