import type { ReportFile } from "../read/coverage.ts";

/** One coverage tool's run, in one package. */
export interface ToolRun {
  /** From the root. */
  folder: string;
  tool: string;
  command: string;
  /** `failed` is failing tests. `broken` is a run that gave no report. */
  result: "passed" | "failed" | "broken" | "unfinished";
  failingTests: string[];
  /** The end of what it printed, unless it passed. */
  output: string | null;
}

/** A package whose coverage tool is not installed. */
export interface MissingTool {
  folder: string;
  tool: string;
  /** Runs from the root. */
  install: string;
}

export interface Runs {
  runs: ToolRun[];
  missing: MissingTool[];
  reports: ReportFile[];
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  /** Manifests that could not be read, and packages whose tests no known tool measures. */
  warnings?: string[];
}
