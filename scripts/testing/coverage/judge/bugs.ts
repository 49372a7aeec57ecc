import { clip } from "../../../core/words.ts";
import type { Bug } from "../result.ts";

/** `a.ts:12`, `a.ts#L12`, `A.cs(12,3)`, `A.cs:line 12`, and Python's `"a.py", line 12`. */
const mention = /([\p{L}\p{N}_.@+~/\\[\]-]{1,400}\.[A-Za-z]\w{0,7})(?::(?:line )?|#L|\(|["`]?,? line )(\d{1,7})/gu;

/** The places that a bug report names. One that fits no file, or several, is returned as it was written. */
export function findMentions(text: string, files: string[]): { bugs: Omit<Bug, "covered">[]; unknown: string[] } {
  const byName = new Map<string, string[]>();
  for (const path of files) {
    const name = path.slice(path.lastIndexOf("/") + 1);
    if (!byName.get(name)?.push(path)) byName.set(name, [path]);
  }
  const bugs = new Map<string, Omit<Bug, "covered">>();
  const unknown = new Set<string>();
  for (const row of text.split("\n")) {
    for (const [, spelled = "", line] of row.slice(0, 2000).matchAll(mention)) {
      const named = spelled.replaceAll("\\", "/").replace(/^\[(?![^/]*\])|^(\.\/)+/, "");
      const namesakes = /node_modules\/|site-packages\//.test(named)
        ? []
        : (byName.get(named.replace(/.*\//, "")) ?? []);
      const longest = namesakes
        .filter((path) => `/${named}`.endsWith(`/${path}`))
        .sort((one, other) => other.length - one.length)[0];
      const [path, rival] = longest ? [longest] : namesakes.filter((each) => each.endsWith(`/${named}`));
      if (path === undefined || rival) unknown.add(`${named}:${line}`);
      else if (!bugs.has(`${path}:${line}`))
        bugs.set(`${path}:${line}`, { path, line: Number(line), text: clip(row, 200) });
    }
  }
  return { bugs: [...bugs.values()], unknown: [...unknown] };
}
