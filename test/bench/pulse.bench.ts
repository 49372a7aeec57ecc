import { builtHelper } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";
import { type Measure, node } from "./measure.ts";

export default function pulse(): Measure {
  const root = makeRepository();
  return {
    name: "pulse against a bare start of Node",
    target: 1.6,
    samples: 101,
    subject: () => node(root, builtHelper("journal"), "pulse", "Moved rounding into the cart"),
    baseline: () => node(root, "-e", "0"),
  };
}
