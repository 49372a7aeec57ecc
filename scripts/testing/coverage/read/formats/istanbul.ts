import { z } from "zod";
import { shaped } from "../json.ts";
import type { Recorder } from "../recorder.ts";

// Source maps leave holes: a place may be empty, and a count that became NaN is written as null.
const position = z.object({ line: z.number().nullish(), column: z.number().nullish() });
const range = z.object({ start: position, end: position.optional() });
const hits = z.number().nullable();
const fileShape = z.object({
  path: z.string().optional(),
  statementMap: z.record(z.string(), range),
  s: z.record(z.string(), hits),
  branchMap: z
    .record(
      z.string(),
      z.object({ line: z.number().nullish(), loc: range.optional(), locations: z.array(range.partial()).optional() }),
    )
    .default({}),
  b: z.record(z.string(), z.array(hits)).default({}),
});

/** Shards number a file's parts differently, so a part is named by its place, and its turn where places repeat. */
function namer() {
  const seen = new Map<string, number>();
  return (line: number, place: Partial<z.infer<typeof range>> | undefined) => {
    const name = `${place?.start?.column},${(place?.end?.line ?? line) - line},${place?.end?.column}`;
    const turn = seen.get(`${line},${name}`) ?? 0;
    seen.set(`${line},${name}`, turn + 1);
    return `${name},${turn}`;
  };
}

export function read(json: unknown, recorder: Recorder): void {
  const top = json as Record<string, { data?: unknown } | null>;
  for (const [key, value] of Object.entries("statementMap" in top ? { "": top } : top)) {
    // Some versions of Jest write the wrapper that holds a file's coverage.
    const file = shaped(fileShape, value?.data ?? value, key);
    const [statementName, branchName] = [namer(), namer()];
    for (const [id, count] of Object.entries(file.s)) {
      const place = file.statementMap[id];
      const line = place?.start.line ?? 0;
      recorder.line(line, Number(count) > 0);
      recorder.statement(line, statementName(line, place), 1, Number(count) > 0);
    }
    for (const [id, counts] of Object.entries(file.b)) {
      const branch = file.branchMap[id];
      const place = branch?.loc ?? branch?.locations?.[0];
      const line = branch?.loc?.start.line || branch?.line || place?.start?.line || 0;
      const name = branchName(line, place);
      for (const [way, count] of counts.entries()) {
        recorder.branch(line, recorder.idOf(`${name},${way}`), Number(count) > 0);
      }
    }
    recorder.endFile({ path: file.path ?? key });
  }
}
