import { z } from "zod";
import { shaped } from "../json.ts";
import type { Recorder } from "../recorder.ts";

const number = z.number();
/** The oldest exports write 0 and 1. */
const flag = z.union([z.boolean(), number]);
/** Line, column, count, whether there is a count, whether a region starts here, and whether it is a gap. */
const segment = z.tuple([number, number, number, flag, flag], flag);
/** Line, column, end line, end column, times true and times false. */
const branch = z.tuple([number, number, number, number, number, number], number);
const fileShape = z.object({
  filename: z.string(),
  segments: z.array(segment).default([]),
  branches: z.array(branch).default([]),
});
const reportShape = z.object({ data: z.array(z.object({ files: z.array(fileShape) })) });

type Segment = z.infer<typeof segment>;

/** A line counts if a region starts on it or runs into it, unless it starts in code that the preprocessor skipped. */
function readLine(line: number, own: Segment[], carried: Segment | undefined, recorder: Recorder): void {
  const starts = own.filter(([, , , hasCount, isEntry, isGap]) => hasCount && isEntry && !isGap);
  const isSkipped = own[0] !== undefined && !own[0][3] && own[0][4];
  const hasEntry = own.some(([, , , hasCount, isEntry]) => hasCount && isEntry);
  if (!hasEntry && (isSkipped || !carried?.[3])) return;
  recorder.line(line, (carried?.[2] ?? 0) > 0 || starts.some(([, , count]) => count > 0));
}

function readSegments(segments: Segment[], recorder: Recorder): void {
  let carried: Segment | undefined;
  let own: Segment[] = [];
  for (const [at, current] of segments.entries()) {
    own.push(current);
    const [line, , count, hasCount] = current;
    const next = segments[at + 1]?.[0];
    if (next === line) continue;
    readLine(line, own, carried, recorder);
    if (hasCount && next !== undefined) recorder.lineRange(line + 1, next - 1, count > 0);
    carried = current;
    own = [];
  }
}

export function read(json: unknown, recorder: Recorder): void {
  for (const file of shaped(reportShape, json, "the top").data.flatMap(({ files }) => files)) {
    readSegments(file.segments, recorder);
    // Each instance of a generic function lists the same branches again.
    for (const [line, column, endLine, endColumn, whenTrue, whenFalse] of file.branches) {
      const name = `${column},${endLine - line},${endColumn}`;
      recorder.branch(line, recorder.idOf(`${name},true`), whenTrue > 0);
      recorder.branch(line, recorder.idOf(`${name},false`), whenFalse > 0);
    }
    recorder.endFile({ path: file.filename });
  }
}
