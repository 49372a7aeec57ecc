import { z } from "zod";
import { codeBlock, codeSpan, deepest, escapeText, listItem, quote, table, tooDeep } from "./markdown.ts";

const attrs = z.record(z.string(), z.unknown()).catch({});
const shape = z.object({
  type: z.string(),
  text: z.string().catch(""),
  attrs,
  marks: z.array(z.object({ type: z.string(), attrs })).catch([]),
  content: z.array(z.unknown()).catch([]),
});

type Node = Omit<z.infer<typeof shape>, "content"> & { content: Node[] };

function nodesOf(values: unknown[], depth: number): Node[] {
  if (depth > deepest) throw tooDeep();
  return values.flatMap((value) => {
    const { data } = shape.safeParse(value);
    return data ? { ...data, content: nodesOf(data.content, depth + 1) } : [];
  });
}

const attribute = ({ attrs }: Pick<Node, "attrs">, ...names: string[]): string =>
  String(names.map((name) => attrs[name]).find((value) => value && typeof value !== "object") ?? "");

const signs = new Map(Object.entries({ strong: "**", em: "*", strike: "~~" }));

function marked({ text, marks }: Node): string {
  const core = text.trim();
  if (!core) return text;
  let shown = marks.some(({ type }) => type === "code") ? codeSpan(core) : escapeText(core);
  for (const mark of marks) {
    const sign = signs.get(mark.type) ?? "";
    shown = mark.type === "link" ? `[${shown}](${attribute(mark, "href")})` : sign + shown + sign;
  }
  // Emphasis that starts or ends with a space is none in Markdown.
  return text.replace(core, () => shown);
}

const inline = ({ content }: Node): string => content.map(render).join("");
const blocks = ({ content }: Node, gap = "\n\n"): string => content.map(render).filter(Boolean).join(gap);

function render(node: Node): string {
  const { type, content } = node;
  switch (type) {
    case "text":
      return marked(node);
    case "hardBreak":
      return "\n";
    case "rule":
      return "---";
    case "paragraph":
      return inline(node);
    case "heading":
      return `${"#".repeat(Number(/^[1-6]$/.exec(attribute(node, "level")) ?? 1))} ${inline(node)}`;
    case "codeBlock":
      return codeBlock(content.map(({ text }) => text).join(""), attribute(node, "language"));
    case "blockquote":
      return quote(blocks(node));
    case "bulletList":
      return content.map((item) => listItem("-", blocks(item, "\n"))).join("\n");
    case "orderedList": {
      const first = Number(attribute(node, "order")) || 1;
      return content.map((item, at) => listItem(`${first + at}.`, blocks(item, "\n"))).join("\n");
    }
    case "taskList":
    case "decisionList":
      // A nested list stands beside its item, not inside it.
      return content.map((item) => (item.type === type ? render(item).replace(/^/gm, "  ") : render(item))).join("\n");
    case "taskItem":
    case "blockTaskItem":
      return listItem("-", `[${attribute(node, "state") === "DONE" ? "x" : " "}] ${inline(node)}`);
    case "decisionItem":
      return listItem("-", inline(node));
    case "table":
      return table(content.map((row) => row.content.map((cell) => blocks(cell, " "))));
    case "expand":
    case "nestedExpand":
      return `${attribute(node, "title").replace(/.+/, (title) => `**${escapeText(title)}**\n\n`)}${blocks(node)}`;
    case "date":
      return new Date(Number(attribute(node, "timestamp"))).toJSON()?.slice(0, 10) ?? "";
    case "media":
    case "mediaInline":
      return `(attachment${attribute(node, "alt", "url").replace(/^(?=.)/, ": ")})`;
    default:
      // Mentions, emoji, statuses and cards keep their value in attributes.
      return blocks(node) || attribute(node, "url") || escapeText(attribute(node, "text", "shortName"));
  }
}

/** Atlassian Document Format as Markdown. A node of an unknown type gives its text. */
export const fromAdf = (document: unknown): string => nodesOf([document], 0).map(render).join("");
