import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { z } from "zod";
import { readRecord, writeRecord } from "../../scripts/core/records.ts";
import { makeFolder } from "../support/repository.ts";

const schema = z.object({ version: z.literal(1), text: z.string() });

test("a record is replaced whole, for its owner's eyes only", () => {
  const folder = join(makeFolder(), "new");
  const path = join(folder, "record.json");
  expect(readRecord(path, schema)).toBeNull();
  for (const text of ["a longer one", "é"]) writeRecord(path, { version: 1, text });
  expect(readRecord(path, schema)).toEqual({ version: 1, text: "é" });
  expect(statSync(path).mode & 0o777).toBe(0o600);
  expect(readdirSync(folder)).toEqual(["record.json"]);
});

test("a failed write leaves no draft", () => {
  const folder = makeFolder({ "record.json/file": "" });
  expect(() => writeRecord(join(folder, "record.json"), {})).toThrow("EISDIR");
  expect(readdirSync(folder)).toEqual(["record.json"]);
});

test.each(["", '{"version":1', '{"version":2,"text":""}', "null"])("%j is named as damaged", (text) => {
  expect(() => readRecord(join(makeFolder({ "a.json": text }), "a.json"), schema)).toThrow("a.json is damaged");
});
