import type { Codebase } from "../../codebase.ts";

export interface Failure {
  file: string;
  name: string;
  message: string;
  details: string;
}

export interface Advice {
  kind: string;
  text: string;
  /** The helper's arguments that preview a fix, such as `test-fix sql-text`. */
  command: string | null;
}

/** What is known about these failures, beyond their messages. */
export async function adviceFor(_codebase: Codebase, _failures: Failure[]): Promise<Advice[]> {
  return [];
}
