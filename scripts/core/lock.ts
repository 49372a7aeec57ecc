import {
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { errorCode, Problem } from "./problem.ts";

const longestWaitMs = 90_000;
/** Process ids are reused, so a lock this old is abandoned even when its owner seems alive. */
const abandonedAfterMs = 15 * 60_000;

export function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return true;
  } catch (error) {
    return errorCode(error) === "EPERM";
  }
}

/** Removes one owner's claim, and the folder only while empty, so it can never release the next owner's. */
function release(lock: string, owner: string | undefined): void {
  try {
    if (owner) unlinkSync(join(lock, owner));
    rmdirSync(lock);
  } catch {
    // Another waiter was first, or the next owner has it already.
  }
}

function releaseIfAbandoned(lock: string): void {
  try {
    const [owner] = readdirSync(lock);
    if (owner && !/^\d+-[a-z\d]*$/.test(owner)) {
      throw new Problem(`${lock} holds ${owner}, which is not Groundwork's.`, "Move it away, then try again.");
    }
    const isHeld =
      owner &&
      isRunning(Number.parseInt(owner, 10)) &&
      Date.now() - statSync(join(lock, owner)).mtimeMs < abandonedAfterMs;
    if (!isHeld) release(lock, owner);
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw error;
  }
}

/**
 * A folder can be renamed onto another only while that one is empty or absent, which makes the claim atomic. The draft
 * lasts for one attempt, so a process that is killed while it waits leaves nothing behind.
 */
function claim(lock: string, owner: string): boolean {
  if (lstatSync(lock, { throwIfNoEntry: false })?.isDirectory()) return false;
  const draft = `${lock}.${owner}`;
  mkdirSync(draft);
  try {
    writeFileSync(join(draft, owner), "");
    renameSync(draft, lock);
    return true;
  } catch (error) {
    rmSync(draft, { recursive: true, force: true });
    if (["ENOTEMPTY", "EEXIST", "EPERM"].includes(errorCode(error) ?? "")) return false;
    throw error;
  }
}

/** Runs `work` while no other process holds the lock at this path. A killed owner's lock is taken over. */
export async function withLock<Result>(lock: string, work: () => Result | Promise<Result>): Promise<Result> {
  const owner = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  const giveUpAt = Date.now() + longestWaitMs;
  while (!claim(lock, owner)) {
    if (Date.now() > giveUpAt) {
      throw new Problem("Another Groundwork command is still at work here.", `Wait for it, or delete ${lock}.`);
    }
    releaseIfAbandoned(lock);
    await new Promise((wake) => setTimeout(wake, 5 + Math.random() * 20));
  }
  try {
    return await work();
  } finally {
    release(lock, owner);
  }
}
