import { resolveInside } from "../../../core/repository.ts";
import { readText } from "../../../core/text.ts";
import { foreign, isAside } from "../../../detect/aside.ts";
import type { FunctionSpan } from "../../../syntax/functions.ts";
import { grammarOf, largestSource } from "../../../syntax/grammars.ts";
import type { Ahead } from "./ahead.ts";

const codeFile = /\.([cm]?[jt]s|[jt]sx|vue|svelte|py|go|rs|java|kt|scala|cs|fs|rb|php|swift|exs?|dart|c|cc|cpp|cxx)$/;
const testFolder =
  /(^|\/)(tests?|specs?|e2e|cypress|__tests__|__mocks__|testdata|(android|integration|common|jvm)Test|[\w.]*\.\w*Tests?)\//i;
const testName =
  /[._-](test|spec|tests|test-d|cy)\.\w+$|(^|\/)(test[_-][^/]*|tests?|conftest)\.\w+$|[a-z\d](Tests?|IT|Spec)\.(java|kt|scala|cs|swift|php)$/;
const notProduct =
  /(^|\/)\.[^/]+\/|(^|\/)(\.[^/]+|setup\.py|noxfile\.py|build\.rs|mix\.exs|Package\.swift)$|\.(config|conf|setup|stories|bench)\.\w+$|\.d\.[cm]?ts$/;
const generatedPath =
  /(^|\/)((__)?generated(__)?|generated-sources|migrations?)\/|[._-](min|bundle|gen|generated|g|designer|pb|pb2(_grpc)?)\.\w+$|(^|\/)(zz_generated|moc_)[^/]*$/i;

export const isTestPath = (path: string): boolean => testFolder.test(path) || testName.test(path);

/** A guess from a folder's name, which gives way where a tool has measured the file. */
export const besideTheProduct = "examples or docs";

/** Why no target applies to a path, if that is so. */
export function whyExcluded(path: string): string | undefined {
  // Below a JVM source root, folders are a namespace: `com/example/docs` is product code.
  const place = path.replace(/(^|\/)(src\/\w+\/(java|kotlin|scala))\/.*\//, "$1$2/");
  if (isTestPath(place)) return "test code";
  if (generatedPath.test(path)) return "generated";
  const folder = place.slice(0, place.lastIndexOf("/") + 1);
  if (foreign.test(folder)) return "vendored or built";
  if (notProduct.test(place)) return "not product code";
  return isAside(folder) || /(^|\/)(docs?|bench(es|marks?)?)\//.test(folder) ? besideTheProduct : undefined;
}

export const isCode = (path: string): boolean => codeFile.test(path);

/** The repository's source, read once and only where it is needed. */
export interface Sources {
  /** Empty for a file that is gone, is not text, or lies behind a link that leaves the repository. */
  lines(path: string): string[];
  functions(path: string): Promise<FunctionSpan[]>;
}

function readLines(root: string, path: string): string[] {
  try {
    return readText(resolveInside(root, path))?.text.split("\n") ?? [];
  } catch {
    return [];
  }
}

export function openSources(root: string, ahead?: Ahead): Sources {
  const texts = new Map<string, string[]>();
  const spans = new Map<string, FunctionSpan[]>();
  const lines = (path: string): string[] =>
    texts.get(path) ?? (texts.set(path, readLines(root, path)).get(path) as string[]);
  return {
    lines,
    async functions(path) {
      const known = (await ahead)?.get(path);
      if (known) return known;
      const text = lines(path).join("\n");
      if (!spans.has(path) && grammarOf(path) && text !== "" && text.length <= largestSource) {
        const { findFunctions } = await import("../../../syntax/functions.ts");
        spans.set(path, await findFunctions(path, text).catch(() => []));
      }
      return spans.get(path) ?? [];
    },
  };
}

export const functionAt = (spans: FunctionSpan[], line: number): FunctionSpan | undefined =>
  spans.findLast((span) => span.line <= line && line <= span.lastLine);

/** The lines that hold code, for a file that no report describes. Comments, imports and lone brackets do not. */
export function codeLines(path: string, lines: string[]): number[] {
  const hasHashComments = /\.(py|rb|exs?)$/.test(path);
  const comments = hasHashComments
    ? /^\s*("""[\s\S]*?"""|'''[\s\S]*?''')|^\s*#.*/gm
    : /^\s*\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm;
  const code = lines
    .join("\n")
    .replace(comments, (comment) => comment.replace(/[^\n]/g, ""))
    .split("\n");
  const isDeclaration = /^\s*(import|from \S+ import|package|using|use|namespace|#include|export (\*|\{.*\}) from)\b/;
  const found = code.flatMap((line, at) =>
    /\w/.test(line) && !/^\s*end\s*$/.test(line) && !isDeclaration.test(line) ? [at + 1] : [],
  );
  // A TypeScript file of types alone compiles to nothing, so no tool can report it.
  const runs = (line: string): boolean =>
    /^\w/.test(line) && !isDeclaration.test(line) && !/^(export )?(declare|type|interface)\b/.test(line);
  return /\.[cm]?tsx?$/.test(path) &&
    !code.some((line) => runs(line) || /^\s*(export )?(const|let|function|class)\b/.test(line))
    ? []
    : found;
}
