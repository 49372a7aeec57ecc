import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { type Codebase, factsOf, holdsTests } from "../../codebase.ts";
import { findSuites, ownFiles } from "../../coverage/run/packages.ts";
import type { Package } from "../../coverage/run/tool.ts";
import { testCommand } from "../../gate/whole-suite.ts";
import type { SourceFile } from "../../languages/language.ts";
import { findRunner } from "../../runners/runners.ts";

/** One package's tests under one runner. */
export interface Suite {
  runner: string;
  /** From the root. */
  folder: string;
  package: Package;
  /** The packages inside that run by themselves, as paths from the folder. */
  apart: string[];
  files: [SourceFile, ...SourceFile[]];
  /** Its own test command, which runs in the folder. Empty when it has none. */
  command: string;
}

export const nameOfSuite = ({ runner, folder }: Suite): string => `${runner} in ${folder}`;

export async function listSuites(
  context: Context,
  codebase: Codebase,
): Promise<{ suites: Suite[]; warnings: string[] }> {
  const found = (await findSuites(context, codebase, null)).suites;
  const rootCommand = found.length === 1 ? await testCommand(context, codebase.root) : null;
  const suites: Suite[] = [];
  const warnings: string[] = [];
  for (const each of found) {
    const folder = each.package.folder.path;
    const files = ownFiles(each)
      .map((file) => each.package.folder.at(file))
      .filter((path) => each.tools[0].source.test(path) && holdsTests(codebase, path))
      .map((path) => ({ path, text: codebase.texts.get(path) ?? "" }))
      .map((file) => ({ file, runner: findRunner(factsOf(codebase, file))?.id }));
    const ids = files.flatMap(({ runner }) => runner ?? []);
    const runner = ids.find((id) => id === each.package.framework) ?? ids[0];
    const [first, ...rest] = files.filter((one) => one.runner === runner).map(({ file }) => file);
    if (!runner || !first) {
      warnings.push(`No test in "${folder}" is for a runner that test-fix supports, so none was run there.`);
      continue;
    }
    const command = (folder === "." && rootCommand) || each.package.testCommand;
    suites.push({ runner, folder, package: each.package, apart: each.apart, files: [first, ...rest], command });
  }
  return { suites, warnings };
}

export const noSuite = (): Problem =>
  new Problem(
    "No tests were found for a runner that test-fix supports.",
    "It runs vitest, jest, mocha, node:test, pytest, go test, cargo test and JUnit. Run other tests with their own command.",
  );
