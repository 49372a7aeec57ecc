import { join } from "node:path";
import { fromRoot } from "../../../../core/repository.ts";
import { jestTests } from "../results.ts";
import type { Tool } from "../tool.ts";
import { callOf, javascript, scriptEnv, withoutFlags } from "./node.ts";
import { lacking, programOf } from "./node-installs.ts";

const switches = /^(-[obu]|--(watch(All)?|onlyChanged|updateSnapshot|bail|json|ci|(no-)?coverage|collectCoverage))$/;
const valued = /^--(outputFile|coverageDirectory|changedSince)$/;
const jestItself = /(^|\/)jest(\.js)?$/;
/** These hold jest's settings, and pass flags on to it. */
const starters: Record<string, string> = {
  "react-scripts": "react-scripts",
  "react-app-rewired": "react-app-rewired",
  craco: "@craco/craco",
};

const literally = (path: string): string => path.replace(/[^\w/]/g, ".");

export const jest: Tool = {
  id: "jest",
  ...javascript,
  fits: ({ framework }) => framework === "jest",
  async plan(job, machine) {
    const call =
      callOf(job, jestItself) ??
      callOf(job, /^(react-scripts|react-app-rewired|craco)$/, ({ args }) => args[0] === "test");
    const name = starters[call?.program ?? ""] ?? "jest";
    const nodeArgs = callOf(job, /^node$/, ({ args }) => args.some((word) => jestItself.test(word)))?.args ?? [];
    const nodeFlags = nodeArgs.slice(
      0,
      nodeArgs.findIndex((word) => jestItself.test(word)),
    );
    const program = programOf(job, name, nodeFlags);
    if (!program) return lacking(job, [name]);
    const given = withoutFlags(call?.args ?? [], switches, valued);
    // Patterns add up, so ours would widen one that the script gives.
    const leavesOut = job.apart.length > 0 && given.every((word) => /^-(?!-testPathPattern)/.test(word));
    const inner = job.apart.map((folder) => literally(`${job.directory.replaceAll("\\", "/")}/${folder}/`));
    const results = join(job.output, "results.json");
    const args = [
      ...program.args,
      ...(leavesOut ? [`^(?=/|.:)(?!${inner.join("|")})`] : []),
      ...given,
      "--ci",
      "--coverage",
      "--coverageReporters=json",
      `--coverageDirectory=${job.output}`,
      "--json",
      `--outputFile=${results}`,
    ];
    return {
      env: scriptEnv(job, machine, call),
      run: { command: program.command, args },
      reports: () => [join(job.output, "coverage-final.json")],
      results: () => [results],
      tests: (texts) => jestTests(texts, (path) => fromRoot(job.directory, path)),
      belowThreshold: /^Jest: .*(threshold|[Cc]overage data for)/m,
    };
  },
};
