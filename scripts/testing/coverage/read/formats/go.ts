import { type ReportBytes, textOf, wholeLines } from "../bytes.ts";
import { excerpt, Flaw } from "../flaw.ts";
import { type Recorder, wasHit } from "../recorder.ts";

const mode = /^mode: ?(set|count|atomic)$/;
const blockAndCount = /^(\d+\.\d+,\d+\.\d+ \d+) (-?\d+)$/;

/** With `-coverpkg` every test binary lists every block, so most of a profile is repeats. */
function blocksByFile(report: ReportBytes): Map<string, Map<string, boolean>> {
  const files = new Map<string, Map<string, boolean>>();
  for (const bytes of wholeLines(report)) {
    for (const line of textOf(bytes).split("\n")) {
      const text = line.trim();
      if (text === "" || mode.test(text)) continue;
      const colon = text.lastIndexOf(":");
      const [, block, count] = blockAndCount.exec(text.slice(colon + 1)) ?? [];
      if (!block || colon < 1) throw new Flaw(`is cut short or damaged at ${excerpt(text)}`);
      const path = text.slice(0, colon);
      const blocks = files.get(path) ?? new Map<string, boolean>();
      files.set(path, blocks.set(block, blocks.get(block) || wasHit(count)));
    }
  }
  return files;
}

export function read(report: ReportBytes, recorder: Recorder): void {
  for (const [path, blocks] of blocksByFile(report)) {
    for (const [block, isCovered] of blocks) {
      const [first = 0, column, last = 0, endColumn, statements = 0] = block.split(/[., ]/).map(Number);
      if (statements === 0) continue;
      recorder.statement(first, `${column},${last - first},${endColumn}`, statements, isCovered);
      recorder.lineRange(first, last, isCovered);
    }
    recorder.endFile({ path });
  }
}
