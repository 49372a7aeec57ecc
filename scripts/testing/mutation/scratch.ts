import { lstatSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Context } from "../../core/context.ts";
import { isRunning } from "../../core/lock.ts";

/** A sandbox may hide other processes, so a folder must also be this old before it counts as abandoned. */
const abandonedAfterMs = 60 * 60_000;

export function removeScratch(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A later run tries again. It is no reason to lose this one's result.
  }
}

/** A private temporary folder. Those that killed runs left behind are removed on the way. */
export function makeScratch({ env, now }: Context): string {
  const parent = realpathSync(env.TMPDIR ?? tmpdir());
  for (const name of readdirSync(parent)) {
    const owner = /^groundwork-run-(\d+)-\w{6}$/.exec(name)?.[1];
    const stat =
      owner && !isRunning(Number(owner)) ? lstatSync(join(parent, name), { throwIfNoEntry: false }) : undefined;
    if (stat && now().getTime() - stat.mtimeMs > abandonedAfterMs) removeScratch(join(parent, name));
  }
  const folder = mkdtempSync(join(parent, `groundwork-run-${process.pid}-`));
  mkdirSync(join(folder, "tmp"));
  return folder;
}
