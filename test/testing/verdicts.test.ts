import { test } from "vitest";
import { result } from "./project.ts";
import { checkVerdictTable, type Flavour } from "./verdict-table.ts";

test.each<Flavour>([
  { runner: "vitest", extension: "ts" },
  { runner: "node:test", extension: "js" },
  { runner: "node:test", extension: "js", commonJs: true },
])("the verdict table under %j", (flavour) => checkVerdictTable(flavour, result));
