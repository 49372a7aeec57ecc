import type { Repository } from "../core/repository.ts";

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
export function readPages(_repository: Repository): ReportPage[] {
  return [];
}
