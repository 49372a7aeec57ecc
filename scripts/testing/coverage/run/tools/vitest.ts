import { join } from "node:path";
import { fromRoot } from "../../../../core/repository.ts";
import { jestTests } from "../results.ts";
import type { Tool } from "../tool.ts";
import { callOf, javascript, scriptEnv, settingsOf, withoutFlags } from "./node.ts";
import { isInstalled, lacking, programOf, rangeOf } from "./node-installs.ts";

const switches =
  /^(-w|-u|--(run|watch|ui|open|update|changed|(no-)?coverage|coverage\.(enabled|reportOnFailure|thresholds\.autoUpdate)))$/;
const valued = /^--(bail|reporter|outputFile(\.\w+)?|coverage\.(provider|reporter|reportsDirectory))$/;

export const vitest: Tool = {
  id: "vitest",
  ...javascript,
  fits: ({ framework }) => framework === "vitest",
  async plan(job, machine) {
    const call = callOf(job, /^vitest$/, ({ args }) => !/^(bench|typecheck|related|list)$/.test(args[0] ?? ""));
    const given = (call?.args ?? []).filter((word, at) => at > 0 || !/^(run|watch|dev)$/.test(word));
    const named = /provider\W+(v8|istanbul)\b/.exec(`${given.join(" ")} ${settingsOf(job)}`)?.[1];
    const isThere = (id: string): boolean => isInstalled(job, `@vitest/coverage-${id}`);
    const isDeclared = (id: string): boolean => rangeOf(job, `@vitest/coverage-${id}`) !== undefined;
    const provider = named ?? ["v8", "istanbul"].find(isThere) ?? ["istanbul"].find(isDeclared) ?? "v8";
    const program = programOf(job, "vitest");
    if (!program || !isThere(provider)) {
      // A provider works only with the vitest of its own version.
      const version = program?.version ?? rangeOf(job, "vitest");
      return lacking(job, ...(program ? [] : [["vitest"] as [string]]), [`@vitest/coverage-${provider}`, version]);
    }
    const results = join(job.output, "results.json");
    const args = [
      ...program.args,
      "run",
      ...withoutFlags(given, switches, valued),
      ...job.apart.map((folder) => `--exclude=${folder}/**`),
      "--coverage.enabled",
      `--coverage.provider=${provider}`,
      "--coverage.reporter=json",
      `--coverage.reportsDirectory=${join(job.output, "report")}`,
      "--coverage.reportOnFailure",
      // Otherwise vitest would write new thresholds into the user's config.
      ...(/autoUpdate/.test(settingsOf(job)) ? ["--coverage.thresholds.autoUpdate=false"] : []),
      "--reporter=dot",
      "--reporter=json",
      `--outputFile.json=${results}`,
    ];
    return {
      env: scriptEnv(job, machine, call),
      run: { command: program.command, args },
      reports: () => [join(job.output, "report", "coverage-final.json")],
      results: () => [results],
      tests: (texts) => jestTests(texts, (path) => fromRoot(job.directory, path)),
      belowThreshold: /^(?!.*Unhandled Error).*ERROR: (Coverage for|Uncovered) /s,
    };
  },
};
