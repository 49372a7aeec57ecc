import type { Environment } from "../../core/context.ts";
import type { Package } from "../coverage/run/tool.ts";

/** What a package should be tested with. Commands run in its folder, and paths are from there. */
export interface Proposal {
  framework: string;
  coverageTool: string;
  testCommand: string;
  /** Null when nothing is missing. */
  install: string | null;
  /** Whether the install takes its list from the edits. */
  installsEdits?: boolean;
  /** Whether the command needs a place in the config, because the package's own files have none for it. */
  needsConfig?: boolean;
  ignore: string[];
  /** For the guide: where tests go. */
  layout: string;
  /** Each gets the file's text, or null where there is none, and its path for errors. */
  edits: Record<string, (text: string | null, path: string) => string>;
  notes?: string[];
}

/** The usual way to test one ecosystem. Proposing reads files and runs nothing. */
export interface Stack {
  /** As `detect` spells them. */
  languages: string[];
  source: RegExp;
  fits(each: Package): boolean;
  propose(each: Package, env: Environment): Proposal | Promise<Proposal>;
}
