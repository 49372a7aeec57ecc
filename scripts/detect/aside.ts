const anyFolder = (names: string): RegExp => new RegExp(`(^|/)_*(${names})_*(/|$)`, "i");

/** Folders of other people's code, and of build output. */
export const foreign = anyFolder(
  "node_modules|bower_components|vendor(s|ed)?|third[-_]?party|site-packages|venv|pycache|dist|target",
);

const illustrative = anyFolder("([^/]*[-_.])?fixtures?|test[-_]?data|examples?|samples?|demos?|playgrounds?");
const supporting = anyFolder(
  "\\.[^/]+|tests?|specs?|e2e|mocks?|docs?|templates?|bench(es|marks?)?|fuzz|external|deps|build|(test|template)[-_][^/]+",
);

/** Whether a folder holds fixtures, examples or vendored code. */
export function isAside(folder: string): boolean {
  return foreign.test(folder) || illustrative.test(folder);
}

/** Whether a folder serves the project, as tests and docs do. A workspace may still have a package of such a name. */
export function isSupporting(folder: string): boolean {
  return supporting.test(folder);
}
