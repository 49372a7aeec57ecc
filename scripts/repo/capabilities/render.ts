import { clip, firstOf, fitting } from "../../core/words.ts";
import type { Capabilities } from "./command.ts";
import { type Definition, kinds } from "./definitions.ts";
import type { LanguageServer } from "./servers.ts";
import type { Sourced } from "./testing.ts";

const room = 7800;

/** Every heading shows, so that an empty list reads as looked for and not found. */
function section(heading: string, lines: string[], size: number, rest?: string): string {
  if (lines.length === 0) return `${heading}: none`;
  const indented = lines.map((line) => `  ${clip(line, 400)}`);
  const most = fitting(indented, size, ({ length }) => length + 1).length;
  return [heading, ...firstOf(indented, most, rest)].join("\n");
}

const sourced = ({ name, source }: Sourced): string => `${name} (${source})`;

function languageServer({ name, source, extensions, installed }: LanguageServer): string {
  const state = installed ? "on the PATH" : "not on the PATH";
  return `${name} for ${extensions.join(" ")}: ${source ? `configured by ${source}` : "not configured"}, ${state}`;
}

function definition({ name, source, description, modelInvocable }: Definition, width: number): string {
  const said = description && width > 0 ? `: ${clip(description, width)}` : "";
  return `${name} (${source}${modelInvocable ? "" : ", user only"})${said}`;
}

/** Descriptions shrink before any name is left out. */
function definitions(found: Capabilities, size: number): string[] {
  const sizeAt = (list: Definition[], width: number): number =>
    list.reduce((sum, each) => sum + definition(each, width).length + 3, 0);
  const all = kinds.flatMap((kind) => found[kind]);
  const width = [240, 120, 80, 50, 30].find((each) => sizeAt(all, each) <= size) ?? 0;
  const share = Math.max(1, sizeAt(all, width) / size);
  const rest = "`capabilities WORD` narrows the lists";
  return [
    ...kinds.map((kind) => {
      const lines = found[kind].map((each) => definition(each, width));
      const heading = kind.charAt(0).toUpperCase() + kind.slice(1);
      return section(heading, lines, Math.max(200, sizeAt(found[kind], width) / share), rest);
    }),
    ...(width < 120 ? [`Descriptions were cut to fit. ${rest}.`] : []),
  ];
}

export function render(found: Capabilities): string {
  const { languages, frameworks, packageManager, testFramework } = found.stack;
  const stack = [...languages.map(({ id, version }) => [id, version ?? ""].join(" ").trim()), ...frameworks];
  const broken = found.broken.map(({ message }) => message);
  const commands = found.qualityCommands.map(
    ({ role, package: path, command, source }) =>
      `${role}${path === "." ? "" : ` in ${path}`}: ${command}${source ? ` (${source})` : ""}`,
  );
  const servers = found.mcpServers.map(
    ({ name, source, disabled }) => `${name} (${source}${disabled ? ", disabled" : ""})`,
  );
  const top = [
    ...(broken.length > 0 ? [section("Broken front matter", broken, 800)] : []),
    ...(found.warnings.length > 0 ? [section("Warnings", found.warnings, 500)] : []),
    `Stack: ${clip([...stack, packageManager, testFramework].filter(Boolean).join(", "), 300) || "unknown"}`,
    section("Quality commands (not run by this call)", commands, 1200),
    section("End-to-end tooling", found.endToEnd.map(sourced), 400),
    section("Verify scripts", found.verifyScripts.map(sourced), 500),
    section("MCP servers", servers, 700),
    section("Language servers", found.languageServers.map(languageServer), 700),
  ].join("\n");
  return [top, ...definitions(found, room - top.length - 800)].join("\n");
}
