import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { undo } from "../../../scripts/core/changes/engine.ts";
import { findRepository } from "../../../scripts/core/repository.ts";
import type { CoverageResult } from "../../../scripts/testing/coverage/result.ts";
import { writePage } from "../../../scripts/testing/coverage/show/page.ts";
import { saveReport } from "../../../scripts/testing/coverage/show/save.ts";
import { snapshotComment } from "../../../scripts/testing/coverage/show/saved.ts";
import { readTrend } from "../../../scripts/testing/coverage/show/trend.ts";
import { savedAs } from "../../support/encodings.ts";
import { makeContext } from "../../support/helper.ts";
import { git, makeFolder, makeRepository, read, snapshot, write } from "../../support/repository.ts";
import { judged, resultOf, run } from "./show-results.ts";

const at = (root: string, day: number) =>
  makeContext("testing", root, { now: () => new Date(Date.UTC(2026, 2, day, 9)) });
const save = (root: string, result: CoverageResult, day = 1) => saveReport(at(root, day), findRepository(root), result);
const covering = (covered: number, rest = {}, scope: string | null = null) =>
  resultOf([judged("src/é-->.js", covered, 10)], rest, scope);

describe("saved reports", () => {
  test("the next run shows the change, the largest fall first", async () => {
    const root = makeFolder();
    const before = resultOf([judged("a.js", 5, 10), judged("b.js", 9, 10), judged("c.js", 2, 20)]);
    expect(readTrend(root, before)).toBeNull();
    const path = await save(root, before);
    expect(path).toBe(".groundwork/coverage-reports/2026-03-01-090000.md");
    expect(read(root, path)).toMatch(/2026-03-01.*0123456789abcdef.*40\.0% \(16 of 40\).*`c\.js`/s);
    expect(readTrend(root, resultOf([judged("a.js", 10, 10), judged("b.js", 6, 10), judged("c.js", 2, 20)]))).toEqual({
      since: { date: "2026-03-01", commit: before.commit, path },
      lines: 5,
      branches: null,
      files: [
        { path: "b.js", before: 90, after: 60 },
        { path: "a.js", before: 50, after: 100 },
      ],
    });
  });

  test("version 1 stays readable", () => {
    const root = makeFolder({
      ".groundwork/coverage-reports/2026-03-01-090000.md":
        '<!-- groundwork-coverage v1 27b27cd5c68b2ef5 {"time":"2026-03-01T09:00:00.000Z","commit":null,"scope":null,"whole":true,"packages":[],"lines":{"covered":2,"total":4},"branches":null,"files":[["a.js",2,4]]} -->',
    });
    expect(readTrend(root, resultOf([judged("a.js", 3, 4)]))?.lines).toBe(25);
  });

  test("saves in one second all survive, the last is compared with, and undo takes it back", async () => {
    const root = makeFolder();
    await Promise.all([save(root, covering(1)), save(root, covering(1))]);
    await save(root, covering(3));
    expect(readdirSync(join(root, ".groundwork/coverage-reports"))).toHaveLength(3);
    expect(readTrend(root, covering(5))?.lines).toBe(20);
    await undo(findRepository(root));
    expect(readTrend(root, covering(5))?.lines).toBe(40);
  });

  test.each([
    ["of another scope", covering(9, {}, "src")],
    ["of a scope with no letters", covering(9, {}, "源")],
    ["of other files", resultOf([judged("other.py", 9, 10)])],
    ["that ran out of time", covering(9, { complete: false })],
    ["whose tool broke", covering(9, { runs: [run("broken")] })],
    ["with no line data", resultOf([])],
  ])("a run %s is not compared, either way", async (_, other) => {
    const root = makeFolder();
    await save(root, covering(1));
    expect(readTrend(root, other)).toBeNull();
    await save(root, other, 2);
    expect(readTrend(root, covering(5))?.lines).toBe(40);
  });

  test.each([
    [["api", "web"], ["web", "api"], true],
    [["api", "web"], ["web"], false],
    [["api", "web"], null, true],
    [null, ["web"], false],
  ])("a run of %j is compared with one of %j: %s", async (before, after, isCompared) => {
    // Null stands for a given report of both packages.
    const of = (folders: string[] | null) =>
      resultOf(
        (folders ?? ["api", "web"]).map((folder) => judged(`${folder}/a.js`, 1, 2)),
        { runs: (folders ?? []).map((folder) => ({ ...run("failed"), folder })) },
      );
    const root = makeFolder();
    await save(root, of(before));
    expect(readTrend(root, of(after)) !== null).toBe(isCompared);
  });

  test("a scope is compared with itself", async () => {
    const root = makeFolder();
    await save(root, covering(1, {}, "src"));
    await save(root, covering(2), 2);
    expect(readTrend(root, covering(5, {}, "src"))?.since.path).toBe(
      ".groundwork/coverage-reports/2026-03-01-090000-src.md",
    );
  });

  test("the smallest change does not show as none", async () => {
    const root = makeFolder();
    await save(root, resultOf([judged("a.js", 500_000, 1_000_000)]));
    expect(readTrend(root, resultOf([judged("a.js", 499_999, 1_000_000)]))?.lines).toBe(-0.01);
  });

  test.each<[string, (text: string) => string | Buffer]>([
    ["cut short", (text) => text.slice(0, -30)],
    ["with edited figures", (text) => text.replace('"covered":3', '"covered":4')],
    ["of a newer version", (text) => text.replace(" v1 ", " v2 ")],
    ["of another shape", () => snapshotComment({ scope: null, whole: true } as never)],
    ["that is binary", () => Buffer.alloc(64)],
  ])("a report %s is passed over", async (_, damage) => {
    const root = makeFolder();
    await save(root, covering(1));
    const path = await save(root, covering(3), 2);
    write(root, { [path]: damage(read(root, path)) });
    expect(readTrend(root, covering(5))?.lines).toBe(40);
  });

  test.each(Object.entries(savedAs))("a report with a note, saved as %s with CRLF, still counts", async (_, encode) => {
    const root = makeFolder();
    const path = await save(root, covering(1));
    write(root, { [path]: encode(`${read(root, path)}\nBefore the rewrite.\n`.replaceAll("\n", "\r\n")) });
    expect(readTrend(root, covering(5))?.files).toEqual([{ path: "src/é-->.js", before: 10, after: 50 }]);
  });

  test("the usual line that ignores a tool's output does not hide a saved report", async () => {
    const root = makeRepository({ ".gitignore": "coverage\n" });
    const path = await save(root, covering(1));
    expect(git(root, "ls-files", "--others", "--exclude-standard")).toBe(path);
  });

  test("nothing is saved through a link that leaves the repository", async () => {
    const [root, outside] = [makeFolder({ ".groundwork/config.yaml": "" }), makeFolder()];
    symlinkSync(outside, join(root, ".groundwork/coverage-reports"));
    await expect(save(root, covering(1))).rejects.toThrow("outside the repository");
    expect(readdirSync(outside)).toEqual([]);
    expect(readTrend(root, covering(1))).toBeNull();
  });
});

