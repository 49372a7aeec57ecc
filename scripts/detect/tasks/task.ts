export interface Task {
  /** The tasks that run with it. */
  needs: string[];
  /** Its lines of shell. */
  lines: string[];
  /** Whether it cannot run without an argument. */
  takesArguments?: boolean;
}

export interface TaskFile {
  /** Its name in its folder. */
  file: string;
  tasks: Map<string, Task>;
  /** False where includes, pattern rules, computed names or a malformed file may hide more. */
  complete: boolean;
}
