import { execFileSync } from "node:child_process";
import { utimesSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { listFiles } from "../../../scripts/core/git.ts";
import { readReports } from "../../../scripts/testing/coverage/read/read.ts";
import { makeContext } from "../../support/helper.ts";
import { cleanEnv, commitAll, type Files, git, makeFolder, write } from "../../support/repository.ts";
import { lcovOf } from "./read-reports.ts";

const hoursAgo = (hours: number) => new Date(Date.now() - hours * 3600_000);
const cobertura = (stamp: number) =>
  `<coverage timestamp="${stamp}"><packages><class filename="a.js"><lines><line number="1" hits="1"/></lines></class></packages></coverage>`;

function commitAt(root: string, date: Date) {
  git(root, "add", "-A");
  execFileSync("git", ["commit", "-qm", "Commit"], {
    cwd: root,
    env: { ...cleanEnv, GIT_COMMITTER_DATE: date.toISOString() },
  });
}

/** Committed three hours ago, and checked out just now. */
function checkout(files: Files = {}) {
  const root = makeFolder({ "a.js": "1", "b.js": "1", ...files });
  git(root, "init", "-q");
  commitAt(root, hoursAgo(3));
  return root;
}

function saveReport(text: string, saved: Date) {
  const path = join(makeFolder({ report: text }), "report");
  utimesSync(path, saved, saved);
  return path;
}

async function staleIn(root: string, path: string) {
  const context = makeContext("testing", root);
  return (await readReports(context, { root, files: await listFiles(context, root) }, [{ path }])).stale;
}

test("a fresh checkout is not newer than a report, but an edit is, committed or not", async () => {
  const root = checkout();
  const report = saveReport(lcovOf("a.js", "b.js", "c.js"), hoursAgo(1));
  expect(await staleIn(root, report)).toEqual([]);
  write(root, { "a.js": "22", "c.js": "1" });
  expect(await staleIn(root, report)).toEqual(["a.js", "c.js"]);
  commitAll(root);
  expect(await staleIn(root, report)).toEqual(["a.js", "c.js"]);
});

test("committing what was measured leaves the report current", async () => {
  const root = checkout();
  write(root, { "a.js": "22" });
  utimesSync(join(root, "a.js"), hoursAgo(2), hoursAgo(2));
  commitAll(root);
  expect(await staleIn(root, saveReport(lcovOf("a.js"), hoursAgo(1)))).toEqual([]);
});

test("a copied report goes by the time inside it, where that is a time", async () => {
  const root = checkout();
  const copied = (stamp: number) => staleIn(root, saveReport(cobertura(stamp), hoursAgo(-1)));
  expect(await copied(+hoursAgo(5))).toEqual(["a.js"]);
  expect(await copied(Math.floor(+hoursAgo(5) / 1000))).toEqual(["a.js"]);
  expect(await copied(+hoursAgo(1))).toEqual([]);
  expect(await copied(0)).toEqual([]);
});

test("a committed report goes with the source of its commit", async () => {
  const root = checkout({ "coverage.xml": cobertura(+hoursAgo(5)) });
  expect(await staleIn(root, join(root, "coverage.xml"))).toEqual([]);
  write(root, { "a.js": "22" });
  commitAll(root);
  expect(await staleIn(root, join(root, "coverage.xml"))).toEqual(["a.js"]);
});

test("the one commit of a shallow clone does not change every file", async () => {
  const origin = checkout();
  write(origin, { "b.js": "22" });
  commitAll(origin);
  const root = makeFolder();
  git(root, "clone", "-q", "--depth=1", pathToFileURL(origin).href, ".");
  expect(await staleIn(root, saveReport(lcovOf("a.js"), hoursAgo(1)))).toEqual([]);
});
