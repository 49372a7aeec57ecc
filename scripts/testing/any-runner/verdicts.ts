import { clip } from "../../core/words.ts";
import type { Judgement } from "../gate/verdicts.ts";
import type { ReportedTest } from "../junit-xml.ts";

export const timesRun = 5;

/** Judges a test by what each run reported under its name. */
export function judge(runs: ReportedTest[][]): Judgement {
  const failure = runs.flat().find(({ status }) => status === "failed" || status === "flaky");
  const why = failure?.message ? `: ${clip(failure.message, 200)}` : "";
  const having = (status: string) => runs.filter((tests) => tests.some((test) => test.status === status));
  const failed = having("failed").length;
  const passed = having("passed").filter((tests) => tests.every(({ status }) => status !== "failed")).length;
  if (having("flaky").length > 0) return { verdict: "flaky", evidence: `passes only when the runner repeats it${why}` };
  if (failed === runs.length) return { verdict: "failing", evidence: `fails in all ${runs.length} runs${why}` };
  if (failed > 0 && passed > 0)
    return { verdict: "flaky", evidence: `fails in ${failed} of ${runs.length} runs${why}` };
  if (passed === runs.length)
    return { verdict: "unproven", evidence: `passes ${runs.length} runs, but no fault is tried under this runner` };
  if (failed + passed === 0) return { verdict: "unproven", evidence: "was skipped, or could not be started" };
  const seen = `ran in only ${failed + passed} of ${runs.length} runs`;
  return { verdict: "unproven", evidence: failed > 0 ? `${seen}, and failed there${why}` : seen };
}
