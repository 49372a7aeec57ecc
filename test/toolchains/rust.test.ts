import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cleanEnv } from "../support/repository.ts";
import { testing } from "../testing/project.ts";
import { rust } from "../testing/table/rust.ts";
import { checkVerdictTable } from "../testing/table/table.ts";

const env = {
  ...cleanEnv,
  RUSTUP_HOME: process.env.RUSTUP_HOME ?? join(homedir(), ".rustup"),
  CARGO_HOME: process.env.CARGO_HOME ?? join(homedir(), ".cargo"),
};

async function result(root: string, ...argv: string[]) {
  const outcome = await testing(root, [...argv, "--json"], { env });
  expect(outcome.stderr).toBe("");
  return outcome.json();
}

test.each(["inline", "integration"] as const)("the verdict table with %s tests", (layout) =>
  checkVerdictTable(rust(layout), result),
);
