import { lstatSync } from "node:fs";
import { join } from "node:path";
import { change } from "../../../core/changes/engine.ts";
import { readOriginal, rewrite } from "../../../core/changes/plan.ts";
import type { Args } from "../../../core/cli/command.ts";
import type { Context } from "../../../core/context.ts";
import { Problem } from "../../../core/problem.ts";
import { findRepository } from "../../../core/repository.ts";
import { mergeTraces, type Traced, traceClauses } from "../../clauses/trace.ts";
import { type Codebase, openCodebase } from "../../codebase.ts";
import { latestRulings, type SavedRuling } from "../../gate/rulings.ts";
import { readAside, reasonFor } from "../aside.ts";
import { readBranch } from "../branch.ts";
import type { reportSyntax } from "../commands.ts";
import { lastPlan, type Part, type Plan } from "../record.ts";
import { renderReport } from "./markdown.ts";

export type Outcome = Pick<
  SavedRuling,
  "testFile" | "tests" | "faults" | "survivors" | "applied" | "suite" | "judgedAt"
>;

export interface RepositoryReport extends Pick<Part, "path" | "base" | "untestable" | "leftOut" | "warnings"> {
  /** The approved ones. Each has the gate's last result since the plan for every test file, or none. */
  targets: { target: string; outcomes: Outcome[] }[];
  declined: string[];
}

export interface TestReport {
  repositories: RepositoryReport[];
  criteria: Traced | null;
  /** Where `--save` put it. */
  saved: string | null;
}

async function reportOn(codebase: Codebase, part: Part, since: string): Promise<RepositoryReport> {
  const rulings = latestRulings(codebase).filter(({ judgedAt }) => judgedAt >= since);
  const aside = await readAside(codebase);
  const { path, base, leftOut, warnings } = part;
  const report: RepositoryReport = {
    path,
    base,
    leftOut,
    warnings,
    targets: [],
    declined: [],
    untestable: [...part.untestable],
  };
  for (const item of part.targets) {
    const { target } = item;
    const outcomes = rulings
      .filter((ruling) => ruling.target === item.path)
      .map(({ testFile, tests, faults, survivors, applied, suite, judgedAt }) => ({
        testFile,
        tests,
        faults,
        survivors,
        applied,
        suite,
        judgedAt,
      }));
    const reason = reasonFor(aside, item);
    if (reason) report.untestable.push({ target, reason });
    // The gate judges against a whole file, so two parts of one have one result.
    const twin = report.targets.find((each) => each.target.startsWith(`${item.path}:`));
    if (!item.approved && !reason) report.declined.push(target);
    else if (item.approved && twin) twin.target += `, ${target.slice(item.path.length + 1)}`;
    else if (item.approved && (!reason || outcomes.length > 0)) report.targets.push({ target, outcomes });
  }
  return report;
}

/** Labels such as AC1 come back on every branch, so only the test files of this piece of work count. */
async function traceCriteria(
  context: Context,
  codebase: Codebase,
  report: RepositoryReport,
  { document, clauses }: NonNullable<Plan["criteria"]>,
): Promise<Traced> {
  const changed = report.base === null ? [] : (await readBranch(context, codebase, report.base)).lines.keys();
  const own = new Set([
    ...changed,
    ...report.targets.flatMap(({ outcomes }) => outcomes.map(({ testFile }) => testFile)),
  ]);
  return traceClauses(codebase, document, clauses, (path) => own.has(path));
}

async function save(context: Context, report: TestReport): Promise<string> {
  const home = findRepository(context.cwd);
  const { path } = await change(home, { command: "test-report --save", apply: true }, () => {
    const time = context.now().toISOString();
    const stem = `.groundwork/test-reports/${time.slice(0, 19).replace("T", "-").replaceAll(":", "")}`;
    let path = `${stem}.md`;
    for (let copy = 2; lstatSync(join(home.root, path), { throwIfNoEntry: false }); copy++) path = `${stem}-${copy}.md`;
    const text = `# New tests on ${time.slice(0, 10)} at ${time.slice(11, 16)} UTC\n\n${renderReport(report, 200)}\n`;
    return { path, changes: [rewrite(readOriginal(home.root, path), text)] };
  });
  return path;
}

export async function run(args: Args<typeof reportSyntax>, context: Context): Promise<TestReport> {
  const plan = lastPlan(context);
  if (plan.repositories.some(({ targets }) => targets.some(({ approved }) => approved === null)))
    throw new Problem("The last plan has not been answered.", "Run `plan --approve` with all, none or numbers.");
  const repositories: RepositoryReport[] = [];
  const traces = [];
  for (const part of plan.repositories) {
    const codebase = await openCodebase(context, join(findRepository(context.cwd).root, part.path));
    const report = await reportOn(codebase, part, plan.madeAt);
    repositories.push(report);
    if (plan.criteria)
      traces.push({ repository: part.path, traced: await traceCriteria(context, codebase, report, plan.criteria) });
  }
  const report = { repositories, criteria: plan.criteria && mergeTraces(traces), saved: null };
  return { ...report, saved: args.save ? await save(context, report) : null };
}

export const render = (report: TestReport): string =>
  `${report.saved ? `Saved as ${report.saved}.\n\n` : ""}${renderReport(report, 8)}`;
