import { z } from "zod";

export const resultSchema = z.object({
  /** From the root. For a run that failed outside every file, its folder. */
  file: z.string(),
  /** Its suites' names and its own. Empty for a whole file, such as one that does not load. */
  path: z.array(z.string()),
  status: z.enum(["passed", "failed", "skipped"]),
});

export type Noted = z.infer<typeof resultSchema>;
export type Named = Pick<Noted, "file" | "path">;

export interface TestResult extends Noted {
  message: string;
  /** The stack trace. */
  details: string;
  /** What the runner itself says of a failure, where it says so. */
  kind?: "assertion" | "timeout";
  /** pytest's node id. */
  id?: string;
}

export interface SuiteResults {
  /** In the order in which they ran. */
  tests: TestResult[];
  ms: number;
  /** It was ended at a test that hangs, so the later ones have no result. */
  cutShort?: boolean;
}

export const labelOf = ({ file, path }: Named): string => [file, ...path].join(" > ");
export const hasFailed = ({ status }: Noted): boolean => status === "failed";

/** Both ends of a long trace: JavaScript has the cause at its start, and Python at its end. */
export const shortened = (trace: string): string =>
  trace.length <= 8000 ? trace : `${trace.slice(0, 4000)}\n…\n${trace.slice(-4000)}`;

/** A run that failed with no test to blame, as for a broken config or an error after the last test. */
export function failedRun(folder: string, output: string): TestResult {
  const lines = output.split("\n").filter((line) => line.trim());
  const message = lines.findLast((line) => /^(E\s+)?\s*[\w.]*(Error|Exception|ERROR)\b.*:/.test(line)) ?? lines.at(-1);
  return {
    file: folder,
    path: [],
    status: "failed",
    message: message?.replace(/^E\s+/, "").trim() ?? "The run failed and printed nothing.",
    details: shortened(output),
  };
}

export type Totals = Record<Noted["status"], number>;

export function totalsOf(tests: Noted[]): Totals {
  const totals = { passed: 0, failed: 0, skipped: 0 };
  for (const { status } of tests) totals[status] += 1;
  return totals;
}
