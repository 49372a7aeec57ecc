import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import type { guideSyntax } from "../plan/commands.ts";
import { type Guide, readGuides } from "./guides.ts";

export function run({ name }: Args<typeof guideSyntax>, context: Context): Guide {
  const all = [...readGuides(context, "modes"), ...readGuides(context, "guides")];
  const found = all.find((guide) => guide.name === name);
  if (found) return { name, text: found.text };
  throw new Problem(`There is no guide "${name}".`, `Choose one of: ${all.map((guide) => guide.name).join(", ")}.`);
}

export const render = ({ text }: Guide): string => text;
