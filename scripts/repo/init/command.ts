import { type Changed, change } from "../../core/changes/engine.ts";
import { renderChanges } from "../../core/changes/preview.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository } from "../../core/repository.ts";
import { clip, firstOf } from "../../core/words.ts";
import { roles } from "../../detect/ecosystem.ts";
import { blockName, type Kept } from "./kept.ts";
import { type InitPlan, planInit } from "./plan.ts";

const replaceable = [blockName, ...roles.map((role) => `commands.${role}`)];

export function run(args: { apply: boolean; replace: string[] }, context: Context): Promise<Changed<InitPlan>> {
  const unknown = args.replace.find((name) => !replaceable.includes(name));
  if (unknown !== undefined) {
    throw new Problem(`--replace cannot be "${unknown}".`, `Choose from: ${replaceable.join(", ")}.`);
  }
  const repository = findRepository(context.cwd);
  return change(repository, { command: "init", apply: args.apply }, () =>
    planInit(context, repository.root, args.replace),
  );
}

function renderKept({ name, path, line, yours, generated }: Kept): string {
  const quote = (label: string, lines: string[]): string[] =>
    firstOf(
      lines.map((each) => `  ${label} ${clip(each, 200)}`),
      12,
    );
  return [
    `Kept your ${name} at ${path}:${line}. \`--replace ${name}\` would overwrite it.`,
    ...quote("yours:    ", yours.length === 0 && generated.length > 0 ? ["(deleted)"] : yours),
    ...quote("generated:", generated),
  ].join("\n");
}

export function render({ kept, warnings, changes, applied, commands }: Changed<InitPlan>): string {
  const listed = roles.flatMap((role) => (commands[role] ? [`  ${role}: ${clip(commands[role], 200)}`] : []));
  const summary =
    listed.length > 0
      ? ["Commands (read from files, not run):", ...listed]
      : ["No commands were found. Add yours under `commands` in .groundwork/config.yaml, then run init again."];
  const cautions = warnings.map((warning) => `Warning: ${warning}`);
  return [
    firstOf(cautions, 10).join("\n"),
    ...kept.map(renderKept),
    summary.join("\n"),
    renderChanges(changes, applied),
  ]
    .filter(Boolean)
    .join("\n\n");
}
