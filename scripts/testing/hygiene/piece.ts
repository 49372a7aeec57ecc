/** A fixture, helper or mock, as its own file shows it. */
export interface Piece {
  what: "fixture" | "helper" | "mock";
  name: string;
  line: number;
  /** Its code without its name, comments or layout. Null where copies are too slight to be worth merging. */
  fingerprint: string | null;
  /**
   * What could use it: its own `file`, files that load this one (`importers`), whatever pytest lets ask for a
   * `fixture`, its `folder`, or the whole `repository`. Null where it may be used without being named.
   */
  reach: "file" | "importers" | "fixture" | "folder" | "repository" | null;
  /** Where its name does not count as a use. */
  own: [start: number, end: number][];
  /** The module that it stands in for, as it is spelled. */
  mocks?: string;
}

export const ifAtLeast = (tokens: number, fingerprint: string): string | null =>
  fingerprint.split(" ").length >= tokens ? fingerprint : null;
