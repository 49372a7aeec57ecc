import { join } from "node:path";
import type { Environment } from "../../../core/context.ts";
import type { Place } from "../protocol.ts";

/** Where building happens, in the helper and in the driver alike. */
export interface Site extends Place {
  runtime: string;
  env: Environment;
  run(
    command: string,
    args: string[],
    cwd: string,
    env?: Environment,
  ): Promise<{ code: number | null; output: string }>;
}

export const storeOf = ({ cache }: Site): string => join(cache, "junit");
export const runtimeSources = ({ runtime }: Site): string => join(runtime, "java");
