import { code, prose, row } from "../../core/markup.ts";
import { count } from "../../core/words.ts";
import { fileNameOf, type ReportRecord } from "./record.ts";
import { link, patchFigures, ranked } from "./wording.ts";

export interface Totals {
  pullRequests: number;
  threads: number;
  findings: number;
  patches: ReportRecord["patches"];
  /** Most first. */
  categories: { name: string; findings: number }[];
  /** More than one where they tie. */
  topCategories: string[];
  files: { path: string; findings: number; pullRequests: number }[];
}

const topOf = (groups: [string, unknown[]][]): string[] =>
  groups.filter(([, own]) => own.length === groups[0]?.[1].length).map(([name]) => name);

export function totalsOf(records: ReportRecord[]): Totals {
  const findings = records.flatMap(({ number, findings: own }) => own.map((finding) => ({ ...finding, number })));
  const sum = (amount: (record: ReportRecord) => number): number =>
    records.reduce((total, record) => total + amount(record), 0);
  const categories = ranked(findings, ({ category }) => category);
  return {
    pullRequests: records.length,
    threads: sum(({ threads }) => threads),
    findings: findings.length,
    patches: {
      proposed: sum(({ patches }) => patches.proposed),
      taken: sum(({ patches }) => patches.taken),
      unknown: sum(({ patches }) => patches.unknown),
    },
    categories: categories.map(([name, own]) => ({ name, findings: own.length })),
    topCategories: topOf(categories),
    files: ranked(findings, ({ file }) => file).map(([path, own]) => ({
      path,
      findings: own.length,
      pullRequests: new Set(own.map(({ number }) => number)).size,
    })),
  };
}

export function headlineOf({ pullRequests, threads, findings, topCategories, categories }: Totals): string {
  const [names, most] = [prose(topCategories.join(", ")), categories[0]?.findings];
  const top =
    topCategories.length > 1
      ? ` The top categories are ${names}, with ${most} each.`
      : ` The top category is ${names}, with ${most}.`;
  return `${count(findings, "finding")} in ${count(threads, "thread")} of ${count(pullRequests, "pull request")}.${findings > 0 ? top : ""}`;
}

/** Bars of text, which every wiki and terminal shows alike. */
function chartOf({ categories }: Totals): string {
  const rows = categories.map(({ name, findings }) => ({ label: name.replace(/[`\p{C}]/gu, " "), findings }));
  const width = Math.max(...rows.map(({ label }) => label.length));
  const scale = Math.min(3, 40 / (rows[0]?.findings ?? 1));
  const bars = rows.map(
    ({ label, findings }) =>
      `${label.padEnd(width)}  ${"█".repeat(Math.max(1, Math.round(findings * scale)))} ${findings}`,
  );
  return ["```text", ...bars, "```"].join("\n");
}

const table = (head: string[], rows: string[][]): string => [head, head.map(() => "---"), ...rows].map(row).join("\n");

export function renderSummary(name: string, records: ReportRecord[]): string {
  const totals = totalsOf(records);
  const pulls = records.map(({ number, title, url, threads, findings }) => [
    link(String(number), url),
    `[${prose(title, 100) || "Report"}](${fileNameOf(number)})`,
    String(threads),
    String(findings.length),
    prose(topOf(ranked(findings, ({ category }) => category)).join(", ")),
  ]);
  const files = totals.files
    .slice(0, 10)
    .map(({ path, findings, pullRequests }) => [code(path), String(findings), String(pullRequests)]);
  return [
    `# What review found in ${code(name)}`,
    headlineOf(totals),
    ...(totals.patches.proposed > 0 ? [`Patches: ${patchFigures(totals.patches)}.`] : []),
    ...(totals.findings > 0 ? ["## Findings by category", chartOf(totals)] : []),
    "## Pull requests",
    table(["Number", "Report", "Threads", "Findings", "Top category"], pulls),
    ...(files.length > 0
      ? ["## Files that draw the most findings", table(["File", "Findings", "Pull requests"], files)]
      : []),
    "Categories are model-labelled.",
  ].join("\n\n");
}
