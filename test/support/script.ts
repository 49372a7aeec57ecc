import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { projectRoot } from "./repository.ts";

/** Bundles a program that imports our source by paths from the project's root, for tests of whole processes. */
export function makeScript(contents: string) {
  const outfile = join(mkdtempSync(join(process.env.GROUNDWORK_TEST_SCRATCH as string, "script-")), "script.mjs");
  buildSync({ stdin: { contents, resolveDir: projectRoot }, bundle: true, platform: "node", format: "esm", outfile });
  return outfile;
}
