import { join } from "node:path";
import { printedTests } from "../results.ts";
import type { Package, Tool } from "../tool.ts";
import { callOf, expand, javascript, manifestOf, scriptEnv, withoutFlags } from "./node.ts";
import { isNode, lacking, programOf, rangeOf } from "./node-installs.ts";

/** As mocha, ava, jasmine, node:test and TAP print them. */
const counts = /^\s*(\d+) (?:passing|failing|tests? (?:passed|failed)|specs?,)|^[#ℹ] (?:pass|fail) +(\d+)/gm;
const failure =
  /^ {2}\d+\) ((?:.+\n {5,}){0,8}.+):$|^\s*not ok \d+ (?:- )?(?!.*# TODO)(.+)|^\s*✘ \[fail\]: (.+)|^\s*✖ (.+) \([\d.]+ms\)$/gm;
const runners = /^(_?mocha|ts-mocha|ava|jasmine|tape|uvu|qunit|borp)$/;
/** These start a browser or a runtime that Node's coverage does not reach. */
const outOfReach = /^(karma|playwright|cypress|bun-test)$/;

const callIn = (each: Package, id: string): ReturnType<typeof callOf> =>
  callOf(
    each,
    new RegExp(`^${id}$`),
    ({ args }) => !/^(report|check-coverage|merge|instrument)$/.test(args[0] ?? "report"),
  );

function fits(each: Package, id: string, rival: string): boolean {
  if (!isNode(each) || /^(vitest|jest)$/.test(each.framework ?? "")) return false;
  if (callIn(each, id)) return true;
  // c8 follows source maps better than Node itself does.
  if (each.framework === "node-test") return id === "c8" && rangeOf(each, id) !== undefined && !callIn(each, rival);
  if (callIn(each, rival) || outOfReach.test(each.framework ?? "")) return false;
  if (rangeOf(each, rival) && !rangeOf(each, id)) return false;
  return (
    each.framework !== null || (each.testCommand !== "" && !each.isWorkspace && "test" in manifestOf(each).scripts)
  );
}

/** c8 and nyc take the same flags, and then the command that runs the tests. */
const wrapper = (id: string, rival: string): Tool => ({
  id,
  ...javascript,
  fits: (each) => fits(each, id, rival),
  async plan(job, machine) {
    const program = programOf(job, id);
    if (!program) return lacking(job, [id]);
    const own = callIn(job, id);
    const runner = callOf(job, runners);
    const fallback = "test" in manifestOf(job).scripts ? [job.manager, "run", "test"] : [job.framework ?? ""];
    const words = own?.args ?? (runner ? [runner.program, ...runner.args] : fallback);
    const start = Math.max(
      0,
      words.findIndex((word) => runners.test(word) || /^(node|tsx|npm|pnpm|yarn)$/.test(word)),
    );
    const ownFlags = /^(-[ot]|--(reports?-dir|temp-dir(ectory)?))$/;
    const command = withoutFlags(words.slice(start), /^(-w|--watch)$/, /^--watch-files$/);
    const args = [
      ...program.args,
      "--reporter=json",
      `--report-dir=${job.output}`,
      `--temp-directory=${join(job.output, "raw")}`,
      ...withoutFlags(words.slice(0, start), /^--no-clean$/, ownFlags),
      ...(/^(node|tsx)$/.test(command[0] ?? "") ? command.flatMap((word) => expand(job, word)) : command),
    ];
    return {
      env: scriptEnv(job, machine, own ?? runner),
      run: { command: program.command, args },
      reports: () => [join(job.output, "coverage-final.json")],
      tests: printedTests(counts, failure),
      belowThreshold: /^(?!.*\b[1-9]\d* (failing|failures?|tests? failed)).*ERROR: Coverage for /s,
    };
  },
});

export const c8 = wrapper("c8", "nyc");
export const nyc = wrapper("nyc", "c8");
