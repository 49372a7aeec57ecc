import { findBlock, withBlock } from "../../core/changes/block.ts";
import { fingerprint } from "../../core/changes/fingerprint.ts";
import { codeSpan } from "../../core/changes/markdown.ts";
import type { Original } from "../../core/changes/plan.ts";
import { type ConfiguredCommands, configPath } from "../../core/config.ts";
import { type Role, roles } from "../../detect/ecosystem.ts";
import { blockName, type Kept } from "./kept.ts";

const markerName = "project";
const labels: Record<Role, string> = {
  test: "Test",
  lint: "Lint",
  typecheck: "Type check",
  format: "Format",
  build: "Build",
  dev: "Run for development",
};

export function blockBody(commands: ConfiguredCommands): string {
  const lines = roles.flatMap((role) => {
    const command = commands[role]?.trim();
    if (!command) return [];
    const shown = command.includes("\n") ? `see \`commands.${role}\` in \`${configPath}\`` : codeSpan(command);
    return [`- ${labels[role]}: ${shown}`];
  });
  if (lines.length === 0) return `No commands are recorded yet. They belong under \`commands\` in \`${configPath}\`.`;
  return ["## Commands", "", "Run these from the repository's root.", "", ...lines].join("\n");
}

export function hasBlock(path: string, text: string): boolean {
  return findBlock(path, text, markerName) !== null;
}

/** The guide with this body in its block, unless the user has edited the block. */
export function planBlock(guide: Original, body: string, replace: string[]): { text: string; kept: Kept[] } {
  const text = guide.text ?? "";
  const found = findBlock(guide.path, text, markerName);
  if (!found?.edited || replace.includes(blockName) || fingerprint(found.body) === fingerprint(body)) {
    return { text: withBlock(text, found, markerName, body), kept: [] };
  }
  const only = (one: string, other: string): string[] => {
    const others = new Set(other.split("\n"));
    return one.split("\n").filter((line) => line.trim() !== "" && !others.has(line));
  };
  const lines = { yours: only(found.body, body), generated: only(body, found.body) };
  return { text, kept: [{ name: blockName, path: guide.path, line: found.begin + 1, ...lines }] };
}
