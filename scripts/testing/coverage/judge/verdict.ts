import { count } from "../../../core/words.ts";
import type { CoverageResult } from "../result.ts";

type Judged = Omit<CoverageResult, "failures" | "advice">;

/** Why `--check` fails. A measurement that saw nothing is no pass. */
export function failuresOf({ runs, missingTools, complete, reports, scope, files, diff }: Judged): string[] {
  const below = (diff?.files ?? files).filter(({ belowTarget }) => belowTarget).length;
  const sawLines = reports.some(({ hasLineData }) => hasLineData);
  const sawScope = diff !== null || (scope.lines ?? scope.statements)?.total;
  return [
    ...runs.flatMap(({ folder, result }) =>
      result === "failed"
        ? `tests fail in ${folder}`
        : result === "broken"
          ? `the run in ${folder} gave no report`
          : [],
    ),
    ...(complete ? [] : ["time ran out"]),
    ...missingTools.map(({ tool, folder }) => `${tool} is not installed in ${folder}`),
    ...(sawLines ? (sawScope ? [] : [`no report has lines of ${scope.path ?? "product code"}`]) : ["no line data"]),
    ...(below > 0 ? [`${count(below, "file is", "files are")} below target`] : []),
  ];
}

const legacy = { leastLines: 30, mostCovered: 0.2, mostChurn: 2 };

/** The languages bring their parser with them, so they are loaded only when there is a file to ask about. */
async function mutable(paths: string[]): Promise<string[]> {
  if (paths.length === 0) return [];
  const { findLanguage } = await import("../../languages/languages.ts");
  return paths.filter((path) => findLanguage(path));
}

export async function adviceOf(
  { files, diff }: Judged,
  churns: Map<string, number>,
): Promise<CoverageResult["advice"]> {
  const inScope = files.filter(
    ({ path, matched, risk }) =>
      matched && risk.target !== null && (!diff || diff.files.some((file) => file.path === path)),
  );
  // Only a measurement can say that a file is hardly tested. A missing test file of its name cannot.
  const bare = inScope.flatMap(({ path, lines }) =>
    lines && lines.covered <= legacy.mostCovered * lines.total ? { path, size: lines.total } : [],
  );
  const isNew = (path: string): boolean =>
    diff?.files.some((file) => file.path === path && file.total >= legacy.leastLines) ?? false;
  const old = bare.filter(
    ({ path, size }) => size >= legacy.leastLines && (churns.get(path) ?? 0) <= legacy.mostChurn && !isNew(path),
  );
  const solid = await mutable(
    inScope
      .filter(({ risk, belowTarget, lines }) => risk.class === "critical" && !belowTarget && lines?.total)
      .map(({ path }) => path),
  );
  return [
    ...[...new Set(old.map(({ path }) => path))].slice(0, 3).map((path) => ({ kind: "characterize" as const, path })),
    ...solid.slice(0, 3).map((path) => ({ kind: "mutate" as const, path })),
  ];
}
