import MarkdownIt from "markdown-it";
import { isLocalLink, type TitleOfLink } from "./wiki.ts";

const { escapeHtml, unescapeAll } = new MarkdownIt().utils;
const notInXml = /[^\t\n\r -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

function codeMacro(code: string, info: string): string {
  // Data Center shows an error in place of code whose language it does not know.
  const language = `<ac:parameter ac:name="language">${info.trim() === "diff" ? "diff" : "text"}</ac:parameter>`;
  const data = code.replace(/\n$/, "").replaceAll("]]>", "]]]]><![CDATA[>");
  const body = `<ac:plain-text-body><![CDATA[${data}]]></ac:plain-text-body>`;
  return `<ac:structured-macro ac:name="code">${language}${body}</ac:structured-macro>\n`;
}

/** CommonMark in Confluence's storage format. HTML in it stays text. */
export function toStorage(markdown: string, titleOf: TitleOfLink): string {
  const parser = new MarkdownIt({ html: false, xhtmlOut: true }).disable("image");
  const { rules } = parser.renderer;
  let closing = "";
  rules.fence = (tokens, at) => codeMacro(tokens[at]?.content ?? "", tokens[at]?.info ?? "");
  rules.code_block = rules.fence;
  rules.link_open = (tokens, at) => {
    const href = String(tokens[at]?.attrGet("href") ?? "");
    if (!isLocalLink(href)) {
      closing = "</a>";
      return `<a href="${escapeHtml(href)}">`;
    }
    const title = titleOf(href);
    closing = title ? "</ac:link-body></ac:link>" : "";
    return title ? `<ac:link><ri:page ri:content-title="${escapeHtml(title)}" /><ac:link-body>` : "";
  };
  // A label may hold an autolink, and links cannot nest.
  const open = rules.link_open;
  let depth = 0;
  rules.link_open = (...given) => (depth++ === 0 ? open(...given) : "");
  rules.link_close = () => (--depth === 0 ? closing : "");
  return parser.render(markdown).replace(notInXml, "\ufffd");
}

/** A page's words without spaces. Confluence respells tags, attributes, entities and white space when it saves. */
export function wordsInStorage(content: string): string {
  const pieces = /<!\[CDATA\[(.*?)\]\]>|<ac:parameter\b[^>]*(?<!\/)>.*?<\/ac:parameter>|<[^>]*>|(&#?\w+;)/gs;
  return content
    .replace(pieces, (_, data?: string, entity?: string) => data ?? (entity ? unescapeAll(entity) : ""))
    .normalize()
    .replace(/[^\p{L}\p{N}!-~]/gu, "");
}
