import { columns } from "../../core/cli/help.ts";
import type { Context } from "../../core/context.ts";
import { findRepository } from "../../core/repository.ts";
import { clip, firstOf } from "../../core/words.ts";
import type { Detection, Versioned } from "../../detect/detection.ts";
import { firstListing } from "../../detect/first-listing.ts";

export async function run(_args: unknown, context: Context): Promise<Detection> {
  const { root, gitDir } = findRepository(context.cwd);
  const started = gitDir ? firstListing(context, root, gitDir) : undefined;
  // `detect` turns a failure into a warning, once it is loaded.
  started?.catch(() => {});
  const { detect } = await import("../../detect/detect.ts");
  return detect(context, root, started);
}

const versioned = (list: Versioned[]): string =>
  list.map(({ id, version }) => `${id} ${version ?? ""}`.trim()).join(", ");
const section = (title: string, lines: string[]): string[] => (lines.length > 0 ? [title, ...lines] : []);

export function render(found: Detection): string {
  const row = (label: string, value: string | number | null, fact = ""): [string, string] => {
    const source = found.sources[fact];
    return [label, value ? `${value}${source ? `  (${source})` : ""}` : "unknown"];
  };
  const warnings = found.warnings.map((warning) => `Warning: ${warning}`);
  const repositories = found.repositories.map(({ path, defaultBranch, codeHost }): [string, string] => [
    path,
    [codeHost, defaultBranch].filter(Boolean).join(", "),
  ]);
  const packages = found.packages.map(({ path, language, commands }): [string, string] => [
    path,
    [language, commands.test].filter(Boolean).join(": "),
  ]);
  return [
    ...firstOf(warnings, 10),
    "Stack",
    ...columns([
      row("languages", versioned(found.languages), "language"),
      row("package manager", found.packageManager, "packageManager"),
      row("test framework", found.testFramework, "testFramework"),
      row("frameworks", versioned(found.frameworkDetails) || "none found"),
      row("project type", found.projectType, "projectType"),
      row("dev port", found.devPort, "devPort"),
      row("source", clip(found.layout.source.join(", "), 200)),
      row("tests", clip(found.layout.tests.join(", "), 200)),
      row("default branch", found.defaultBranch, "defaultBranch"),
      row("code host", found.codeHost, "codeHost"),
    ]),
    "Commands (read from files, not run)",
    ...columns(Object.entries(found.commands).map(([role, line]) => row(role, line, `commands.${role}`))),
    ...section("Repositories", firstOf(columns(repositories), 20)),
    ...section("Packages", firstOf(columns(packages), 30)),
  ].join("\n");
}
