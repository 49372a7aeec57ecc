import { lstatSync } from "node:fs";
import { join } from "node:path";
import { change } from "../../../core/changes/engine.ts";
import { readOriginal, rewrite } from "../../../core/changes/plan.ts";
import type { Context } from "../../../core/context.ts";
import { code } from "../../../core/markup.ts";
import type { Repository } from "../../../core/repository.ts";
import type { CoverageResult } from "../result.ts";
import { measurementOf, reportPath, snapshotComment } from "./saved.ts";
import { renderSection, sections } from "./sections.ts";

const mostRows = 200;

function renderReport(result: CoverageResult, moment: Date): string {
  const time = moment.toISOString();
  const parts = [
    `## Coverage on ${time.slice(0, 10)} at ${time.slice(11, 16)} UTC`,
    result.commit ? `Measured on the work tree at commit ${code(result.commit)}.` : "Measured with no commit.",
    ...sections({ ...result, written: [] }, { wholeScope: true }).map((section) => renderSection(section, mostRows)),
    snapshotComment({ time, ...measurementOf(result) }),
  ];
  return `${parts.join("\n\n")}\n`;
}

/** A name that is taken gives way to the next second's, which keeps the names in order. */
function freePath(root: string, moment: Date, scope: string | null): string {
  for (let time = moment.getTime(); ; time += 1000) {
    const path = reportPath(new Date(time), scope);
    if (!lstatSync(join(root, path), { throwIfNoEntry: false })) return path;
  }
}

/** Keeps a dated report, and returns its path from the root. */
export async function saveReport(context: Context, repository: Repository, result: CoverageResult): Promise<string> {
  const { path } = await change(repository, { command: "coverage --save", apply: true }, () => {
    const moment = context.now();
    const path = freePath(repository.root, moment, result.scope.path);
    return { path, changes: [rewrite(readOriginal(repository.root, path), renderReport(result, moment))] };
  });
  return path;
}
