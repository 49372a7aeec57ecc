import type { Node } from "../../syntax/parser.ts";
import type { RunnerId } from "./commands.ts";
import type { Spec } from "./specs.ts";

/** A test file, which may not exist yet, and what is around it. */
export interface Site {
  root: string;
  path: string;
  runner: RunnerId;
  /** The repository's other files in the language, by path. */
  others: Map<string, string>;
}

/** A test that a file has. */
export interface Written {
  suites: string[];
  name: string;
  /** With its annotations. */
  start: number;
  end: number;
}

/** Something that takes tests: a suite, a class, a module or the file itself, whose path is empty. */
export interface Holder {
  path: string[];
  /** Between its brackets, where it has any. */
  start: number;
  end: number;
}

export interface Survey {
  tests: Written[];
  holders: Holder[];
}

/** How todos are spelled in one file. In the lines that it gives, a leading tab is one level of indentation. */
export interface Pen {
  /** What the todos need and the file lacks, and the offset to put it at. */
  imports: { at: number; lines: string[] };
  suitesOf(spec: Spec): string[];
  suite(name: string, inner: string[]): string[];
  todo(spec: Spec, name: string): string[];
}

/** The tests of one language. */
export interface Style {
  files: RegExp;
  runners: RunnerId[];
  /** The paths that its runners would look at, and those in words. */
  testFiles: { pattern: RegExp; such: string };
  comment: string;
  indent: string;
  /** Blank lines between definitions at the top of a file. One unless given. */
  gap?: number;
  /** Whether the files of a folder share their names. */
  sharesNames?: boolean;
  /** Makes a test's name from words. Without it, the title is the name. */
  identifier?(words: { subject: string[]; operation: string[]; title: string[] }): string;
  /** The runner that a file is for, where the language has several. */
  runnerOf?(site: Omit<Site, "runner">, text: string): RunnerId;
  /** A file before its first test. */
  blank(site: Site): string;
  survey(root: Node): Survey;
  pen(root: Node, site: Site): Pen;
}

export const indented = (lines: string[]): string[] => lines.map((line) => line && `\t${line}`);

export const wholeFile = (root: Node): Holder => ({ path: [], start: 0, end: root.endIndex });

export const between = (path: string[], { startIndex, endIndex }: Node): Holder => ({
  path,
  start: startIndex + 1,
  end: endIndex - 1,
});
