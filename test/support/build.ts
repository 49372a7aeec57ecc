import { mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildPlugins } from "../../scripts/build/plugins.ts";

/** Tests run a fresh build of today's source. It sits below the project so that it finds the project's packages. */
export default async function setup() {
  const root = resolve(import.meta.dirname, "../..");
  mkdirSync(join(root, ".cache"), { recursive: true });
  const built = mkdtempSync(join(root, ".cache", "build-"));
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "groundwork-test-")));
  await buildPlugins(root, built);
  process.env.GROUNDWORK_TEST_BUILD = built;
  process.env.GROUNDWORK_TEST_SCRATCH = scratch;
  return () => {
    for (const folder of [built, scratch]) rmSync(folder, { recursive: true, force: true });
  };
}
