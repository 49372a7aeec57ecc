import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { readOriginal } from "../core/changes/plan.ts";
import { type Repository, resolveInside } from "../core/repository.ts";
import { readSettings } from "./desk.ts";
import { recordIn } from "./report/record.ts";

/** A report on disk, as it is to be published. */
export interface ReportPage {
  /** From the root. */
  path: string;
  /** The repository that it is about, such as `acme/shop`. */
  repository: string;
  /** Null for the summary. */
  number: number | null;
  /** The pull request's title, or "Summary". */
  title: string;
  /**
   * CommonMark with tables, in which all that came from a service is escaped with backslashes or stands in code. The
   * summary has a chart in a `text` code block, and links to the other reports by their file names. Without Groundwork's markers.
   */
  markdown: string;
}

/** Every report in the repository's report folder. Within one repository the summary comes last. */
export function readPages({ root }: Repository): ReportPage[] {
  const folder = resolveInside(root, readSettings(root).folder);
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true, encoding: "utf8" }) : [];
  const pages = names
    .filter((name) => /^[^\\/]+[\\/](pr-\d+|summary)\.md$/.test(name))
    .flatMap((name): ReportPage[] => {
      const { path, text } = readOriginal(root, join(folder, name));
      const found = text === null ? null : recordIn(path, text);
      if (text === null || !found) return [];
      const { repository, number, title } = found.record;
      const lines = text.split("\n").filter((_, at) => ![found.at, found.begin, found.end].includes(at));
      return [{ path, repository, number, title, markdown: `${lines.join("\n").trim()}\n` }];
    });
  const last = Number.MAX_SAFE_INTEGER;
  return pages.sort(
    (one, other) => one.repository.localeCompare(other.repository) || (one.number ?? last) - (other.number ?? last),
  );
}
