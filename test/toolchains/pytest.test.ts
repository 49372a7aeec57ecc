import { expect, test } from "vitest";
import { result } from "../testing/project.ts";
import { python } from "../testing/table/python.ts";
import { checkVerdictTable } from "../testing/table/table.ts";
import { makePythonProject } from "./python-project.ts";

test("the verdict table under pytest", () => checkVerdictTable(python("pytest", makePythonProject), result));

test("the verdict table as unittest cases, under pytest 7", async () => {
  const { tests } = await checkVerdictTable(
    python("unittest", (files) => makePythonProject(files, ["pytest==7.4.4"])),
    result,
  );
  expect(tests[0].suites).toEqual(["FeeTest"]);
});
