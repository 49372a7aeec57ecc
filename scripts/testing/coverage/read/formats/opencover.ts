import type { ReportBytes } from "../bytes.ts";
import { type Recorder, wasHit } from "../recorder.ts";
import { type Attributes, kept, walkXml } from "../xml.ts";

export function read(report: ReportBytes, recorder: Recorder): void {
  const paths = new Map<string | undefined, string>();
  let method = { name: "", file: "", lines: [] as Attributes[], branches: [] as Attributes[] };

  /** Older reports give a branch no line, only its offset in the method's code. */
  function pointBefore({ offset }: Attributes): Attributes | undefined {
    return method.lines.findLast((point) => Number(point.offset) <= Number(offset));
  }

  /** A constructor takes in the field initialisers of every part of a partial class, so one method can span files. */
  function endMethod(): void {
    // Coverlet numbers files within a module, OpenCover across the report, and 0 is no file.
    const fileOf = ({ fileid }: Attributes) => paths.get(fileid) ?? paths.get(method.file);
    for (const path of new Set([...method.lines, ...method.branches].map(fileOf))) {
      if (path === undefined) continue;
      for (const point of method.lines) {
        if (fileOf(point) === path) recorder.line(Number(point.sl ?? 0), wasHit(point.vc));
      }
      for (const point of method.branches) {
        if (fileOf(point) !== path) continue;
        const id = recorder.idOf(kept(`${method.name} ${point.offset} ${point.path} ${point.ordinal}`));
        recorder.branch(Number(point.sl ?? pointBefore(point)?.sl ?? method.lines[0]?.sl ?? 0), id, wasHit(point.vc));
      }
      recorder.endFile({ path });
    }
  }

  walkXml(report, {
    open(name, attributes) {
      if (name === "SequencePoint") method.lines.push(attributes);
      else if (name === "BranchPoint") method.branches.push(attributes);
      else if (name === "FileRef") method.file = attributes.uid ?? "";
      else if (name === "Method") method = { name: "", file: "", lines: [], branches: [] };
      else if (name === "File") paths.set(attributes.uid, kept(attributes.fullPath));
    },
    close(name, text) {
      if (name === "Name") method.name = text;
      else if (name === "Method") endMethod();
    },
  });
}
