import { z } from "zod";
import { configOf, configSection } from "../../../core/config.ts";
import { parseConfigFile } from "../../../core/config-file.ts";
import { type Acceptance, acceptedPath } from "./acceptance.ts";

const gaps = z.record(
  z.string(),
  z.looseObject({
    path: z.string(),
    function: z.string().nullable().default(null),
    reason: z.string(),
    code: z.string(),
    lines: z.int().min(1),
    hash: z.string(),
    occurrence: z.int().min(1),
    occurrences: z.int().min(1),
  }),
);

/** The accepted gaps by id. The file follows the config's rules, and so names a fault by its line. */
export function parseAccepted(text: string): Record<string, Acceptance> {
  return configSection(configOf([parseConfigFile(acceptedPath, text)]), "gaps", gaps);
}
