import { join } from "node:path";
import { expect, test } from "vitest";
import { previewRepository, tourShop } from "../scripts/demo/tour.ts";
import { builtRoot } from "./support/helper.ts";
import { cleanEnv, makeRepository, projectRoot, read, snapshot } from "./support/repository.ts";

function makeStage() {
  const lines: string[] = [];
  const stage = {
    project: projectRoot,
    plugins: join(builtRoot(), "plugins"),
    env: cleanEnv,
    print: (text: string) => lines.push(text),
  };
  return { stage, printed: () => lines.join("\n") };
}

test("the tour runs init, coverage, the gate and pulse, and prints what the README shows", async () => {
  const { stage, printed } = makeStage();
  const shop = await tourShop(stage);
  const shown = /```text\n(.*?)```/s.exec(read(projectRoot, "README.md"))?.[1];
  expect(shown).toContain("hollow");
  expect(printed()).toContain(shown);
  expect(printed()).toMatch(/Gaps, most urgent first:.* in shipping/s);
  expect(printed()).toContain("Added to project/pulse/");
  expect(read(shop, "CLAUDE.md")).toContain("npm test");
});

test("on the user's repository it only previews", async () => {
  const { stage, printed } = makeStage();
  const root = makeRepository({ "package.json": "{}", "a.js": "export const a = (b) => b > 1;" });
  const before = snapshot(root);
  await previewRepository(stage, root);
  expect(printed()).toMatch(/Would create CLAUDE.md.* 1\. a\.js/s);
  expect(snapshot(root)).toEqual(before);
});
