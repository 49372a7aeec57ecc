import { existsSync, readFileSync, statSync } from "node:fs";
import { resolve } from "node:path";
import type { Context } from "../../../core/context.ts";
import { changedSince, git, runGit } from "../../../core/git.ts";

/** A report's times, in milliseconds, and the repository's files that it describes. */
export interface Dated {
  /** From the root, where the report is one of the files that git lists. */
  listed: string | undefined;
  saved: number;
  /** What the report itself says, which survives copying. */
  measured: number | undefined;
  files: Set<string>;
}

/** Git keeps whole seconds. */
const second = 1000;

function savedAt(path: string): number {
  try {
    return statSync(path).mtimeMs;
  } catch {
    return 0;
  }
}

/** A report that was committed goes with the source of that commit, whenever either was checked out. */
async function timeOf(context: Context, root: string, { listed, saved, measured }: Dated): Promise<number> {
  const ask = async (...args: string[]) =>
    (await runGit(context, root, [...args, "--", listed ?? ""])).stdout.toString();
  const isCommitted = listed && (await ask("ls-files")) !== "" && (await ask("status", "--porcelain")) === "";
  const committed = isCommitted ? Number(await ask("log", "-1", "--no-show-signature", "--format=%ct")) * second : 0;
  return Math.min(saved, committed ? committed + second : (measured ?? saved));
}

/** When each file was last changed by a commit after `since`. The oldest commit of a shallow clone only seems to add all. */
async function commitTimes(context: Context, root: string, since: number, shallow: string) {
  const cutOff = existsSync(shallow) ? readFileSync(shallow, "utf8") : "";
  const shown = ["-z", "--root", "--name-only", "--no-renames", "--no-show-signature", "--format=%x00%x00%H %ct"];
  const log = await git(context, root, ["log", ...shown, `--max-age=${Math.floor(since / second)}`, "HEAD", "--"]);
  const times = new Map<string, number>();
  for (const commit of log.split(/\0{2,}/)) {
    const [heading = "", ...files] = commit.split(/\0\n?/);
    const [id = "", time] = heading.split(" ");
    if (cutOff.includes(id)) continue;
    for (const file of files) times.set(file, Math.max(Number(time) * second, times.get(file) ?? 0));
  }
  return times;
}

/**
 * Files that changed after a report about them. A checkout makes every file newer than a report from CI, so a file that
 * git may have written goes by the time of its last commit instead.
 */
export async function staleFiles(context: Context, root: string, reports: Dated[]): Promise<string[]> {
  const newer: { file: string; saved: number; reported: number }[] = [];
  for (const report of reports) {
    if (report.files.size === 0) continue;
    const reported = await timeOf(context, root, report);
    for (const file of report.files) {
      const saved = savedAt(`${root}/${file}`);
      if (saved > reported) newer.push({ file, saved, reported });
    }
  }
  if (newer.length === 0) return [];
  const asked = ["rev-parse", "--git-path", "index", "--git-path", "shallow", "--verify", "--quiet", "HEAD"];
  const { code, stdout } = await runGit(context, root, asked);
  const listOf = (stale: typeof newer) => [...new Set(stale.map(({ file }) => file))].sort();
  if (code !== 0) return listOf(newer);
  const [index = "", shallow = ""] = stdout.toString().split("\n");
  const since = newer.reduce((oldest, { reported }) => Math.min(oldest, reported), Number.POSITIVE_INFINITY);
  const [changed, committed] = await Promise.all([
    changedSince(context, root, "HEAD").then((files) => new Set(files)),
    commitTimes(context, root, since, resolve(root, shallow)),
  ]);
  // Git saves its index after it has written files, so it did not write one that is newer than the index.
  const checkedOut = savedAt(resolve(root, index)) + second;
  return listOf(
    newer.filter(
      ({ file, saved, reported }) =>
        changed.has(file) || saved > checkedOut || (committed.get(file) ?? 0) > reported + second,
    ),
  );
}
