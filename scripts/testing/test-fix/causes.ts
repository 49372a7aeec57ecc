import { posix } from "node:path";
import { type Codebase, isDependency } from "../codebase.ts";
import type { TestResult } from "./run/results.ts";

/** In the order in which to mend them: a file that does not load hides all else. */
export const causes = [
  "import",
  "missing-fixture",
  "error",
  "assertion",
  "timeout",
  "order-dependent",
  "flaky",
] as const;
export type Cause = (typeof causes)[number];

export interface Frame {
  path: string;
  line: number;
}

const assertion =
  /^(\w*Assert\w*Error\b|assert\b|Failed: |(Error: )?(expect(ed)?\b|Snapshot\b|promise (resolved|rejected)))/;
const signs: [Cause, RegExp][] = [
  ["missing-fixture", /^fixture '.*' not found|^(FileNotFoundError|(Error: )?ENOENT)\b.*(fixture|testdata)/],
  ["timeout", /^(Failed: )?Timeout \(?>|^[^\n]*\b(test|hook) timed out|Exceeded timeout of|^[\w.]*Timeout\w*(:|$)/i],
  ["assertion", assertion],
  [
    "import",
    /\b(ModuleNotFound|Import)Error\b|Cannot find (module|package)|Failed to (load url|resolve import)|provide an export named|__vi(te_ssr)?_import_\w+\.\w+\)? is not a|unresolved import|no required module provides|package \S+ does not exist/,
  ],
  ["timeout", /^[^\n]*\btimed out\b/i],
];

/** What the failure's own words say. Only further runs can tell that it is flaky or depends on order. */
export function causeOf({ message, kind }: TestResult): Cause {
  return kind ?? signs.find(([, sign]) => sign.test(message))?.[0] ?? "error";
}

const places = [
  /^\s*at (?:async )?(?:.*? \()?(.+?):(\d+)(?::\d+)?\)?$/gm,
  /^(?:E\s+)?\s*[Ff]ile "?(.+?)"?, line (\d+)|^(\S.*?\.py):(\d+)(?=:|$)/gm,
];

function decoded(place: string): string {
  try {
    return place.startsWith("file://") ? decodeURIComponent(place.replace(/^file:\/\/(\/(?=\w:))?/, "")) : place;
  } catch {
    return place;
  }
}

/** The innermost frame that lies in the repository's own code. `folder` is where the runner was started. */
export function frameOf({ root, texts }: Codebase, folder: string, { file, details }: TestResult): Frame | null {
  const prefix = `${root.replaceAll("\\", "/")}/`;
  const [inward = [], outward = []] = places.map((pattern) =>
    [...details.matchAll(pattern)].flatMap((match) => {
      const place = decoded(match[1] ?? match[3] ?? "").replaceAll("\\", "/");
      const path = [place.replace(prefix, ""), posix.join(folder, place)]
        .filter((each) => texts.has(each) && !isDependency(each))
        .at(place === file ? 0 : -1);
      return path ? { path, line: Number(match[2] ?? match[4]) } : [];
    }),
  );
  return inward[0] ?? outward.at(-1) ?? null;
}
