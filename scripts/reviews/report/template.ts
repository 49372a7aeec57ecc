import { readOriginal } from "../../core/changes/plan.ts";
import { type Context, readAsset } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { textOf } from "../input.ts";

export const ownTemplate = ".groundwork/templates/review-report.md";
const slots = [
  "number",
  "title",
  "link",
  "repository",
  "author",
  "state",
  "reviewers",
  "figures",
  "tickets",
  "findings",
  "patches",
] as const;
const slot = /\{\{\s*(.*?)\s*\}\}/g;

export type Values = Record<(typeof slots)[number], string>;

export function readTemplate(context: Context, root: string): string {
  const { bytes } = readOriginal(root, ownTemplate);
  if (bytes === null) return readAsset(context, "templates/review-report.md");
  const text = textOf(bytes, ownTemplate);
  const used = [...text.matchAll(slot)];
  const unknown = used.find(([, name]) => !slots.some((each) => each === name));
  if (unknown)
    throw new Problem(
      `${ownTemplate}:${text.slice(0, unknown.index).split("\n").length}: there is no ${unknown[0]}.`,
      `Use ${slots.map((name) => `{{${name}}}`).join(", ")}.`,
    );
  if (used.some(([, name]) => name === "findings")) return text;
  throw new Problem(
    `${ownTemplate} has no {{findings}}, so a report would leave them out.`,
    "Add it, or delete the template.",
  );
}

/** A section whose slots are all empty is left out, with its heading. */
export function fill(template: string, values: Values): string {
  const filled = (name: string): string => values[name as keyof Values];
  const sections = template.split(/^(?=#{2,6} )/m).filter((section, at) => {
    const names = [...section.matchAll(slot)].map(([, name = ""]) => name);
    return at === 0 || names.length === 0 || names.some(filled);
  });
  return sections
    .join("")
    .replace(slot, (_, name: string) => filled(name))
    .trim();
}
