import { columns } from "../../core/cli/help.ts";
import type { Context } from "../../core/context.ts";
import { findRepository } from "../../core/repository.ts";
import { firstOf } from "../../core/words.ts";
import { type Detection, detect } from "../../detect/detect.ts";

export function run(_args: unknown, context: Context): Promise<Detection> {
  return detect(context, findRepository(context.cwd).root);
}

export function render({ language, packageManager, testFramework, ...found }: Detection): string {
  const rows = (facts: Record<string, string | null>): string[] =>
    columns(Object.entries(facts).map(([name, value]) => [name, value ?? "unknown"]));
  const packages = found.packages.map(({ path }) => `  ${path}`);
  const warnings = found.warnings.map((warning) => `Warning: ${warning}`);
  return [
    ...firstOf(warnings, 10),
    "Stack",
    ...rows({
      language,
      "package manager": packageManager,
      "test framework": testFramework,
      frameworks: found.frameworks.join(", ") || "none found",
    }),
    "Commands (read from files, not run)",
    ...rows(found.commands),
    ...(packages.length > 0 ? ["Packages", ...firstOf(packages, 30)] : []),
  ].join("\n");
}
