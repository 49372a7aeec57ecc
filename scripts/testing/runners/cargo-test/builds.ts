// Cargo's target folders. They outlast the call, so that dependencies are built once, and none serves two calls at once.
import { appendFileSync, existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { isRunning, withLock } from "../../../core/lock.ts";
import type { Place } from "../protocol.ts";

export const noteIn = (path: string): string => (existsSync(path) ? readFileSync(path, "utf8") : "");

/** A call ends by removing its scratch folder, whose name holds its process id in case it is killed. */
function isAtWork(scratch: string): boolean {
  const pid = /-(\d+)-\w+$/.exec(basename(scratch))?.[1];
  return scratch !== "" && existsSync(scratch) && (pid === undefined || isRunning(Number(pid)));
}

/** The folder that this call has, or else the first that no other call is using. */
export async function claimBuildFolder({ cache, scratch }: Place): Promise<string> {
  const claim = join(scratch, "cargo-folder");
  if (noteIn(claim)) return noteIn(claim);
  mkdirSync(cache, { recursive: true });
  return withLock(join(cache, "cargo.lock"), () => {
    for (let number = 1; !noteIn(claim); number++) {
      const folder = join(cache, `cargo-${number}`);
      if (isAtWork(noteIn(join(folder, "owner")))) continue;
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, "owner"), scratch);
      writeFileSync(claim, folder);
    }
    return noteIn(claim);
  });
}

const rootsNote = ({ scratch }: Place): string => join(scratch, "cargo-roots");

/** The folders that this call has built from, in turn. */
export const rootsBuilt = (place: Place): string[] => noteIn(rootsNote(place)).split("\n").slice(0, -1);

export const noteRoot = (place: Place): void => appendFileSync(rootsNote(place), `${place.root}\n`);
