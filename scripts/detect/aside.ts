const anyFolder = (names: string): RegExp => new RegExp(`(^|/)_*(${names})_*(/|$)`, "i");

/** Folders of other people's code, and of build output. */
export const foreign = anyFolder(
  "node_modules|bower_components|vendor(s|ed)?|(third|3rd)[-_]?party|site-packages|venv|pycache|dist|target|Pods",
);

const illustrative = anyFolder(
  "([^/]*[-_.])?(fixtures?|examples|samples)|test[-_]?(data|assets)|(example|sample|demo)(s|[-_]?apps?)?|playgrounds?",
);
const supporting = anyFolder(
  "\\.[^/]+|tests?|specs?|e2e|mocks?|docs?|documentation|templates?|bench(es|marks?|marking)?|fuzz(ing)?|" +
    "extern(als?)?|deps|build|buildSrc|build-logic|assets|static|priv|resources|(test|template)[-_][^/]+|" +
    "(integration|e2e|smoke|perf|performance)[-_]?test(s|ing)?",
);

/** Whether a folder holds fixtures, examples or vendored code. */
export function isAside(folder: string): boolean {
  return foreign.test(folder) || illustrative.test(folder);
}

/** Whether a folder serves the project, as tests and docs do. A workspace may still have a package of such a name. */
export function isSupporting(folder: string): boolean {
  return supporting.test(folder);
}
