import type { Environment } from "../../../core/context.ts";
import type { Finished } from "../../../core/process.ts";
import type { Folder } from "../../../detect/folder.ts";

/** A folder whose tests may run by themselves. */
export interface Package {
  folder: Folder;
  /** The folder's absolute path. */
  directory: string;
  manager: string;
  framework: string | null;
  /** As `detect` spells it, or empty. */
  testCommand: string;
  /** The listed files below the folder, as paths from it. */
  files: string[];
  isWorkspace: boolean;
  /** The packages of the same ecosystem around this one, nearest first. */
  outer: Package[];
}

/** What an adapter may ask of this computer. */
export interface Machine {
  env: Environment;
  /** Asks a program something quick, in the package's folder. */
  ask(command: string, ...args: string[]): Promise<Finished>;
}

export interface Step {
  command: string;
  args: string[];
}

export interface Tests {
  /** Null where the output does not say. */
  ran: number | null;
  failing: string[];
}

/** How to measure one package. Making a plan runs no test and writes nothing. */
export interface Plan {
  env?: Environment;
  /** To write into the output folder first, by name. */
  files?: Record<string, string>;
  /** Each must pass for the tests to start. */
  before?: Step[];
  run: Step;
  /** These make the report, also after failing tests. */
  after?: Step[];
  /** Where reports may be. Only those that the run wrote count, and the same goes for `results`. */
  reports(): string[];
  results?(): string[];
  /** Reads the texts of the results, or what was printed. */
  tests(results: string[], printed: string): Tests;
  /** Turns output that is meant for programs into text for people. */
  readable?(printed: string): string;
  /** What the tool prints when it fails for a threshold of its own. */
  belowThreshold?: RegExp;
  /** What the tool prints when it was kept from downloading, and the command that downloads. */
  downloads?: { sign: RegExp; install: string }[];
}

/** A command that runs in the package's folder. */
export interface Lack {
  install: string;
}

export interface Job extends Package {
  /** An empty folder for all that the run writes. */
  output: string;
  /** A folder that outlasts the run. It may not exist yet. */
  cache: string;
  /** The packages inside that run by themselves, as paths from the folder. */
  apart: string[];
}

export interface Tool {
  id: string;
  /** Names of the files that it measures, and of those that may hold tests. */
  source: RegExp;
  testFiles: RegExp;
  fits(each: Package): boolean;
  /** Whether the tests of a package run with those of one around it. */
  isRunBy?(each: Package, outer: Package): boolean;
  /** Whether a package that has others inside leaves all testing to them. */
  onlyDelegates?(each: Package): boolean;
  plan(job: Job, machine: Machine): Promise<Plan | Lack>;
}

export async function works(machine: Machine, command: string, ...args: string[]): Promise<boolean> {
  return (await machine.ask(command, ...args)).code === 0;
}
