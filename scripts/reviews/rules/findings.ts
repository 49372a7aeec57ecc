import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { printable } from "../../core/markup.ts";
import { clip, count } from "../../core/words.ts";
import type { findingsSyntax } from "../commands.ts";
import { openDesk } from "../desk.ts";
import { type Finding, readReports } from "../report/record.ts";
import { ranked } from "../report/wording.ts";
import { findingsIn } from "./themes.ts";

interface Listed {
  /** By category, most first. */
  findings: (Finding & { id: string; number: number | null })[];
}

const perPage = 30;

export async function run({ url }: Args<typeof findingsSyntax>, context: Context): Promise<Listed> {
  const all = [...findingsIn(readReports(await openDesk(context, url)))].map(([id, finding]) => ({ id, ...finding }));
  return { findings: ranked(all, ({ category }) => category).flatMap(([, own]) => own) };
}

export function render({ findings }: Listed, { page = 1 }: Args<typeof findingsSyntax>): string {
  const pages = Math.max(1, Math.ceil(findings.length / perPage));
  const lines = findings
    .slice((page - 1) * perPage, page * perPage)
    .map(({ id, category, file, summary }) =>
      clip(printable(`${id} | ${category} | ${clip(file ?? "-", 50)} | ${summary}`), 255),
    );
  const pulls = count(new Set(findings.map(({ number }) => number)).size, "pull request");
  return [
    `${count(findings.length, "finding")} in ${pulls}${pages > 1 ? `, page ${page} of ${pages} (--page N)` : ""}.`,
    ...lines,
  ].join("\n");
}
