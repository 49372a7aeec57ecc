// A test cites a clause in a comment, `Clause: BR-3`, inside it or right above it, or as `[BR-3]` in its title.
import type { Declaration, SourceFile } from "../languages/language.ts";

export interface Citation {
  /** The document's name, where the citation gives one, as in `rules.md#BR-3`. */
  document: string | null;
  id: string;
  line: number;
  /** Undefined for a comment that belongs to no test. */
  test: Declaration | undefined;
}

const comment = /(?:\/\/|\/\*|#|"""|^\s*\*)[\s/*]*clauses?:\s*(.*)/i;
const reference = /^(?:([^#\s]+)#)?([\p{L}\p{N}_][\p{L}\p{N}_.+!>-]*)/u;

/** Brackets in a title may hold anything, such as a list of numbers, so only what is shaped like an id counts there. */
const shapedLikeId = /^[A-Z][A-Z\d]*(_[A-Z]|[-_.]?\d)|^[A-Z][A-Z_.-]+\d|\p{L}-[\da-f]{6}$|\p{L}(->|!)./u;

function referencesIn(list: string): Pick<Citation, "document" | "id">[] {
  const found: Pick<Citation, "document" | "id">[] = [];
  for (const part of list.split(",").map((each) => each.trim())) {
    const [whole, document = null, id = ""] = reference.exec(part) ?? [];
    if (!whole) break;
    found.push({ document, id: id.replace(/\.+$/, "") });
    // What follows an id is a remark, whose commas list nothing.
    if (whole !== part) break;
  }
  return found;
}

/** A test's first line, with the comments and annotations that stand right above it. */
export function firstLineOf(lines: string[], { line }: Declaration): number {
  let first = line;
  while (/^\s*(\/\/|\/?\*|#|@)/.test(lines[first - 2] ?? "")) first--;
  return first;
}

export function citationsIn({ text }: SourceFile, declarations: Declaration[]): Citation[] {
  const lines = text.split("\n");
  const inComments = lines.flatMap((content, at) => {
    const line = at + 1;
    const list = comment.exec(content)?.[1];
    if (list === undefined) return [];
    const test = declarations.findLast((each) => firstLineOf(lines, each) <= line && line <= each.lastLine);
    return referencesIn(list).map((each) => ({ ...each, line, test }));
  });
  const inTitles = declarations.flatMap((test) =>
    [...test.path.join(" ").matchAll(/\[([^[\]]+)\]/g)]
      .flatMap(([, list = ""]) => referencesIn(list))
      .filter(({ id }) => shapedLikeId.test(id))
      .map((each) => ({ ...each, line: test.line, test })),
  );
  return [...inComments, ...inTitles];
}

/** A test that is skipped, or still to be written, shows nothing about its clause. */
export function isIdle(lines: string[], test: Declaration): boolean {
  const code = lines.slice(firstLineOf(lines, test) - 1, test.lastLine).join("\n");
  const skipped = lines
    .slice(0, test.line)
    .filter((line) => /\b(describe|suite|context)\.(skip|todo)\b|\bxdescribe\(/.test(line));
  return (
    test.placeholder ||
    test.path.slice(0, -1).some((suite) => skipped.some((line) => line.includes(suite))) ||
    /\b(it|test)\.(skip|todo)\b|\bx(it|test)\(|^\s*(@(pytest\.mark\.|unittest\.)?skip\b|@Disabled\b|#\[ignore\b)|\{\s*(\/\/.*\s*)*t\.Skip/m.test(
      code,
    )
  );
}

/**
 * The redundant tests that must stay, each with the reason. Two clauses can exercise the same code, and the gate must
 * not take the last test of either.
 */
export function onlyCitations(
  file: SourceFile,
  declarations: Declaration[],
  dropped: { declaration: Declaration | undefined; isRedundant: boolean }[],
): Map<Declaration, string> {
  const lines = file.text.split("\n");
  const citations = citationsIn(file, declarations).filter(({ test }) => test && !isIdle(lines, test));
  const rowsOf = (test: Declaration): typeof dropped => dropped.filter(({ declaration }) => declaration === test);
  const staying = new Map<Declaration, string>();
  for (const { id, test } of citations) {
    if (!test || !rowsOf(test).some(({ isRedundant }) => isRedundant)) continue;
    const isCovered = citations.some(
      (other) => other.id === id && other.test && (rowsOf(other.test).length === 0 || staying.has(other.test)),
    );
    if (!isCovered) staying.set(test, `it is this file's only test of clause ${id}`);
  }
  return staying;
}
