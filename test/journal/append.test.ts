import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { plugin } from "../../scripts/journal/commands.ts";
import { savedAs } from "../support/encodings.ts";
import { builtHelper, call, copyPlugin, runHelper, runNode, runNodeOnSmallDisk } from "../support/helper.ts";
import { makeFolder, makeRepository, read, snapshot } from "../support/repository.ts";

const day = "project/pulse/2026-03-04.md";
const header = "# Pulse — 2026-03-04\n";
const cyrillic = Buffer.from("cff0e8e2e5f20a", "hex");
const entry = (message: string) => `\n## 09:05\n\n${message}\n`;
const pulse = (cwd: string, argv: string[], input: string | Buffer = "") =>
  call(plugin, cwd, ["pulse", ...argv], {
    now: () => new Date(2026, 2, 4, 9, 5),
    stdin: async () => Buffer.from(input),
  });

test("the first entry makes the day's file at the root, and the next is appended", async () => {
  const root = makeRepository({ "src/deep/a.js": "" });
  expect(await pulse(join(root, "src/deep"), ["First"])).toMatchObject({
    code: 0,
    stdout: `Added to ${day} at 09:05.\n`,
  });
  expect((await pulse(root, ["Second", "one", "--json"])).json()).toEqual({
    path: day,
    date: "2026-03-04",
    time: "09:05",
  });
  expect(read(root, day)).toBe(header + entry("First") + entry("Second one"));
  expect(readdirSync(join(root, "project/pulse"))).toEqual(["2026-03-04.md"]);
});

describe("the message", () => {
  test.each([
    "- fixed it",
    "-1 from me",
    "--force is gone",
    "--retries=3 is the default",
    "$& $1 $HOME $(date) `date` {{date}} \\n",
    `"double" and 'single'`,
    "    indented\nEOF\n\n\ttwo spaces  \n日本 🎉",
  ])("%j is kept as it is, as an argument, on stdin and from a file", async (message) => {
    const root = makeFolder({ "note.txt": message });
    await pulse(root, [message]);
    await pulse(root, ["-"], `\n \n${message}\n\n`);
    await pulse(root, ["--from", "note.txt"]);
    expect(read(root, day)).toBe(header + entry(message).repeat(3));
  });

  test("can look like a flag after --", async () => {
    const root = makeFolder();
    await pulse(root, ["--", "--show"]);
    expect(read(root, day)).toBe(header + entry("--show"));
  });

  test.each(Object.entries({ ...savedAs, "two marks": (text: string) => Buffer.from(`\ufeff\ufeff${text}`) }))(
    "reads the same in %s with CRLF",
    async (_, save) => {
      const bytes = save("café — 5 €\r\nit’s done\r\n");
      const root = makeRepository({ "sub/note.txt": bytes });
      await pulse(root, ["-"], bytes);
      await pulse(join(root, "sub"), ["--from", "note.txt"]);
      expect(read(root, day)).toBe(header + entry("café — 5 €\nit’s done").repeat(2));
    },
  );

  test.each([
    [[], "", "is empty"],
    [[" \t"], "", "is empty"],
    [["-"], "\ufeff\r\n", "is empty"],
    [["-"], "a\0b", "NUL"],
    [["-"], cyrillic, "unknown code page"],
    [["-"], Buffer.concat([Buffer.from("café"), Buffer.from([0xe9])]), "mixes two encodings"],
    [["--from", "gone.txt"], "", "gone.txt does not exist"],
    [["--from", "."], "", "not a regular file"],
    [["text", "--from", "a.txt"], "", "both"],
    [["text", "--show"], "", "take no message"],
  ])("%j with stdin %j is refused, and nothing is made", async (argv, input, cause) => {
    const root = makeFolder();
    expect(await pulse(root, argv, input)).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(snapshot(root)).toEqual({});
  });
});

