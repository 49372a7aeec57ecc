import { z } from "zod";

const expected = "Expected a percentage from 0 to 100, or one of critical, business, infrastructure and excluded";
const target = z.union(
  [z.number().min(0, expected).max(100, expected), z.enum(["critical", "business", "infrastructure", "excluded"])],
  expected,
);

export const sections = {
  coverage: z.looseObject({
    targets: z
      .record(z.string().min(1), target)
      .nullish()
      .describe("By glob from the root: a percentage, or a class of risk. The last glob that matches a file decides."),
  }),
};
