import type { Context } from "../../core/context.ts";
import { type Codebase, factsOf } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";
import { openLanes } from "../mutation/lanes.ts";
import { openSite } from "../mutation/site.ts";
import type { Round, RoundResult } from "./protocol.ts";
import { runnerFor } from "./runners.ts";

/** Runs one of the user's own test files, with no fault and no copy. It ends as `hung` when the deadline passes. */
export type RunFile = (file: SourceFile, plan?: Pick<Round, "only" | "order" | "fresh">) => Promise<RoundResult>;

/** Keeps a runner warm for `work`, and ends it whatever happens. */
export async function withRunner<Result>(
  context: Context,
  codebase: Codebase,
  deadlineMs: number,
  work: (run: RunFile) => Promise<Result>,
): Promise<Result> {
  const signal = AbortSignal.timeout(Math.min(Math.ceil(deadlineMs), 2 ** 31 - 1));
  const site = openSite(context, codebase, { files: new Map(), links: [], packages: [] }, "");
  const lanes = openLanes(context);
  try {
    return await work(async (file, plan = {}) => {
      const facts = factsOf(codebase, file);
      const launch = runnerFor(facts).launch(facts, site.runtime, context.env);
      // A worker always has a target. No file is one here, so the test file stands in for compiled languages.
      const target = /\.(go|rs|java)$/.test(file.path) ? file.path : "";
      const session = await lanes.session(0, launch, { ...site.place, root: codebase.root, target });
      return session.run({ ...plan, file: file.path }, deadlineMs, signal);
    });
  } finally {
    await lanes.close();
    site.remove();
  }
}
