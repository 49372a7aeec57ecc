import MarkdownIt from "markdown-it";
import { isLocalLink } from "./wiki.ts";

const parser = new MarkdownIt();

const pieces = new RegExp(
  [
    /(?<kept>\\[^<]|&#?\w+;|<https?:[^\s<>]*>|(?<ticks>`+)(?!`).*?(?<!`)\k<ticks>(?!`)|`+)/,
    /(?<angle>\\?<)/,
    /(?<macro>\[\[_\w+_\]\])/,
    /\[(?<label>(?:\\.|`[^`]*`|[^[\]\\`])*)\]\((?<target><[^<>]*>|(?:\\.|\([^\s()]*\)|[^\s()\\])*)\)/,
    // Work items, pull requests, people, formulas, containers and emoji.
    /#(?=\w)|!(?=\d)|[@$]|:(?=:)|(?<=:):|:(?=[+-]?\w[\w+\\-]*:)/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

type PathOfLink = (href: string) => string | null;

function escapeLine(line: string, pathOf: PathOfLink): string {
  return line.replace(pieces, (piece, ...rest) => {
    const { kept, angle, macro, label, target = "" } = rest.at(-1) as Record<string, string | undefined>;
    if (kept) return piece;
    if (angle) return "&lt;";
    if (macro) return piece.replace(/[[\]_]/g, "\\$&");
    if (label === undefined) return `\\${piece}`;
    const href = target.replace(/^<|>$/g, "");
    const path = isLocalLink(href) ? pathOf(href) : target;
    const text = escapeLine(label, pathOf);
    return path === null ? text : `[${text}](${path})`;
  });
}

/** CommonMark in which nothing is read as the wiki's own syntax, and whose links to reports lead to their pages. */
export function toAzureMarkdown(markdown: string, pathOf: PathOfLink): string {
  const lines = markdown.split(/\r\n?|\n/);
  const code = parser.parse(markdown, {}).filter(({ type }) => type === "fence" || type === "code_block");
  return lines
    .map((line, at) => {
      const block = code.find(({ map }) => map && at >= map[0] && at < map[1]);
      if (!block) return escapeLine(line, pathOf);
      // The wiki draws these instead of showing them.
      const isDrawn = at === block.map?.[0] && /^\s*(mermaid|math|katex)\b/i.test(block.info);
      return isDrawn ? line.replace(block.info, "text") : line;
    })
    .join("\n");
}
