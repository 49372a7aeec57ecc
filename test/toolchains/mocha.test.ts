import { test } from "vitest";
import { result } from "../testing/project.ts";
import { javascript } from "../testing/table/javascript.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { mocha10, mocha12 } from "./javascript-packages.ts";

const scripts = { test: "mocha" };

test("the verdict table under mocha 10, as CommonJS", () =>
  checkVerdictTable(
    javascript({ runner: "mocha", extension: "js", commonJs: true, manifest: { scripts } }, mocha10()),
    result,
  ));

test("the verdict table under mocha 12, as ES modules in TypeScript through tsx", () => {
  const files = { ".mocharc.json": JSON.stringify({ import: "tsx", spec: "test/*.ts" }) };
  return checkVerdictTable(
    javascript({ runner: "mocha", extension: "ts", manifest: { scripts }, files }, mocha12()),
    result,
  );
});
