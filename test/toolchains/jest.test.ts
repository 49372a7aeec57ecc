import { test } from "vitest";
import { result } from "../testing/project.ts";
import { javascript } from "../testing/table/javascript.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { jest29, jest30 } from "./javascript-packages.ts";

const scripts = { test: "jest" };

test("the verdict table under jest 29, as CommonJS", () =>
  checkVerdictTable(
    javascript({ runner: "jest", extension: "js", commonJs: true, manifest: { scripts } }, jest29()),
    result,
  ));

test("the verdict table under jest 30, with TypeScript through swc", () => {
  const manifest = { type: "commonjs", scripts, jest: { transform: { "\\.ts$": "@swc/jest" } } };
  return checkVerdictTable(javascript({ runner: "jest", extension: "ts", manifest }, jest30()), result);
});
