import { clip } from "./words.ts";

/** Controls could drive a terminal, and direction marks could reorder what a reader sees. */
export const printable = (text: string): string =>
  text.replace(/(?![\t\n\r])[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, "\ufffd");

/** A Markdown code span, in which nothing is a link, a mention, an emoji or HTML. */
export function code(text: string, most = 200): string {
  const body = clip(printable(text), most);
  if (body === "") return "";
  const fence = "`".repeat(1 + Math.max(0, ...(body.match(/`+/g) ?? []).map((run) => run.length)));
  return fence.length > 1 ? `${fence} ${body} ${fence}` : `${fence}${body}${fence}`;
}

const plainWord = /^[("']?(?:[\p{L}\p{M}\p{N}]+(?:['’-][\p{L}\p{M}\p{N}]+)*|<?\d+\.\d+|n\/a)%?[)"']?…?$/u;

/** A sentence as Markdown. A backslash does not stop a mention or a bare link, so odd words go into code spans. */
export function prose(text: string, most = 400): string {
  const words = clip(printable(text), most)
    .split(" ")
    .map((word) => {
      const body = word.replace(/(?<=.)[.,;:]$/, "");
      return plainWord.test(body) ? word : `${code(body, most)}${word.slice(body.length)}`;
    });
  return words.join(" ").replace(/^(\d+)([.)])(?= |$)/, "$1\\$2");
}

export const row = (cells: string[]): string => `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |`;

/** Text for HTML content or a quoted attribute. */
export const escapeHtml = (text: string): string =>
  printable(text).replace(/[&<>"']/g, (letter) => `&#${letter.charCodeAt(0)};`);

/** JSON in plain ASCII that cannot end the HTML comment or script that holds it. */
export const inertJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[<>\u007f-\uffff]|(?<=-)-/g,
    (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
