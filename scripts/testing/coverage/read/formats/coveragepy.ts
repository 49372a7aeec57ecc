import { z } from "zod";
import { shaped } from "../json.ts";
import type { Recorder } from "../recorder.ts";

const lines = z.array(z.number());
const arcs = z.array(z.tuple([z.number(), z.number()])).default([]);
const fileShape = z.object({
  executed_lines: lines,
  missing_lines: lines,
  excluded_lines: lines.default([]),
  executed_branches: arcs,
  missing_branches: arcs,
});
const reportShape = z.object({ files: z.record(z.string(), fileShape) });

/** Its timestamp is left alone: it is local time with no zone, so it may be hours out. */
export function read(json: unknown, recorder: Recorder): void {
  for (const [path, file] of Object.entries(shaped(reportShape, json, "the top").files)) {
    const excluded = new Set(file.excluded_lines);
    for (const line of file.executed_lines) if (!excluded.has(line)) recorder.line(line, true);
    for (const line of file.missing_lines) recorder.line(line, false);
    for (const [from, to] of file.executed_branches) recorder.branch(from, recorder.idOf(`${to}`), true);
    for (const [from, to] of file.missing_branches) recorder.branch(from, recorder.idOf(`${to}`), false);
    recorder.endFile({ path });
  }
}
