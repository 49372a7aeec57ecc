import { cpSync, mkdirSync, mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildPlugins } from "../../scripts/build/plugins.ts";
import { fromRoot } from "../../scripts/core/repository.ts";

const generated = /^plugins\/[^/]+\/(dist|node_modules|package.*\.json|\.install.*)$/;

/**
 * Tests run what would ship today: the hand-written files with a fresh build. It sits below the project so that it
 * finds the project's packages.
 */
export default async function setup() {
  const root = resolve(import.meta.dirname, "../..");
  mkdirSync(join(root, ".cache"), { recursive: true });
  const built = mkdtempSync(join(root, ".cache", "build-"));
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), "groundwork-test-")));
  const filter = (path: string) => !generated.test(fromRoot(root, path));
  for (const path of [".claude-plugin", "bin", "plugins", "LICENSE"]) {
    cpSync(join(root, path), join(built, path), { recursive: true, filter });
  }
  await buildPlugins(root, built);
  process.env.GROUNDWORK_TEST_BUILD = built;
  process.env.GROUNDWORK_TEST_SCRATCH = scratch;
  return () => {
    for (const folder of [built, scratch]) rmSync(folder, { recursive: true, force: true });
  };
}
