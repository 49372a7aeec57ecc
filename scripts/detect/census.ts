import { isAside } from "./aside.ts";

const extensions = {
  typescript: "ts tsx mts cts",
  javascript: "js jsx mjs cjs",
  python: "py",
  go: "go",
  rust: "rs",
  java: "java",
  kotlin: "kt",
  csharp: "cs",
  ruby: "rb",
  elixir: "ex exs",
  swift: "swift",
  php: "php",
  cpp: "cpp cc cxx",
};
const languageOf = new Map(
  Object.entries(extensions).flatMap(([language, list]) => list.split(" ").map((ending) => [ending, language])),
);

/** Declarations, bundles and tool settings say nothing of the language that a project is written in. */
const notSource = /\.(d|min|config)\.\w+$|^\./;

export interface Census {
  /** Source files by language. */
  sources: Map<string, number>;
  /** The paths of files with one of the manifests' names. */
  manifests: string[];
}

/** The one pass over every file. It leaves out fixtures, examples and vendored code. */
export function takeCensus(files: string[], manifestNames: Set<string>): Census {
  const census: Census = { sources: new Map(), manifests: [] };
  let folder = "";
  let aside = false;
  for (const path of files) {
    const nameStart = path.lastIndexOf("/") + 1;
    if (nameStart !== folder.length || !path.startsWith(folder)) {
      folder = path.slice(0, nameStart);
      aside = folder.startsWith(".") || isAside(folder);
    }
    if (aside) continue;
    const name = path.slice(nameStart);
    if (manifestNames.has(name)) census.manifests.push(path);
    const language = languageOf.get(name.slice(name.lastIndexOf(".") + 1 || name.length));
    if (language && !notSource.test(name)) census.sources.set(language, (census.sources.get(language) ?? 0) + 1);
  }
  return census;
}
