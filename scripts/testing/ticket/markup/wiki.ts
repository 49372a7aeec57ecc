import { codeBlock, codeSpan, quote, table, withinLimit } from "./markdown.ts";

const signs: Record<string, string> = { "*": "**", _: "*", "-": "~~", "+": "" };

/** Code, links, addresses and escaped signs, inside which no sign means emphasis. */
const verbatim =
  /\{\{(.{1,2000}?)\}\}(?!\})|\[(?:([^[\]|\n]*)\|)?((?:https?:|mailto:|~|\^)[^[\]|\n]*)(?:\|[^[\]\n]*)?\]|!([^\s!|][^!|\n]{0,200}\.\w{3,4})(?:\|[^!\n]{0,200})?!|https?:\/\/[^\s|]+|\\[^\\]/g;
const emphasis = /(?<![\p{L}\p{N}*_+-])([*_+-])(?![\s*+-])(.{0,500}?[^\s-])\1(?![\p{L}\p{N}])/gu;

const emphasised = (text: string): string =>
  text.replace(emphasis, (_, sign: string, inner: string) => signs[sign] + emphasised(inner) + signs[sign]);

function spellVerbatim(whole: string, code?: string, label?: string, target?: string, image?: string): string {
  if (code) return codeSpan(code.replace(/\\([{}[\]*_|-])/g, "$1"));
  if (image || target?.startsWith("^")) return `(attachment: ${image ?? target?.slice(1)})`;
  if (target?.startsWith("~")) return `@${target.slice(1)}`;
  if (target) return label ? `[${label}](${target})` : target;
  return whole;
}

/** Applies `change` to a line with its verbatim parts out of the way, and puts them back into each piece. */
function inline(line: string, change: (text: string) => string[] = (text) => [text]): string[] {
  const kept: string[] = [];
  const rest = line
    .replace(verbatim, (whole, code, label, target, image) => {
      return `\0${kept.push(spellVerbatim(whole, code, label, target, image)) - 1}\0`;
    })
    .replace(/\{(?:color|anchor)(?::[^{}]*)?\}/g, "")
    .replace(/\{([*_+-])\}/g, "$1")
    .replace(/ ?\\\\ ?/g, " ");
  return change(rest).map((piece) => emphasised(piece).replace(/\0(\d+)\0/g, (_, at) => kept[Number(at)] ?? ""));
}

function fromLines(text: string): string {
  const lines: string[] = [];
  let rows: string[][] = [];
  /** For each open list, how many items it has had. */
  let counts: number[] = [];
  for (const line of `${text}\n`.split("\n").map((each) => each.trim())) {
    if (line.startsWith("|")) {
      rows.push(inline(line, (row) => row.replace(/^\|\|?|\|\|?$/g, "").split(/\|\|?/)));
      continue;
    }
    if (rows.length > 0) lines.push("", table(rows), "");
    rows = [];
    const [, marks = "", item = ""] = /^([*#]{1,20}|-{1,3})\s+(.*)/.exec(line) ?? [];
    counts = [...marks].map((_, at) => (counts[at] ?? 0) + Number(at === marks.length - 1));
    const [, level, heading = ""] = /^h([1-6])\.\s*(.*)/.exec(line) ?? [];
    if (marks) {
      const markers = [...marks].map((mark, at) => (mark === "#" ? `${counts[at]}. ` : "- "));
      lines.push(`${" ".repeat(markers.slice(0, -1).join("").length)}${markers.at(-1)}${inline(item)}`);
    } else if (level) lines.push("", `${"#".repeat(Number(level))} ${inline(heading)}`, "");
    else if (line.startsWith("bq. ")) lines.push(`> ${inline(line.slice(4))}`, "");
    else if (/^-{4,}$/.test(line)) lines.push("", "---", "");
    else lines.push(...inline(line));
  }
  return lines
    .join("\n")
    .replace(/\n{3,}/g, "\n\n")
    .trim();
}

/** Jira's wiki markup as Markdown. */
export function fromWiki(markup: string): string {
  let rest = withinLimit(markup).replace(/\r\n?/g, "\n").replaceAll("\0", "");
  const parts: string[] = [];
  for (;;) {
    const opening = /(?<![{\\])\{(code|noformat|quote|panel)(?::([^{}]*))?\}/.exec(rest);
    parts.push(fromLines(rest.slice(0, opening?.index)));
    if (!opening) return parts.filter(Boolean).join("\n\n");
    const [tag, name, options = ""] = opening;
    const start = opening.index + tag.length;
    const end = rest.indexOf(`{${name}}`, start);
    const inner = rest.slice(start, end < 0 ? undefined : end);
    rest = end < 0 ? "" : rest.slice(end + `{${name}}`.length);
    const title = /(?:^|\|)title=([^|]+)/.exec(options)?.[1];
    if (title) parts.push(`**${title.trim()}**`);
    if (name === "code" || name === "noformat") {
      parts.push(codeBlock(inner, /(?:^|\||language=)([\w+#-]+)(?:\||$)/.exec(options)?.[1]));
    } else {
      // What is left of its own kind is an opening that was never closed, and would nest without end.
      const content = fromWiki(inner.replace(new RegExp(`\\{${name}:[^{}]*\\}`, "g"), ""));
      parts.push(name === "quote" ? quote(content) : content);
    }
  }
}
