import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv, projectRoot } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { java } from "../testing/table/java.ts";
import { checkVerdictTable } from "../testing/table/table.ts";

const repository = join(projectRoot, ".cache", "toolchains", "maven");
const env = {
  ...cleanEnv,
  // Without it, Java cannot open a folder whose name is not ASCII.
  LC_ALL: "C.UTF-8",
  JAVA_HOME: process.env.JAVA_HOME,
  MAVEN_OPTS: `${process.env.MAVEN_OPTS ?? ""} -XX:TieredStopAtLevel=1 -Dmaven.repo.local=${repository}`,
};

async function result(root: string, ...argv: string[]) {
  const budget = /^(gate|mutate|brief)$/.test(argv[0] ?? "") ? ["--budget", "600"] : [];
  const outcome = await testing(root, [...argv, ...budget, "--json"], { env });
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

test.each([5, 4] as const)("the verdict table under JUnit %i", (version) => checkVerdictTable(java(version), result));
