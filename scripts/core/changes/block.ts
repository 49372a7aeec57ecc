import { Problem } from "../problem.ts";
import { fingerprint } from "./fingerprint.ts";
import { codeLines, openFence } from "./markdown.ts";

/** A generated part of a Markdown file, between two markers. */
export interface Block {
  /** The zero-based lines of its markers. */
  begin: number;
  end: number;
  body: string;
  /** Whether the body differs from the one that the opening marker vouches for. */
  edited: boolean;
}

const marker = /^\s*<!--\s*groundwork:(begin|end)\s+(\S+?)(?:\s+(\S+?))?\s*-->\s*$/;

/** The block of this name, or null. Markers in code are examples. Ones that do not pair up are refused. */
export function findBlock(path: string, text: string, name: string): Block | null {
  const lines = text.split("\n");
  const code = codeLines(text);
  const markers = lines.flatMap((line, at) => {
    const [, kind, named, print] = marker.exec(line) ?? [];
    return named === name && !code.has(at) ? [{ kind, print, at }] : [];
  });
  const [begin, end] = markers;
  if (!begin) return null;
  if (markers.length !== 2 || begin.kind !== "begin" || end?.kind !== "end") {
    const found = markers.map(({ kind, at }) => `groundwork:${kind} on line ${at + 1}`).join(", ");
    throw new Problem(
      `${path}:${begin.at + 1}: the markers do not make one pair (${found}), so it is unclear which text is yours.`,
      "Leave one begin marker and one end marker after it, outside any code fence, or remove them all.",
    );
  }
  const body = lines.slice(begin.at + 1, end.at).join("\n");
  return { begin: begin.at, end: end.at, body, edited: fingerprint(body) !== begin.print };
}

/** The text with this body in the block that was found, or in a new one at the end. All else stays. */
export function withBlock(text: string, found: Block | null, name: string, body: string): string {
  const block = `<!-- groundwork:begin ${name} ${fingerprint(body)} -->\n\n${body}\n\n<!-- groundwork:end ${name} -->`;
  if (found) {
    if (!found.edited && fingerprint(found.body) === fingerprint(body)) return text;
    const lines = text.split("\n");
    return [...lines.slice(0, found.begin), block, ...lines.slice(found.end + 1)].join("\n");
  }
  if (text === "") return `${block}\n`;
  const ended = text.endsWith("\n") ? text : `${text}\n`;
  // A fence that is open at the end would swallow the block. It ended there anyway.
  const fence = openFence(ended);
  const closed = fence ? `${ended}${fence}\n` : ended;
  return `${closed}${closed.endsWith("\n\n") ? "" : "\n"}${block}\n`;
}
