import type { ReportBytes } from "../bytes.ts";
import { type Recorder, wasHit } from "../recorder.ts";
import { kept, walkXml } from "../xml.ts";

/** Pester starts a file's name with folders that already end the package's. */
function sourcePath(folder: string, name: string): string {
  const own = name.slice(0, name.lastIndexOf("/") + 1);
  if (own !== "" && `/${folder}/`.endsWith(`/${own}`)) return `${folder}/${name.slice(own.length)}`;
  return folder === "" ? name : `${folder}/${name}`;
}

export function read(report: ReportBytes, recorder: Recorder): void {
  const groups: string[] = [];
  let folder = "";
  let path = "";
  walkXml(report, {
    open(name, attributes) {
      if (name === "line") {
        const { nr, ci, mi, cb = 0, mb = 0 } = attributes;
        // gcovr lists lines without saying whether they ran.
        if (ci !== undefined || mi !== undefined) recorder.line(Number(nr), wasHit(ci));
        recorder.branchCount(Number(nr), Number(cb), Number(cb) + Number(mb));
      } else if (name === "sourcefile") path = kept(sourcePath(folder, attributes.name ?? ""));
      else if (name === "package") folder = attributes.name ?? "";
      else if (name === "group") groups.push(kept(attributes.name));
      else if (name === "sessioninfo") recorder.measuredAt(Number(attributes.dump));
    },
    close(name) {
      if (name === "sourcefile") recorder.endFile({ path, module: groups.at(-1) });
      else if (name === "group") groups.pop();
    },
  });
}
