import { isAside, isSupporting } from "./aside.ts";

const extensions = {
  typescript: "ts tsx mts cts",
  javascript: "js jsx mjs cjs",
  python: "py",
  go: "go",
  rust: "rs",
  java: "java",
  kotlin: "kt",
  scala: "scala",
  groovy: "groovy",
  csharp: "cs",
  fsharp: "fs",
  ruby: "rb",
  elixir: "ex exs",
  swift: "swift",
  php: "php",
  cpp: "cpp cc cxx hpp hh",
  c: "c",
  dart: "dart",
};
const languageOf = new Map(
  Object.entries(extensions).flatMap(([language, list]) => list.split(" ").map((ending) => [ending, language])),
);

/** Declarations, bundles and tool settings say nothing of the language that a project is written in. */
const notSource = /\.(d|min|config)\.\w+$|^\./;
/** What a file among tests or docs counts for, beside one of the product. */
const supportingShare = 0.25;

/** How much is written in a language, and one file of it. */
export type Written = Map<string, { amount: number; file: string }>;

/** One folder of the listing. */
export interface Shelf {
  /** From the root, with its final slash. */
  prefix: string;
  /** The folder's own files, from the root. */
  files: string[];
  below: Map<string, Shelf>;
  written: Written;
  /** What each of its files counts for: nothing among fixtures, examples and vendored code. */
  share: number;
  /** Below a JVM source root, `com/example` is a namespace and no example. */
  isNamespace: boolean;
}

export interface Census {
  /** By prefix. */
  shelves: Map<string, Shelf>;
  /** The paths of files with a manifest's name, outside fixtures, examples and vendored code. */
  manifests: string[];
  add(files: string[]): void;
}

/** The one pass over every file. A manifest's name is whole, or an ending such as `*.csproj`. */
export function startCensus(manifestNames: string[]): Census {
  const names = new Set(manifestNames);
  const endings = new Set(manifestNames.filter((name) => name.startsWith("*.")).map((name) => name.slice(2)));
  const top: Shelf = { prefix: "", files: [], below: new Map(), written: new Map(), share: 1, isNamespace: false };
  const shelves = new Map([["", top]]);
  const manifests: string[] = [];
  const shares = new Map<string, number>();

  function shelfAt(prefix: string): Shelf {
    const known = shelves.get(prefix);
    if (known) return known;
    const nameStart = prefix.lastIndexOf("/", prefix.length - 2) + 1;
    const parent = shelfAt(prefix.slice(0, nameStart));
    const name = prefix.slice(nameStart, -1);
    const own = shares.get(name) ?? (name[0] === "." || isAside(name) ? 0 : isSupporting(name) ? supportingShare : 1);
    shares.set(name, own);
    const isNamespace = parent.isNamespace || (/^(java|kotlin|scala|groovy)$/.test(name) && /src\//.test(prefix));
    const share = parent.isNamespace ? parent.share : Math.min(parent.share, own);
    const shelf: Shelf = { prefix, files: [], below: new Map(), written: new Map(), share, isNamespace };
    parent.below.set(name, shelf);
    shelves.set(prefix, shelf);
    return shelf;
  }

  function add(files: string[]): void {
    let shelf = top;
    for (const path of files) {
      const nameStart = path.lastIndexOf("/") + 1;
      const prefix = path.slice(0, nameStart);
      if (prefix !== shelf.prefix) shelf = shelfAt(prefix);
      shelf.files.push(path);
      if (shelf.share === 0) continue;
      const name = path.slice(nameStart);
      const ending = name.slice(name.lastIndexOf(".") + 1 || name.length);
      const language = languageOf.get(ending);
      if (names.has(name) || (!language && endings.has(ending))) manifests.push(path);
      if (!language || notSource.test(name)) continue;
      const tally = shelf.written.get(language);
      if (tally) tally.amount += shelf.share;
      else shelf.written.set(language, { amount: shelf.share, file: path });
    }
  }
  return { shelves, manifests, add };
}

/** A folder and those below it, nearest first, without fixtures, examples and vendored code. */
export function shelvesFrom(start: Shelf | undefined): Shelf[] {
  const shelves = start ? [start] : [];
  for (const shelf of shelves) for (const each of shelf.below.values()) if (each.share > 0) shelves.push(each);
  return shelves;
}

/** What is written in a folder and below it. */
export function writtenIn(start: Shelf | undefined): Written {
  const total: Written = new Map();
  for (const shelf of shelvesFrom(start)) {
    shelf.written.forEach(({ amount, file }, language) => {
      const tally = total.get(language);
      if (tally) tally.amount += amount;
      else total.set(language, { amount, file });
    });
  }
  return total;
}
