import { codeBlock, deepest, escapeText, listItem, table, tooDeep, withinLimit } from "./markdown.ts";

/** The little that is needed of the DOM, whose types the project does not load. */
interface Element {
  nodeName: string;
  textContent: string;
  parentNode: Element;
  childNodes: ArrayLike<Element>;
  getAttribute(name: string): string | null;
}

const childrenOf = ({ childNodes }: Element): Element[] => Array.from(childNodes);

/** Editors break the lines of code with elements. */
function codeIn(node: Element): string {
  if (node.nodeName === "BR") return "\n";
  if (node.nodeName === "#text") return node.textContent;
  const code = childrenOf(node).map(codeIn).join("");
  return /^(DIV|P)$/.test(node.nodeName) && !code.endsWith("\n") ? `${code}\n` : code;
}

const rowsIn = (node: Element): Element[] => (node.nodeName === "TR" ? [node] : childrenOf(node).flatMap(rowsIn));

/** Counts the elements that need an end tag. */
function checkDepth(html: string): void {
  let depth = 0;
  for (const [, closes] of html.matchAll(
    /<(\/?)(?!(?:br|hr|img|input|col|wbr|meta|link|p|li|t[dhr]|d[dt])\b)[a-z]/gi,
  )) {
    depth = Math.max(0, depth + (closes ? -1 : 1));
    if (depth > deepest) throw tooDeep();
  }
}

/** The HTML of a rich-text field as Markdown. */
export async function fromHtml(field: string): Promise<string> {
  // A pasted image may stand in the text, whole.
  const html = withinLimit(field.replace(/;base64,[\w+/=]+/g, ""));
  checkDepth(html);
  const { default: Turndown } = await import("turndown");
  const converter = new Turndown({ headingStyle: "atx", emDelimiter: "*", hr: "---", br: "" });
  const rule = (tags: string[], replace: (content: string, node: Element) => string): void => {
    converter.addRule(tags.join(), { filter: tags, replacement: replace });
  };
  const cells = new Map<Element, string>();
  const numbers = new Map<Element, number>();
  converter.escape = escapeText;
  converter.remove(["script", "style", "title"]);
  rule(["s", "strike", "del"], (content) => `~~${content}~~`);
  rule(["pre"], (_, node) => `\n\n${codeBlock(codeIn(node))}\n\n`);
  rule(["input"], (_, node) => {
    if (node.getAttribute("type") !== "checkbox") return "";
    return node.getAttribute("checked") === null ? "[ ] " : "[x] ";
  });
  rule(["img"], (_, node) => `(attachment${(node.getAttribute("alt") ?? "").replace(/^(?=.)/, ": ")})`);
  rule(["li"], (content, { parentNode: list }) => {
    const number = numbers.get(list) ?? (Number(list.getAttribute("start")) || 1);
    numbers.set(list, number + 1);
    return `${listItem(list.nodeName === "OL" ? `${number}.` : "-", content)}\n`;
  });
  rule(["ul", "ol"], (content, { parentNode: { nodeName } }) => {
    // The editor puts a nested list beside its item, not inside it.
    if (/^[UO]L$/.test(nodeName)) return content.replace(/^(?=.)/gm, "   ");
    return nodeName === "LI" ? `\n${content}` : `\n\n${content}\n\n`;
  });
  rule(["td", "th"], (content, node) => {
    cells.set(node, content);
    return content;
  });
  rule(["table"], (_, node) => {
    const rows = rowsIn(node).map((row) => childrenOf(row).filter(({ nodeName }) => /^T[DH]$/.test(nodeName)));
    return `\n\n${table(rows.map((row) => row.map((cell) => cells.get(cell) ?? "")))}\n\n`;
  });
  // A field that a script filled may be plain text, whose line breaks count.
  const source = /<\/?[a-z][^<>]*>/i.test(html) ? html : html.replace(/\r?\n/g, "<br>");
  return converter.turndown(source.replace(/&nbsp;|\u00a0/g, " "));
}
