import { diffCoverage } from "./coverage.ts";
import type { Measure } from "./measure.ts";

export default (): Measure => ({
  name: "diff coverage from 100 MB of LCOV against 10 MB",
  target: 10,
  samples: 7,
  subject: diffCoverage("LCOV", 100).run,
  baseline: diffCoverage("LCOV", 10).run,
});
