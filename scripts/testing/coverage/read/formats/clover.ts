import type { ReportBytes } from "../bytes.ts";
import { type Recorder, wasHit } from "../recorder.ts";
import { type Attributes, kept, walkXml } from "../xml.ts";

export function read(report: ReportBytes, recorder: Recorder): void {
  let path = "";
  /** How many branches each line of the file has so far. */
  const branches = new Map<number, number>();

  function addLine({ num, count, type, truecount = "0", falsecount = "0" }: Attributes): void {
    const line = Number(num);
    recorder.line(line, count === undefined ? wasHit(truecount) || wasHit(falsecount) : wasHit(count));
    if (type !== "cond") return;
    // Istanbul gives the line a count, and means branches taken and missed. Clover means the hits of each outcome.
    if (count !== undefined) {
      recorder.branchCount(line, Number(truecount), Number(truecount) + Number(falsecount));
      return;
    }
    const id = branches.get(line) ?? 0;
    recorder.branch(line, id, wasHit(truecount));
    recorder.branch(line, id + 1, wasHit(falsecount));
    branches.set(line, id + 2);
  }

  walkXml(report, {
    open(name, attributes) {
      if (name === "line") addLine(attributes);
      else if (name === "file") path = kept(attributes.path || attributes.name);
      else if (name === "coverage") recorder.measuredAt(Number(attributes.generated));
    },
    close(name) {
      if (name !== "file") return;
      recorder.endFile({ path });
      branches.clear();
    },
  });
}
