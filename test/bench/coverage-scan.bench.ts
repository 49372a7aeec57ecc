import { diffCoverage, scan } from "./coverage.ts";
import { type Measure, node } from "./measure.ts";

export default function measure(): Measure {
  const { root, report, memory, run } = diffCoverage("LCOV", 100);
  return {
    name: "diff coverage from 100 MB of LCOV against Node scanning it",
    target: 2.5,
    samples: 15,
    memory,
    subject: run,
    baseline: () => node(root, "-e", scan, report),
  };
}