describe("a day's file that is already there", () => {
  test.each([
    ["is empty", "", header],
    ["has only a byte-order mark", "\ufeff", header],
    ["has no final newline", `${header}\n## 08:00 Standup\n\nText`, "\n"],
    ["has the user's own first line", "Notes\n", ""],
  ])("and %s", async (_, before, between) => {
    const root = makeFolder({ [day]: before });
    await pulse(root, ["New"]);
    expect(read(root, day)).toBe(before + between + entry("New"));
  });

  test.each(
    Object.entries(savedAs).flatMap(([name, save]) => ["\n", "\r\n", "\r"].map((eol) => [name, eol, save] as const)),
  )("keeps %s and %j", async (_, eol, save) => {
    const saved = (text: string) => save(text.replaceAll("\n", eol));
    const root = makeFolder({ [day]: saved(header + entry("Old")) });
    await pulse(root, ["café\n5 €"]);
    expect(readFileSync(join(root, day))).toEqual(saved(header + entry("Old") + entry("café\n5 €")));
  });

  test("stays UTF-8 when another program added a line in a code page", async () => {
    const before = Buffer.concat([Buffer.from(header), savedAs["Windows-1252"](entry("café"))]);
    const root = makeFolder({ [day]: before });
    await pulse(root, ["日本"]);
    expect(readFileSync(join(root, day))).toEqual(Buffer.concat([before, Buffer.from(entry("日本"))]));
    expect((await pulse(root, ["--show"])).stdout).toBe("2026-03-04 09:05\n  café\n2026-03-04 09:05\n  日本\n");
  });

  test("in an unknown code page takes ASCII only, and is not shown garbled", async () => {
    const root = makeFolder({ [day]: cyrillic });
    expect((await pulse(root, ["café"])).stderr).toContain("unknown code page");
    await pulse(root, ["Plain"]);
    expect(readFileSync(join(root, day))).toEqual(Buffer.concat([cyrillic, Buffer.from(entry("Plain"))]));
    expect((await pulse(root, ["--show"])).stdout).toContain(`Not read: ${day} is in an unknown code page`);
  });

  test.each([
    ["cannot hold", savedAs["Windows-1252"](header)],
    ["binary", Buffer.from([1, 0, 0, 0, 0])],
  ])("is left alone when it %s", async (cause, bytes) => {
    const root = makeFolder({ [day]: bytes });
    const before = snapshot(root);
    expect(await pulse(root, ["日本"])).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
    expect(snapshot(root)).toEqual(before);
  });
});

test.each([
  ["project", ""],
  ["project/pulse", ""],
  [day, "file.md"],
  [day, "missing.md"],
  ["project/pulse/.groundwork-lock", ""],
])("nothing is written through a link at %s to %j outside", async (link, target) => {
  const [root, outside] = [makeFolder(), makeFolder({ "file.md": "theirs\n" })];
  const before = snapshot(outside);
  mkdirSync(join(root, link, ".."), { recursive: true });
  symlinkSync(join(outside, target), join(root, link));
  expect((await pulse(root, ["Text"])).code).toBe(2);
  expect(snapshot(outside)).toEqual(before);
});

test("a link that stays inside is followed", async () => {
  const root = makeFolder({ "docs/index.md": "" });
  symlinkSync("docs", join(root, "project"));
  await pulse(root, ["Text"]);
  expect(read(root, "docs/pulse/2026-03-04.md")).toBe(header + entry("Text"));
});

describe("the built helper", () => {
  test("leaves no half entry when the disk fills", async () => {
    const root = makeFolder();
    const tooLong = () => runNodeOnSmallDisk(root, [builtHelper("journal"), "pulse", "x".repeat(20_000)]);
    expect(await tooLong()).toMatchObject({ code: 2, stderr: expect.stringContaining("would pass the size") });
    expect(readdirSync(join(root, "project/pulse"))).toEqual([]);

    await runHelper("journal", root, ["pulse", "Kept"]);
    const before = snapshot(root);
    expect((await tooLong()).code).toBe(2);
    expect(snapshot(root)).toEqual(before);
  });

  test("loses nothing and makes one header with 50 writers at once", async () => {
    const root = makeRepository();
    const messages = Array.from({ length: 50 }, (_, at) => `writer ${at} ${"x".repeat(5000)}`);
    const runs = await Promise.all(messages.map((input) => runHelper("journal", root, ["pulse", "-"], { input })));
    expect(runs.filter(({ code }) => code !== 0)).toEqual([]);

    const days = readdirSync(join(root, "project/pulse")).map((name) => read(root, `project/pulse/${name}`));
    for (const text of days) expect(text).toMatch(/^# Pulse — [\d-]{10}\n(\n## \d\d:\d\d\n\nwriter \d+ x+\n)+$/);
    expect(
      days
        .join("")
        .match(/^writer .*/gm)
        ?.sort(),
    ).toEqual(messages.sort());
  });

  test("needs no package, and uses local time", async () => {
    const { folder, helper } = copyPlugin("journal");
    const [root, before] = [makeFolder(), snapshot(folder)];
    const env = { PATH: "", TZ: "Asia/Kathmandu" };
    const clock = () => new Date().toLocaleString("sv", { timeZone: env.TZ }).slice(0, 16);
    const earliest = clock();
    const { date, time } = JSON.parse((await runNode(root, [helper, "pulse", "Alone", "--json"], { env })).stdout);
    expect(earliest <= `${date} ${time}` && `${date} ${time}` <= clock()).toBe(true);

    const shown = await runNode(root, [helper, "pulse", "--show"], { env });
    expect(shown).toEqual({ code: 0, stdout: `${date} ${time}\n  Alone\n`, stderr: "" });
    expect(snapshot(folder)).toEqual(before);
  });
});
