import { builtHelper } from "../support/helper.ts";
import { read } from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";
import { makeOrders, target } from "./mutation.ts";

export default function mutate(): Measure {
  const root = makeOrders();
  const subject = () => JSON.parse(node(root, builtHelper("testing"), "mutate", target, "--fresh", "--json"));
  const baseline = () => node(root, "node_modules/@stryker-mutator/core/bin/stryker.js", "run");
  const { total, caught } = subject();
  baseline();
  const { mutants } = JSON.parse(read(root, "reports/mutation/mutation.json")).files[target];
  const killed = mutants.filter(({ status }) => /Killed|Timeout/.test(status)).length;
  if (total < mutants.length) throw new Error(`We make ${total} mutants, and Stryker ${mutants.length}.`);
  const name = `a cold mutate (${caught} of ${total} caught) against Stryker (${killed} of ${mutants.length})`;
  return { name, target: 0.25, samples: 5, subject, baseline };
}
