import { once } from "node:events";
import { readdirSync, utimesSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { withLock } from "../../scripts/core/lock.ts";
import { start } from "../support/helper.ts";
import { makeFolder, read } from "../support/repository.ts";
import { makeScript } from "../support/script.ts";

const heldByUs = `lock/${process.pid}-abc`;

test("holders take turns, a failure releases the lock, and nothing is left", async () => {
  const folder = makeFolder();
  const steps: string[] = [];
  const work = async () => {
    steps.push("in");
    await sleep(5);
    steps.push("out");
    throw new Error("failed");
  };
  await Promise.all([1, 2, 3, 4].map(() => expect(withLock(join(folder, "lock"), work)).rejects.toThrow("failed")));
  expect(steps.join(" ")).toBe("in out in out in out in out");
  expect(readdirSync(folder)).toEqual([]);
});

test("a killed owner's lock is taken over, and a waiter has nothing on disk to leave", async () => {
  const folder = makeFolder();
  const script = makeScript(`
    import { withLock } from "./scripts/core/lock.ts";
    await withLock("lock", () => new Promise((done) => { console.log("held"); setTimeout(done, 100_000); }));`);
  const { child } = start(process.execPath, folder, [script]);
  await once(child.stdout, "data");
  const work = vi.fn(() => "mine");
  const waiting = withLock(join(folder, "lock"), work);
  await sleep(60);
  const before = [work.mock.calls.length, readdirSync(folder)];
  child.kill("SIGKILL");
  expect(before).toEqual([0, ["lock"]]);
  expect(await waiting).toBe("mine");
  expect(readdirSync(folder)).toEqual([]);
});

test("an old lock is taken over even when its process id is in use again", async () => {
  const folder = makeFolder({ [heldByUs]: "" });
  utimesSync(join(folder, heldByUs), 1, 1);
  expect(await withLock(join(folder, "lock"), () => "mine")).toBe("mine");
});

test("a waiter gives up in the end", async () => {
  const folder = makeFolder({ [heldByUs]: "" });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const waiting = withLock(join(folder, "lock"), () => "mine");
  vi.setSystemTime(Date.now() + 91_000);
  await expect(waiting).rejects.toThrow("still at work");
});

test("a file that is no claim is never removed", async () => {
  const folder = makeFolder({ "lock/notes.md": "theirs" });
  await expect(withLock(join(folder, "lock"), () => {})).rejects.toThrow("holds notes.md");
  expect(read(folder, "lock/notes.md")).toBe("theirs");
});
