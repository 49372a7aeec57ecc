import { z } from "zod";

const expected = "Expected a percentage from 0 to 100, or one of critical, business, infrastructure and excluded";
const target = z.union(
  [z.number().min(0, expected).max(100, expected), z.enum(["critical", "business", "infrastructure", "excluded"])],
  expected,
);

const otherRunner = z
  .strictObject({
    command: z
      .string("Expected a command as text")
      .regex(/\S/, "Expected a command as text")
      .describe("Builds and runs the tests, from the root. It may use {file}, {name} and {report}."),
    report: z.string().min(1).optional().describe("A glob from the root for the JUnit XML that the command writes."),
  })
  .refine(
    ({ command, report }) => command.includes("{report}") !== (report !== undefined),
    "Expected either {report} in the command, or a `report` glob for the JUnit XML that it writes",
  );

const toggle = (usual: boolean, job: string) => z.boolean("Expected true or false").default(usual).describe(job);
const attempts = "Expected a whole number of at least 1";

export const sections = {
  tdd: z.looseObject({
    confirmBeforeGreen: toggle(true, "/tdd asks before it writes the code for a red test."),
    confirmBeforeRefactor: toggle(true, "/tdd asks before it refactors."),
    maxRedAttempts: z.int(attempts).min(1, attempts).default(3).describe("Refused reds in a row before /tdd asks."),
    runFullSuiteEachPhase: toggle(false, "Every step of /tdd runs the whole suite, not only the last."),
    autoStartServer: toggle(false, "/tdd starts `commands.dev` before the first test."),
  }),
  runners: z
    .record(z.string().min(1), otherRunner)
    .describe("By glob from the root: how the gate runs these test files. The last glob that matches a file decides."),
  coverage: z.looseObject({
    targets: z
      .record(z.string().min(1), target)
      .nullish()
      .describe("By glob from the root: a percentage, or a class of risk. The last glob that matches a file decides."),
  }),
};
