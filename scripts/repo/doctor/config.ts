import type { z } from "zod";
import { configOf, configSection, configuredCommands, readConfig } from "../../core/config.ts";
import { asProblem, Problem } from "../../core/problem.ts";
import { sections } from "../config.ts";

/** Validates the shared keys and this plugin's. The committed file must hold alone too, as it does for teammates. */
export function checkConfig(root: string): string {
  const { files } = readConfig(root);
  if (files.length === 0) return "none yet, so everything is detected. `/repo:init` writes one";
  const faults = new Map<string, string>();
  for (const config of [configOf(files.slice(0, 1)), configOf(files)]) {
    const own = Object.entries<z.ZodType>(sections).map(
      ([name, schema]) =>
        () =>
          configSection(config, name, schema),
    );
    for (const validate of [() => configuredCommands(config), ...own]) {
      try {
        validate();
      } catch (error) {
        faults.set(asProblem(error).message, asProblem(error).remedy);
      }
    }
  }
  if (faults.size > 0) throw new Problem([...faults.keys()].join(" "), [...faults.values()].join(" "));
  return files.map(({ path }) => path).join(", ");
}
