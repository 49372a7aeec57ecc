import { spawnSync } from "node:child_process";

/** What a file named `*.bench.ts` in this folder exports by default, from a function that sets it up. */
export interface Measure {
  name: string;
  /** The highest ratio that meets the target. */
  target: number;
  samples: number;
  /** The subject's peak memory in megabytes, where that has a target too. */
  memory?: { peak: number; target: number };
  subject(): unknown;
  baseline(): unknown;
}

/** Runs Node to its end. The environment is bare, because settings such as extra certificates slow the baseline. */
export function node(cwd: string, ...argv: string[]) {
  const options = { cwd, env: { PATH: process.env.PATH }, maxBuffer: 2 ** 30 };
  const { status, stdout, stderr } = spawnSync(process.execPath, argv, options);
  if (status !== 0) throw new Error(`node ${argv.join(" ")} failed: ${stderr}`);
  return stdout.toString();
}

const median = (values: number[]) => values.toSorted((one, other) => one - other)[values.length >> 1] as number;

/** Median milliseconds of each side. They take turns, and turns at going first, so that a busy spell slows both. */
export async function compare(measure: Measure) {
  const times = { subject: [] as number[], baseline: [] as number[] };
  const sides = ["subject", "baseline"] as const;
  for (const side of sides) await measure[side]();
  for (let round = 0; round < measure.samples; round++) {
    for (const side of round % 2 ? sides : sides.toReversed()) {
      const start = performance.now();
      await measure[side]();
      times[side].push(performance.now() - start);
    }
  }
  return { subject: median(times.subject), baseline: median(times.baseline) };
}
