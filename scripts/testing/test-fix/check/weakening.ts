export const kinds = [
  "deleted",
  "skipped",
  "shut-out",
  "assertion-removed",
  "assertion-loosened",
  "fault-missed",
  "bug-hidden",
  "failing",
] as const;

/** A place, and what happened there. */
export interface Remark {
  path: string;
  line: number | null;
  what: string;
}

/** One reason for which the check fails. */
export interface Weakening extends Remark {
  kind: (typeof kinds)[number];
}

export const quoted = ({ path }: { path: string[] }): string => `"${path.join(" > ")}"`;
