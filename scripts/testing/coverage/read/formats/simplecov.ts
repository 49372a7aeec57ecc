import { z } from "zod";
import { shaped } from "../json.ts";
import type { Recorder } from "../recorder.ts";

/** One entry a line: null where there is no code, and "ignored" inside `:nocov:`. */
const lines = z.array(z.union([z.number(), z.null(), z.string()]));
const count = z.union([z.number(), z.string()]);
const branches = z.union([
  z.record(z.string(), z.record(z.string(), z.number())),
  z.array(z.object({ type: z.string(), start_line: z.number(), end_line: z.number(), coverage: count })),
]);
const fileShape = z.union([
  lines.transform((lines) => ({ lines, branches: [] })),
  z.object({ lines: lines.default([]), branches: branches.nullish() }),
]);
const suiteShape = z.object({ coverage: z.record(z.string(), fileShape), timestamp: z.number().optional() });

function readBranches(found: z.infer<typeof branches>, recorder: Recorder): void {
  if (Array.isArray(found)) {
    const turns = new Map<number, number>();
    for (const { start_line: line, coverage } of found) {
      const turn = turns.get(line) ?? 0;
      turns.set(line, turn + 1);
      if (typeof coverage === "number") recorder.branch(line, recorder.idOf(`way ${turn}`), coverage > 0);
    }
    return;
  }
  // A key is a Ruby array as text: [:then, id, line, column, end line, end column].
  for (const ways of Object.values(found)) {
    for (const [way, hits] of Object.entries(ways)) {
      recorder.branch(Number(way.split(",")[2]), recorder.idOf(way), hits > 0);
    }
  }
}

/** `.resultset.json` holds a result for each suite. The JSON formatter's `coverage.json` is a single one. */
export function read(json: unknown, recorder: Recorder): void {
  const top = json as Record<string, unknown>;
  const suites = "meta" in top && "coverage" in top ? { "the top": top } : top;
  const files = new Map<string, z.infer<typeof fileShape>[]>();
  for (const [name, value] of Object.entries(suites)) {
    const suite = shaped(suiteShape, value, name);
    recorder.measuredAt(suite.timestamp ?? 0);
    for (const [path, file] of Object.entries(suite.coverage)) {
      if (!files.get(path)?.push(file)) files.set(path, [file]);
    }
  }
  for (const [path, results] of files) {
    // A suite that never loaded a file guesses which lines are code, so one that did load it overrules that guess.
    const isCode = (at: number) => results.every(({ lines }) => lines[at] !== null);
    for (const file of results) {
      for (const [at, hits] of file.lines.entries()) {
        if (typeof hits === "number" && (hits > 0 || isCode(at))) recorder.line(at + 1, hits > 0);
      }
      readBranches(file.branches ?? [], recorder);
    }
    recorder.endFile({ path });
  }
}
