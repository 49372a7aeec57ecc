import type { Environment } from "../../core/context.ts";

/** How to start the process that serves rounds. See `protocol.ts` for what it must do. */
export interface Launch {
  /** From the root, so that one launch fits both the repository and its copy. */
  folder: string;
  command: string;
  args: string[];
  env: Environment;
}

export interface TestFileFacts {
  root: string;
  path: string;
  text: string;
  /** The modules that it imports. */
  specifiers: string[];
}

/** All that the gate knows about one test runner. */
export interface Runner {
  /** As `detect` spells it. */
  id: string;
  /** Whether the file is in its language. */
  owns(path: string): boolean;
  /** It is the one for a repository in that language with no test yet. */
  isDefault?: boolean;
  /** Its worker answers a round's `trace`. Without that, what a test names stands for the other code that it runs. */
  traces: boolean;
  /** It also answers `traceLines`, which saves the gate a process. */
  tracesByLine?: boolean;
  /** Its worker can run a file again without a new process. */
  reusesProcess: boolean;
  /** Its driver reads no file before a round asks, and a `fresh` round takes up a test file that was rewritten. */
  rereads?: boolean;
  /** The module whose import shows that a file is written for it. */
  module: string;
  /** Whether the package around a file is set up for it, for test files that import no runner. */
  isSetUpFor(file: TestFileFacts): boolean;
  /** `runtime` is the folder with the built worker files. Throws when the runner is not installed. */
  launch(file: TestFileFacts, runtime: string, env: Environment): Launch;
  /** What changes with the runner's environment and the packages in it, where these may lie outside the repository. */
  installed?(file: TestFileFacts, env: Environment): string;
  /** Runs the whole suite, for a repository that has no test command of its own. `testFiles` are all of this runner's. */
  suite(file: TestFileFacts, testFiles: string[], env: Environment): Launch;
}
