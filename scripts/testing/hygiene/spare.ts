import type { Codebase } from "../codebase.ts";
import type { SourceFile } from "../languages/language.ts";

/** A fixture, helper or mock that no test needs as it stands. */
export interface Spare {
  kind: "unused" | "duplicated";
  what: "fixture" | "helper" | "mock";
  name: string;
  /** One place for an unused one, and every copy's for a duplicated one. */
  places: { path: string; line: number }[];
}

/** Those of a test file, and of the shared test code that it loads. */
export async function findSpares(_codebase: Codebase, _file: SourceFile): Promise<Spare[]> {
  return [];
}
