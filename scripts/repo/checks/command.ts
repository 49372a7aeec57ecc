import { type Changed, change } from "../../core/changes/engine.ts";
import { withIgnoreLines } from "../../core/changes/ignore.ts";
import { type Change, readOriginal, rewrite } from "../../core/changes/plan.ts";
import { renderChanges } from "../../core/changes/preview.ts";
import { configOf, configPath, readConfig } from "../../core/config.ts";
import { parseConfigFile } from "../../core/config-file.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { findRepository, type Repository } from "../../core/repository.ts";
import { firstOf } from "../../core/words.ts";
import { readTree } from "../../detect/files.ts";
import { approvalFile, readApproval } from "./approval.ts";
import { discover, type Missing } from "./discover.ts";
import { importChecks } from "./import.ts";
import { type KeptCheck, planChecks } from "./plan.ts";
import { type CheckView, describe, standings, viewOf } from "./standing.ts";
import { type Unchecked, uncheckedTypes } from "./unchecked.ts";

interface ChecksPlan {
  /** As the config will have them, with this user's overrides. */
  checks: CheckView[];
  missing: Omit<Missing, "declared">[];
  unchecked: Unchecked[];
  kept: KeptCheck[];
  warnings: string[];
  changes: Change[];
}

async function plan(context: Context, repository: Repository): Promise<ChecksPlan> {
  const { root } = repository;
  const personal = readConfig(root).files.filter(({ path }) => path !== configPath);
  const tree = await readTree(context, root);
  const found = discover(context.env, tree);
  const imported = importChecks(root);
  const config = readOriginal(root, configPath);
  const start = config.text?.trim() ? config.text : readAsset(context, "templates/config.yaml");
  const { text, kept } = planChecks(start, found, imported.checks);

  const planned = configOf([parseConfigFile(configPath, text), ...personal]);
  const all = standings(context.env, repository, planned, readApproval(repository));
  const ignore = readOriginal(root, ".groundwork/.gitignore");
  const changes = [
    rewrite(config, text),
    rewrite(ignore, withIgnoreLines(ignore.text ?? "", ["local.yaml", "state/"])),
  ];
  return {
    checks: all.map(viewOf),
    missing: found.missing.map(({ name, program, source }) => ({ name, program, source })),
    unchecked: uncheckedTypes(tree.files, all),
    kept,
    warnings: [
      ...(approvalFile(repository) ? [] : ["Checks can be approved only in a git repository. Run `git init` first."]),
      ...tree.warnings,
      ...imported.skipped.map((each) => `Not imported from ${each}`),
    ],
    changes: text === start ? [] : changes,
  };
}

export function run({ apply }: { apply: boolean }, context: Context): Promise<Changed<ChecksPlan>> {
  const repository = findRepository(context.cwd);
  return change(repository, { command: "checks", apply }, () => plan(context, repository));
}

export function render({ checks, missing, unchecked, kept, warnings, changes, applied }: Changed<ChecksPlan>): string {
  const headed = (heading: string, lines: string[]): string[] => (lines.length > 0 ? [heading, ...lines] : []);
  const types = unchecked.map(({ extension, files }) => `${extension} (${files})`);
  const absent = missing.map(({ name, program, source }) => `  ${name}: ${source} asks for ${program}`);
  const yours = kept.map(({ name, why, generated }) => `  ${name}, which you ${why}. Found: ${generated.join(" ")}`);
  const isWaiting = checks.some(({ state }) => state === "not-approved");
  return [
    firstOf(
      warnings.map((warning) => `Warning: ${warning}`),
      8,
    ),
    checks.length > 0
      ? ["Checks", ...firstOf(checks.map(describe), 20)]
      : ["No installed formatter or linter was found."],
    headed("Not installed", firstOf(absent, 10)),
    headed("Left as you have them", firstOf(yours, 10)),
    types.length > 0 ? [`No check: ${firstOf(types, 15).join(", ")}`] : [],
    isWaiting ? ["A check runs only once it is in the config and approved. `approve-checks` shows what waits."] : [],
    [renderChanges(changes, applied)],
  ]
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}
