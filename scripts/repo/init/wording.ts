import { codeSpan, inertText } from "../../core/changes/markdown.ts";
import { configPath, localConfigPath } from "../../core/config.ts";
import { strings } from "../../detect/data.ts";
import { type Commands, type Role, roles } from "../../detect/ecosystem.ts";
import { choicesOf, preferenceNames, preferences, type Topic, topicNames, topics } from "./questions.ts";
import type { Preferences, Project, Verified } from "./sections.ts";

// Every command and answer takes one line and the preferences take three, so the block has 30 lines at most with its
// markers. All of our own words are ASCII, which a guide in any code page can hold.

/** What the committed config says. */
export interface Shared {
  commands: Commands;
  verified: Verified;
  project: Project;
  preferences: Preferences;
}

/** What is said of a command, in brackets after it, by its exact text. */
export type Remarks = Map<string, string>;

const longestAnswer = 600;
const labels: Record<Role, string> = {
  test: "Test",
  lint: "Lint",
  typecheck: "Type check",
  format: "Format",
  build: "Build",
  dev: "Run for development",
};
const precedence =
  "The user's request comes first, then this repository's own guidance, then these preferences, then a skill's defaults.";

function commandLines(commands: Partial<Commands>, remarks: Remarks): string[] {
  return roles.flatMap((role) => {
    const command = commands[role];
    if (!command) return [];
    const isLong = /[\n\r]/.test(command.trim());
    const shown = isLong ? `see \`commands.${role}\` in \`${configPath}\`` : codeSpan(command.trim());
    return [`- ${labels[role]}: ${shown}${remarks.has(command) ? ` (${remarks.get(command)})` : ""}`];
  });
}

const itemsOf = (answer: unknown): string[] => strings(answer).filter((item) => item.trim() !== "");

function oneLine(answer: string, place: string): string {
  const letters = [...answer];
  if (letters.length <= longestAnswer) return inertText(answer);
  return `${inertText(letters.slice(0, longestAnswer).join(""))}... (the rest is in \`${place}\`)`;
}

/** What stands in for the questions on the project that have no answer. */
export function unanswered({ project, commands }: Shared): { assumptions: string[]; openQuestions: string[] } {
  const checks = (["test", "lint", "typecheck"] as const).filter((role) => commands[role]);
  const hasChecks = checks.length > 0 || itemsOf(project.checks).length > 0;
  const assumed: Partial<Record<Topic, string>> = hasChecks
    ? { done: "Done means that the required checks pass", checks: `The required checks are: ${checks.join(", ")}` }
    : {};
  const open = topicNames.filter((name) => itemsOf(project[name]).length === 0);
  return {
    assumptions: open.flatMap((name) => assumed[name] ?? []),
    openQuestions: open.flatMap((name) => (assumed[name] ? [] : [topics[name].question])),
  };
}

/** Nothing where the interview was skipped: a list of questions alone would cost every session and tell it nothing. */
function projectLines(shared: Shared): string[] {
  const answered = topicNames.flatMap((name) => {
    const items = itemsOf(shared.project[name]);
    return items.length > 0 ? [`- ${topics[name].label}: ${oneLine(items.join("; "), configPath)}`] : [];
  });
  if (answered.length === 0) return [];
  const { assumptions, openQuestions } = unanswered(shared);
  const listed = (label: string, items: string[]): string[] =>
    items.length > 0 ? [`- ${label}: ${items.join("; ").toLowerCase()}.`] : [];
  return [...answered, ...listed("Assumed", assumptions), ...listed("Open questions", openQuestions)];
}

function preferenceLines(chosen: Preferences, place: string): string[] {
  const sentences = preferenceNames.flatMap((name) => {
    const wording: Record<string, string> = preferences[name];
    // A personal default has to be said, because it overrides a shared choice.
    const isSaid = place === localConfigPath || chosen[name] !== choicesOf(name)[0];
    return (isSaid && wording[chosen[name] ?? ""]) || [];
  });
  const paths = itemsOf(chosen.paths).map((path) => `\`${path}\``);
  const sensitive = paths.length > 0 ? `Ask before you change these paths: ${oneLine(paths.join(", "), place)}` : "";
  const said = [sentences.join(" "), sensitive].filter(Boolean);
  return said.length > 0 ? [...said, precedence].map((line) => `- ${line}`) : [];
}

const part = (heading: string, lines: string[]): string[] =>
  lines.length > 0 ? [`${heading}\n\n${lines.join("\n")}`] : [];

export function blockBody(shared: Shared, remarks: Remarks, hasPackages: boolean): string {
  const commands = commandLines(shared.commands, remarks);
  const none = hasPackages
    ? "No command covers the whole repository. Each package's own are in `.claude/rules/groundwork/`."
    : `No commands are recorded yet. They belong under \`commands\` in \`${configPath}\`.`;
  return [
    ...(commands.length > 0 ? part("## Commands\n\nRun these from the repository's root.", commands) : [none]),
    ...part("## The project", projectLines(shared)),
    ...part("## Working preferences", preferenceLines(shared.preferences, configPath)),
  ].join("\n\n");
}

export function packageBody(path: string, commands: Partial<Commands>, remarks: Remarks): string {
  const lead = `Commands for ${inertText(`\`${path}\``)}, to run from the repository's root:`;
  return part(lead, commandLines(commands, remarks)).join();
}

/** Null where this user has no preferences of their own. */
export function personalBody(own: Preferences): string | null {
  const heading = "## This user's working preferences\n\nWhere they differ from the shared preferences, these hold.";
  return part(heading, preferenceLines(own, localConfigPath))[0] ?? null;
}