describe("writing the page", () => {
  const detail = () => ({ covered: [1], uncovered: [], branches: [] });
  const page = (root: string, path: string, files = [judged("a.js", 1, 1)]) =>
    writePage(
      at(root, 1),
      findRepository(root),
      resultOf(files),
      files.map((file) => ({ ...file, detail })),
      path,
    );

  test("it makes the folder, and replaces an earlier page with its mode kept", async () => {
    const root = makeFolder({ "a.js": "first()" });
    const path = join(root, "out/page.html");
    expect(await page(root, path)).toBe("out/page.html");
    chmodSync(path, 0o600);
    write(root, { "a.js": "second()" });
    await page(root, path);
    expect(read(root, "out/page.html")).toContain("second()");
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(readdirSync(join(root, "out"))).toEqual(["page.html"]);
  });

  test("a place outside the repository is shown in full", async () => {
    const path = join(makeFolder(), "page.html");
    expect(await page(makeFolder(), path)).toBe(path);
  });

  test.each(["index.html", "folder", "link.html", "dangling.html"])("it leaves %s alone", async (name) => {
    const root = makeFolder({ "index.html": "<!doctype html>\n<p>Mine", "folder/a": "" });
    symlinkSync("index.html", join(root, "link.html"));
    symlinkSync("nowhere", join(root, "dangling.html"));
    const before = snapshot(root);
    await expect(page(root, join(root, name))).rejects.toThrow("is not a coverage page");
    expect(snapshot(root)).toEqual(before);
  });

  test("it holds the source of matched files inside the repository only", async () => {
    const root = makeFolder({ "a.js": savedAs["UTF-16"]("shown()"), "b.js": "hidden()" });
    symlinkSync(join(makeFolder({ "c.js": "hidden()" }), "c.js"), join(root, "c.js"));
    const files = [judged("a.js", 1, 1), judged("b.js", 1, 1, { matched: false }), judged("c.js", 1, 1)];
    await page(root, join(root, "page.html"), files);
    expect(read(root, "page.html")).toContain("shown()");
    expect(read(root, "page.html")).not.toContain("hidden()");
  });

  test("past its limit it keeps the source of the worst files, and says so", async () => {
    const files = Array.from({ length: 28 }, (_, at) => judged(`f${at}.js`, 28 - at, 30));
    const root = makeFolder(Object.fromEntries(files.map(({ path }) => [path, `in ${path}`.padEnd(400_000)])));
    await page(root, join(root, "page.html"), files);
    const html = read(root, "page.html");
    expect(["source of 3 files", "in f3.js", "in f2.js"].map((text) => html.includes(text))).toEqual([
      true,
      true,
      false,
    ]);
  });
});
