import { z } from "zod";
import { publishSettings } from "./publish/settings.ts";

const usual = [
  "Accessibility",
  "Bug",
  "Security",
  "Regression",
  "Functionality",
  "Performance",
  "Code Quality",
  "Convention",
];
const category = z
  .string()
  .regex(/^(?!none$)[\p{L}\p{N}][\p{L}\p{N} &/+.-]{0,39}$/iu, 'Expected a short name other than "none"');

export const sections = {
  reviews: z.looseObject({
    repository: z.string().nullish().describe("The repository's URL, where it is not that of the git remote."),
    folder: z.string().min(1).default("docs/reviews").describe("Where reports go, from the root."),
    categories: z.array(category).min(1).default(usual).describe("What findings are sorted into."),
    bots: z.array(z.string()).default([]).describe("Accounts that are bots, although the service does not mark them."),
    publish: publishSettings.nullish(),
  }),
};

export type Settings = z.infer<typeof sections.reviews>;
