import { SaxesParser } from "saxes";
import { Problem } from "../../core/problem.ts";

/**
 * A pom with these lines as the last child of the element at `names` below <project>, which is made where it is
 * missing. A leading tab in a line is one level of indentation. Every other character stays.
 */
export function withPomChild(path: string, text: string, names: string[], lines: string[]): string {
  const wanted = ["project", ...names];
  const open: string[] = [];
  let found = { depth: 0, end: 0, isEmpty: false };
  const parser = new SaxesParser();
  parser.on("error", ({ message }) => {
    throw new Problem(`${path}:${parser.line}: ${message.replace(/^[\d:]+ /, "")}`, "Mend the XML, then try again.");
  });
  parser.on("opentag", ({ name }) => open.push(name));
  parser.on("closetag", ({ isSelfClosing }) => {
    if (open.length > found.depth && open.every((name, at) => name === wanted[at]))
      found = { depth: open.length, end: parser.position, isEmpty: isSelfClosing };
    open.pop();
  });
  parser.write(text).close();
  const { depth, end, isEmpty } = found;
  if (depth === 0) throw new Problem(`${path} has no <project>.`, "Mend it, then try again.");

  const unit = /^[ \t]+(?=<\w)/m.exec(text)?.[0] ?? "  ";
  const nested = wanted
    .slice(depth)
    .reduceRight((inner, name) => [`<${name}>`, ...inner.map((line) => `\t${line}`), `</${name}>`], lines);
  const body = nested
    .map((line) => `\n${unit.repeat(depth)}${line.replace(/^\t+/, (tabs) => unit.repeat(tabs.length))}`)
    .join("");
  const lastLine = `\n${unit.repeat(depth - 1)}`;
  if (isEmpty) return `${text.slice(0, end - 2).trimEnd()}>${body}${lastLine}</${wanted[depth - 1]}>${text.slice(end)}`;
  const closer = text.lastIndexOf("<", end - 1);
  const at = text.slice(0, closer).trimEnd().length;
  return `${text.slice(0, at)}${body}${text.slice(at, closer).includes("\n") ? "" : lastLine}${text.slice(at)}`;
}
