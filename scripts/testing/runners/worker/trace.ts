import { type Profiler, Session } from "node:inspector";
import { relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import type { Trace } from "../protocol.ts";

/** V8 nests its ranges: an inner one overrides the count of the one around it. */
function spansThatRan({ functions }: Profiler.ScriptCoverage): Trace[string] {
  const ranges = functions.flatMap(({ functionName, ranges: own }) => own.map((range) => ({ ...range, functionName })));
  ranges.sort((one, other) => one.startOffset - other.startOffset || other.endOffset - one.endOffset);
  const owners = new Int32Array(ranges.reduce((end, range) => Math.max(end, range.endOffset), 0) + 1);
  for (const [at, { startOffset, endOffset, count }] of ranges.entries())
    owners.fill(count > 0 ? at + 1 : 0, startOffset, endOffset);

  const spans: Trace[string] = [];
  for (let start = 0, end = 1; end < owners.length; end++) {
    if (owners[end] === owners[start]) continue;
    const range = ranges[(owners[start] ?? 0) - 1];
    if (range) spans.push([start, end, range.functionName]);
    start = end;
  }
  return spans;
}

export interface Tracer {
  /** The repository's code that ran since the last call. */
  take(): Trace;
  stop(): void;
}

/** V8's own block coverage, which sees every file and needs nothing installed. */
export function startTracing(root: string): Tracer {
  const session = new Session();
  session.connect();
  session.post("Profiler.enable");
  session.post("Profiler.startPreciseCoverage", { callCount: true, detailed: true });
  return {
    take() {
      const trace: Trace = {};
      // A session in the same thread answers before `post` returns.
      session.post("Profiler.takePreciseCoverage", (_error, coverage) => {
        for (const script of coverage?.result ?? []) {
          if (!/^(file:|\/|[A-Za-z]:)/.test(script.url) || script.url.includes("node_modules")) continue;
          const path = relative(
            root,
            script.url.startsWith("file:") ? fileURLToPath(script.url) : script.url,
          ).replaceAll(sep, "/");
          if (!path.startsWith("../")) trace[path] = [...(trace[path] ?? []), ...spansThatRan(script)];
        }
      });
      return trace;
    },
    stop() {
      session.post("Profiler.stopPreciseCoverage");
      session.disconnect();
    },
  };
}
