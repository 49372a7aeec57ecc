import { Problem } from "../../core/problem.ts";
import { cargoTest } from "./cargo-test/cargo-test.ts";
import { goTest } from "./go-test/go-test.ts";
import { jest } from "./jest/jest.ts";
import { junit } from "./junit/junit.ts";
import { mocha } from "./mocha/mocha.ts";
import { nodeTest } from "./node-test/node-test.ts";
import { pytest } from "./pytest/pytest.ts";
import type { Runner, TestFileFacts } from "./runner.ts";
import { vitest } from "./vitest/vitest.ts";

const runners: Runner[] = [vitest, jest, mocha, nodeTest, pytest, goTest, cargoTest, junit];

/** For a repository with no runner yet. */
export const defaultRunnerFor = (path: string): Runner | undefined =>
  runners.find((runner) => runner.isDefault && runner.owns(path));

/** A file that imports one of these is not for our runners, whatever its package is set up for. */
const otherRunners = /^(ava|tap|tape|uvu|bun:test|@playwright\/test)$/;

export function findRunner(file: TestFileFacts): Runner | undefined {
  const own = runners.filter((runner) => runner.owns(file.path));
  const imported = own.find(({ module }) => file.specifiers.includes(module));
  if (imported || file.specifiers.some((specifier) => otherRunners.test(specifier))) return imported;
  return own.find((runner) => runner.isSetUpFor(file));
}

export function runnerFor(file: TestFileFacts): Runner {
  const runner = findRunner(file);
  if (runner) return runner;
  const modules = runners
    .filter(({ owns }) => owns(file.path))
    .map(({ module }) => module)
    .join(" or ");
  throw new Problem(
    `No runner that Groundwork supports is set up for ${file.path}.`,
    `It runs tests written for ${modules}: import one of them in the test file, or set the project up for it. For any other runner, put a command under \`runners\` in the config.`,
  );
}
