import { readdirSync } from "node:fs";
import { join, posix } from "node:path";
import { asProblem } from "../core/problem.ts";
import { readText } from "../core/text.ts";
import { isTable, type Table } from "./data.ts";
import { formats } from "./formats.ts";

/** All that an ecosystem may do with a repository: read. A file that cannot be read is a warning, and is absent. */
export interface Folder {
  /** From the root, which is `.`. */
  path: string;
  /** The folder's own entries, ignored ones too: some repositories ignore their lockfile. */
  names: string[];
  has(...anyOf: string[]): boolean;
  /** The listed files below this folder that match, as paths from it. */
  find(pattern: RegExp): string[];
  /** Empty for an absent file. */
  text(name: string): string;
  /** Null for an absent or malformed file. */
  parse(name: string, format: keyof typeof formats): Promise<Table | null>;
}

export interface Tree {
  root: string;
  files: string[];
  warnings: Set<string>;
}

export function openFolder({ root, files, warnings }: Tree, path: string): Folder {
  const attempt = <Value>(read: () => Value): Value | undefined => {
    try {
      return read();
    } catch (error) {
      warnings.add(asProblem(error).message);
      return undefined;
    }
  };
  const read = (name: string): string | undefined =>
    attempt(() => readText(join(root, path, name), posix.join(path, name))?.text);

  async function parse(name: string, format: keyof typeof formats): Promise<Table | null> {
    const text = read(name);
    if (text === undefined) return null;
    const parsed = await formats[format](text);
    if ("data" in parsed && isTable(parsed.data)) return parsed.data;
    const { line, cause } = "data" in parsed ? { line: 1, cause: "The top level is not an object" } : parsed;
    warnings.add(`${posix.join(path, name)}:${line} is malformed, and was skipped: ${cause}`);
    return null;
  }

  const names = attempt(() => readdirSync(join(root, path))) ?? [];
  const prefix = path === "." ? "" : `${path}/`;
  const tables = new Map<string, Promise<Table | null>>();
  return {
    path,
    names,
    has: (...anyOf) => anyOf.some((name) => names.includes(name)),
    find: (pattern) =>
      files
        .filter((file) => file.startsWith(prefix) && pattern.test(file.slice(prefix.length)))
        .map((file) => file.slice(prefix.length)),
    text: (name) => read(name) ?? "",
    parse(name, format) {
      const table = tables.get(name) ?? parse(name, format);
      tables.set(name, table);
      return table;
    },
  };
}
