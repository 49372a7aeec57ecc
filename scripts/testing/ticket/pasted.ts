import { clip } from "../../core/words.ts";
import type { Issue } from "./trackers/issue.ts";

const longestTitle = 200;

/** Plain words, or a ticket as someone copied it: the first line is its title. */
export function readPasted(text: string): Issue {
  const field = (names: string): string | undefined =>
    new RegExp(`^(?:\\*\\*)?(?:${names})(?:\\*\\*)?:(?:\\*\\*)?[ \\t]*(\\S.*)`, "im").exec(text)?.[1];
  const [first = "", ...rest] = text.split("\n");
  const line = first.replace(/^#{1,6} +|^(title|summary): */i, "").replace(/^\*\*([^*]+)\*\*$/, "$1");
  const title = clip(line, longestTitle);
  const body = rest.join("\n").replace(/^(=+|-{3,})(\n|$)/, "");
  return {
    source: "text",
    key: null,
    url: null,
    title,
    description: title.endsWith("…") ? text : body,
    type: field("type|issue type|work item type"),
    labels: field("labels?|tags?")?.split(/[,;]/) ?? [],
  };
}
