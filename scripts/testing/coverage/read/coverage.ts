export interface Ratio {
  covered: number;
  total: number;
}

/** Null where the reports do not measure that. */
export interface Figures {
  lines: Ratio | null;
  branches: Ratio | null;
  statements: Ratio | null;
}

/** Line numbers, in order. */
export interface LineDetail {
  covered: number[];
  uncovered: number[];
  /** Each line that has branches, with how many of them were taken. */
  branches: (Ratio & { line: number })[];
}

export interface FileCoverage extends Figures {
  /** From the root where it was matched to a file of the repository, and otherwise as the report spells it. */
  path: string;
  matched: boolean;
  /** Built on demand, because a large report is mostly about files that nobody asked about. */
  detail(): LineDetail;
}

/** A report to read. `base` is the folder, from the root, that its tool ran in, where that is known. */
export interface ReportFile {
  path: string;
  base?: string;
}

/** Any number of reports, merged. */
export interface Coverage {
  reports: { path: string; format: string; hasLineData: boolean }[];
  /** Of every file in the reports, matched or not. */
  totals: Figures;
  files: FileCoverage[];
  /** Report paths that fit no file of the repository, or several. */
  unmatched: string[];
  ambiguous: { path: string; candidates: string[] }[];
  /** Files that changed after a report about them was written. */
  stale: string[];
}
