// Finds the lines of a test that use or mock a dependency. It goes by words, so that it serves every language.
import { wordsIn } from "../../codebase.ts";
import type { SourceFile } from "../../languages/language.ts";

export interface Excerpt {
  path: string;
  line: number;
  code: string;
}

const imports =
  /^[ \t]*(?:import\s*\([^)]*\)|(?:import|export)\b[^;'"(]*?\bfrom\s*["'].*|from \S+ import \([^)]*\)|(?:pub )?use [^;]*;|(?:import|from|package|extern crate) .*|(?:const|let|var) [^=;]*=\s*(?:require|await import)\(.*)/gm;
const keywords = /^(import|export|from|as|type|typeof|const|let|var|require|await|use|pub|static|self|default|_)$/;

/** What code calls a module when it gives it no other name: `gopkg.in/yaml.v3` is `yaml`. */
export function shortName(module: string): string {
  const bare = module.replace(/[./]v\d+$/, "");
  return /[\w$]+$/.exec(bare)?.[0] ?? bare;
}

/** The names under which a file knows a library. */
export function namesFor({ text }: SourceFile, library: string): string[] {
  const mention = new RegExp(`(?<![\\w./@-])${library.replace(/[^\w]/g, "\\$&")}(?![\\w-])`);
  const bound = (text.match(imports) ?? [])
    .flatMap((statement) => (/^\s*import\s*\(/.test(statement) ? statement.split("\n") : statement))
    .filter((statement) => mention.test(statement))
    .flatMap((statement) => [
      ...wordsIn(statement.replace(/(["']).*?\1|(\/\/|#).*|\w+(\.|::)|^\s*from \S+|\w+ as /gm, " ")),
    ]);
  return [...new Set([shortName(library), ...bound])].filter((word) => !keywords.test(word));
}

/** The file's lines, with imports and comments blanked. */
export const codeLinesOf = ({ text }: SourceFile): string[] =>
  text
    .replace(imports, (statement) => statement.replace(/[^\n]/g, ""))
    .split("\n")
    .map((line) => (/^\s*(\/\/|\/?\*|#(?!\[))/.test(line) ? "" : line));

export const mocking =
  /\b(\w*[mM]ock\w*|[sS]tub\w*|[sS]py(On)?|[fF]ake\w*|patch(?=[.(])(?<![\w)]\.patch)|monkeypatch|proxyquire|rewire)\b/;

/** From a line to the end of its statement, as far as brackets show it, and at least `least` lines. */
export function excerptAt({ path, text }: SourceFile, at: number, least = 1): Excerpt {
  const taken: string[] = [];
  let depth = 0;
  for (const line of text.split("\n").slice(at, at + 6)) {
    if (taken.length > 0 && depth <= 0 && line.trim() === "") break;
    taken.push(line);
    depth += (line.match(/[([{]/g)?.length ?? 0) - (line.match(/[)\]}]/g)?.length ?? 0);
    if (depth <= 0 && taken.length >= least && !/^\s*@\w+$/.test(line)) break;
  }
  const indent = Math.min(...taken.filter((line) => line.trim()).map((line) => line.search(/\S/)));
  const lines = taken.map((line) => line.slice(indent).replaceAll("\t", "  "));
  return {
    path,
    line: at + 1,
    code: lines.map((line) => (line.length > 120 ? `${line.slice(0, 119)}…` : line)).join("\n"),
  };
}

/** The first line that names most of these words. */
export function bestLine(file: SourceFile, words: string[]): { at: number; hits: number } {
  let best = { at: -1, hits: 0 };
  for (const [at, line] of codeLinesOf(file).entries()) {
    const own = wordsIn(line.replace(/(["'`]).*?\1/g, ""));
    const hits = words.filter((word) => own.has(word)).length;
    if (hits > best.hits) best = { at, hits };
  }
  return best;
}
