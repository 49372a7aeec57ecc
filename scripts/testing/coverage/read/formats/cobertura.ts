import type { ReportBytes } from "../bytes.ts";
import { type Recorder, wasHit } from "../recorder.ts";
import { type Attributes, kept, walkXml } from "../xml.ts";

export function read(report: ReportBytes, recorder: Recorder): void {
  const roots: string[] = [];
  let path = "";
  let hasOwnLines = false;
  let methodLines: Attributes[] = [];

  function addLine({ number, hits, "condition-coverage": conditions }: Attributes): void {
    recorder.line(Number(number), wasHit(hits));
    const counts = conditions && /\(\s*(\d+)\s*\/\s*(\d+)\s*\)/.exec(conditions);
    if (counts) recorder.branchCount(Number(number), Number(counts[1]), Number(counts[2]));
  }

  walkXml(report, {
    open(name, attributes, parents) {
      if (name === "line") {
        if (parents.at(-2) === "method") methodLines.push(attributes);
        else addLine(attributes);
      } else if (name === "lines" && parents.at(-1) === "class") hasOwnLines = true;
      else if (name === "class") path = kept(attributes.filename);
      else if (name === "coverage") recorder.measuredAt(Number(attributes.timestamp));
    },
    close(name, text) {
      if (name === "source" && text.trim() !== "") roots.push(kept(text.trim()));
      if (name !== "class") return;
      // Methods repeat their class's lines, and Istanbul adds declarations there that it does not count as lines.
      if (!hasOwnLines) methodLines.forEach(addLine);
      recorder.endFile({ path, roots });
      hasOwnLines = false;
      methodLines = [];
    },
  });
}
