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
  /** How many characters were put between the file's own text and the block, where the marker says so. */
  padding: number | null;
}

const marker = /^\s*<!--\s*groundwork:(begin|end)\s+(\S+?)(?:\s+(\S+?))?(?:\s+\+(\d+))?\s*-->\s*$/;

/** The block of this name, or null. Markers in code are examples. Ones that do not pair up are refused. */
export function findBlock(path: string, text: string, name: string): Block | null {
  const lines = text.split("\n");
  const code = codeLines(text);
  const markers = lines.flatMap((line, at) => {
    const [, kind, named, print, padding] = marker.exec(line) ?? [];
    return named === name && !code.has(at) ? [{ kind, print, padding, at }] : [];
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
  const padding = begin.padding === undefined ? null : Number(begin.padding);
  return { begin: begin.at, end: end.at, body, edited: fingerprint(body) !== begin.print, padding };
}

function marked(name: string, body: string, padding: number | null): string {
  const note = padding === null ? "" : ` +${padding}`;
  return `<!-- groundwork:begin ${name} ${fingerprint(body)}${note} -->\n\n${body}\n\n<!-- groundwork:end ${name} -->`;
}

/** The text with this body in the block that was found, or in a new one at the end. Null is a file yet to be made. */
export function withBlock(text: string | null, found: Block | null, name: string, body: string): string {
  if (!text) return `${marked(name, body, text === null ? null : 0)}\n`;
  if (found) {
    if (!found.edited && fingerprint(found.body) === fingerprint(body)) return text;
    const lines = text.split("\n");
    const block = marked(name, body, found.padding);
    return [...lines.slice(0, found.begin), block, ...lines.slice(found.end + 1)].join("\n");
  }
  const ended = text.endsWith("\n") ? text : `${text}\n`;
  // A fence that is open at the end would swallow the block. It ended there anyway.
  const fence = openFence(ended);
  const closed = fence ? `${ended}${fence}\n` : ended;
  const padded = closed.endsWith("\n\n") ? closed : `${closed}\n`;
  const padding = padded.length - text.length;
  // One blank line goes without saying. Anything else is noted, so that a clone can give the file its bytes back.
  return `${padded}${marked(name, body, padding === 1 ? null : padding)}\n`;
}

/** The text without the block and what was put before it. Null where the file was made for the block alone. */
export function withoutBlock(text: string, { begin, end, padding }: Block): string | null {
  const lines = text.split("\n");
  const before = lines.slice(0, begin).join("\n") + (begin > 0 ? "\n" : "");
  const after = lines.slice(end + 1).join("\n");
  if (after.trim() !== "") {
    const isSetOff = before === "" || before.endsWith("\n\n");
    return before + (isSetOff ? after.replace(/^\n/, "") : after);
  }
  if (before === "") return padding === null ? null : after;
  const cut = Math.max(0, before.length - (padding ?? 1));
  // The user may have written there since, and a fence may be their own by now.
  const isPadding = /^\n?([`~]{3,}\n)?\n?$/.test(before.slice(cut)) && before.endsWith("\n\n");
  const own = before.slice(0, cut);
  return (isPadding && (own.endsWith("\n") || before[cut] === "\n") ? own : before) + after;
}
