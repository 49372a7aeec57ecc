import { expect, test } from "vitest";
import { result } from "./project.ts";
import { type Flavour, javascript } from "./table/javascript.ts";
import { checkVerdictTable } from "./table/table.ts";

test.each<Flavour>([
  { runner: "vitest", extension: "ts" },
  { runner: "node:test", extension: "js" },
  { runner: "node:test", extension: "js", commonJs: true },
])("the verdict table under %j", async (flavour) => {
  const { tests } = await checkVerdictTable(javascript(flavour), result);
  expect(tests[0].suites).toEqual(["fee", "at the limit"]);
});
