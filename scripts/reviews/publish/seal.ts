import { createHash } from "node:crypto";
import type { Stored, Wiki } from "./wiki.ts";

// The seal is visible text at the foot of the page: Confluence drops comments, and a clone has no record of its own.
// Its parts stand for the report, the content as sent, the page's version, and the essence of the content.
const pattern = /\bgw1-([\da-f]{8})-([\da-f]{8})-(\d+)-([\da-f]{8})\b(?!.*\bgw1-[\da-f]{8}-)/s;
const blank = "gw1-00000000-00000000-0-00000000";

export const digest = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

/** Markdown with room for a seal. */
export const withFooter = (markdown: string): string =>
  `${markdown.trimEnd()}\n\n---\n\nPublished by Groundwork, which leaves this page alone once it is edited. ${blank}\n`;

const essenceOf = (wiki: Wiki, content: string): string => digest(wiki.essence(content.replace(pattern, blank)));

/** Rendered content with its footer, ready to be written over `stored`. */
export function sealed(wiki: Wiki, report: string, content: string, stored: Stored | null): string {
  const parts = [digest(report), digest(content), wiki.nextVersion(stored) ?? 0, essenceOf(wiki, content)];
  return content.replace(pattern, `gw1-${parts.join("-")}`);
}

export const isIntact = (wiki: Wiki, content: string): boolean =>
  pattern.exec(content)?.[4] === essenceOf(wiki, content);

/** How a stored page stands to the content that a report now has. */
export function standing(
  wiki: Wiki,
  report: string,
  content: string,
  stored: Stored,
): "not-ours" | "edited" | "unchanged" | "outdated" {
  const [, owner, sent, version] = pattern.exec(stored.content) ?? [];
  if (owner !== digest(report)) return "not-ours";
  // The version tells of an edit that leaves the words alone, such as an added picture.
  if (!isIntact(wiki, stored.content) || (version !== "0" && version !== stored.version)) return "edited";
  return sent === digest(content) ? "unchanged" : "outdated";
}
