// Which tests of a report are the file's, and which of those are new.
import { posix } from "node:path";
import type { Codebase } from "../codebase.ts";
import type { ReportedTest } from "../junit-xml.ts";
import type { SourceFile } from "../languages/language.ts";
import { foldersAbove } from "../runners/package-scripts.ts";
import { registeredTests } from "./ctest.ts";
import { type Moment, textToday } from "./earlier.ts";
import { belonging, findTitle, type Place, placeOf } from "./place.ts";

export interface Candidate {
  key: string;
  test: ReportedTest;
  place: Place | null;
  /** CTest or the like knows it as a program to start, whose name stands outside the file. */
  isProgram: boolean;
}

/** A run's tests by a key that is the same in each run. Namesakes share one, as their order may vary. */
export function byKey(tests: ReportedTest[]): Map<string, ReportedTest[]> {
  const found = new Map<string, ReportedTest[]>();
  for (const test of tests) {
    const key = JSON.stringify([test.className, test.name]);
    found.set(key, [...(found.get(key) ?? []), test]);
  }
  return found;
}

const cmakeFilesAbove = (path: string): string[] =>
  foldersAbove(path).map((folder) => posix.join(folder, "CMakeLists.txt"));

/** QTest reports its set-up and clean-up as tests. */
export const isHook = ({ name }: ReportedTest): boolean => /(^|::)(init|cleanup)TestCase(\(\))?$/.test(name);

export function findCandidates({ root }: Codebase, file: SourceFile, tests: ReportedTest[]): Candidate[] {
  const belongs = belonging(file, tests);
  const cmake = cmakeFilesAbove(file.path).map((path) => textToday(root, path) ?? "");
  const programs = new Set([posix.parse(file.path).name, ...registeredTests(cmake.join("\n"), file.path)]);
  const isOfAnother = (name: string): boolean =>
    /^[\w.-]+$/.test(name) && cmake.some((text) => new RegExp(`add_test\\s*\\(\\s*(NAME\\s+)?${name}\\s`).test(text));
  return [...byKey(tests)]
    .flatMap(([key, [test]]) => {
      if (!test || isHook(test)) return [];
      const isProgram = programs.has(test.name);
      const said = isProgram || (!isOfAnother(test.name) && belongs(test));
      const place = said === false ? null : placeOf(file.text, test);
      return said || place ? [{ key, test, place, isProgram }] : [];
    })
    .sort((one, other) => (one.place?.row ?? 0) - (other.place?.row ?? 0));
}

/** Whether a test was there at that moment: true, false, or null where the names cannot tell. */
export async function existence(
  { root }: Codebase,
  file: SourceFile,
  moment: Moment,
): Promise<(candidate: Candidate) => boolean | null> {
  const then = await moment.textOf(file.path);
  const cmake = await Promise.all(cmakeFilesAbove(file.path).map((path) => moment.textOf(path)));
  const cmakeToday = cmakeFilesAbove(file.path).map((path) => textToday(root, path));
  const [wasRegistered, isRegistered] = [cmake, cmakeToday].map((texts) =>
    registeredTests(texts.join("\n"), file.path),
  );
  const others: [then: string, today: string][] = [];
  for (const path of moment.changed) {
    const text = path !== file.path && posix.extname(path) === posix.extname(file.path) && (await moment.textOf(path));
    if (text) others.push([text, textToday(root, path) ?? ""]);
  }
  const wasRenamed = others.some(([text, today]) => today === "" && text === file.text);

  return ({ test, place, isProgram }) => {
    if (isRegistered?.includes(test.name) && !wasRegistered?.includes(test.name) && !wasRenamed) return false;
    if (then === file.text || wasRenamed) return true;
    if (!place || (isProgram && isRegistered?.length === 1)) return then === null ? false : null;
    if (then !== null && (findTitle(then, test, place)?.score ?? -1) >= place.score) return true;
    return others.some(([text, today]) => findTitle(text, test, place) && !findTitle(today, test, place));
  };
}
