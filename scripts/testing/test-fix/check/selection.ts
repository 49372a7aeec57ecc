// Settings that leave tests out of the user's own run. A run file by file passes them by, so they are read.
import { clip } from "../../../core/words.ts";
import type { Weakening } from "./weakening.ts";

const mochaKey =
  /(?<![\w-])(f?grep|invert|ignore|exclude|spec)["']?\s*:(?!\s*(false|\[\s*\]))((\s*\n\s*- .*)+|\s*(\[[^\]]*\]|"[^"]*"|'[^']*'|[^,}\n]+))/g;
const cargoKey = /^[ \t]*(test|doctest|autotests)\s*=\s*false/gm;

function selectionsIn(path: string, text: string): string[] {
  if (/(^|\/)Cargo\.toml$/.test(path)) return text.match(cargoKey) ?? [];
  if (/(^|\/)\.mocharc\.\w+$/.test(path)) return text.replace(/^\s*(#|\/\/).*/gm, "").match(mochaKey) ?? [];
  const section = /(^|\/)package\.json$/.test(path) && /"mocha"\s*:\s*\{("(\\.|[^"\\])*"|[^"}])*/.exec(text)?.[0];
  return (section || "").match(mochaKey) ?? [];
}

const bare = (setting: string): string => setting.replace(/\s- |[\s"',[\]]/g, "");

export function newlySelecting(path: string, before = "", today = ""): Weakening[] {
  const had = selectionsIn(path, before).map(bare);
  return selectionsIn(path, today).flatMap((setting): Weakening[] => {
    const at = had.indexOf(bare(setting));
    if (at >= 0) {
      had.splice(at, 1);
      return [];
    }
    const shown = clip(
      setting
        .replace(/^(\w+)["']/, "$1")
        .replace(/\s+/g, " ")
        .trim(),
      80,
    );
    return [{ kind: "shut-out", path, line: null, what: `\`${shown}\` is new, and decides which tests run` }];
  });
}
