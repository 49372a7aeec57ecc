import { builtHelper } from "../support/helper.ts";
import { write } from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";
import { makeOrders, target, testFile, tests } from "./mutation.ts";

export default function gateAgain(): Measure {
  const root = makeOrders();
  let edits = 0;
  const subject = () => {
    write(root, { [testFile]: tests(++edits) });
    return JSON.parse(node(root, builtHelper("testing"), "gate", testFile, "--target", target, "--json"));
  };
  const verdicts = subject().tests.map(({ verdict }) => verdict);
  const kept = verdicts.filter((verdict) => verdict === "keep").length;
  return {
    name: `a second round of the gate (${kept} of ${verdicts.length} tests kept) against a plain run of the file`,
    target: 3,
    samples: 9,
    subject,
    baseline: () => node(root, "node_modules/vitest/vitest.mjs", "run", testFile),
  };
}
