// What can be read from Go source without a parser: in every file of a repository, or in a driver.

const commentOrLiteral = /\/\/.*|\/\*.*?\*\/|\/\*[\s\S]*?\*\/|`[^`]*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const blank = (text: string): string => text.replace(/[^\n]/g, " ");

/** The text with blanks for its comments and for the insides of its literals, so that offsets and lines still hold. */
export const codeOf = (text: string): string =>
  text.replace(commentOrLiteral, (found) =>
    found.startsWith("/") ? blank(found) : `${found[0]}${blank(found.slice(1, -1))}${found[0]}`,
  );

export const packageOf = (text: string): string => /\bpackage\s+([\p{L}\d_]+)/u.exec(codeOf(text))?.[1] ?? "main";

export function importPaths(text: string): string[] {
  return [...codeOf(text).matchAll(/\bimport\s*(\([^)]*\)|[^"`\n]*["`] *["`])/g)].flatMap((statement) =>
    [...statement[0].matchAll(/["`] +["`]/g)].map(({ 0: literal, index }) =>
      text.slice(statement.index + index + 1, statement.index + index + literal.length - 1),
    ),
  );
}

/** `Testify` is no test, and `TestMain` sets the others up. A fuzz test is left alone: its seeds do not show its worth. */
export const isTestName = (name: string): boolean => /^(Test|Example)(?!\p{Ll})/u.test(name) && name !== "TestMain";

/** `go test` only compiles an example that has no such comment. */
export const outputComment = /(\/\/|\/\*)\s*(unordered )?output:/i;

/** The expression of the file's build constraint, or nothing. */
export function constraintOf(text: string): string {
  const head = text.slice(0, codeOf(text).search(/\bpackage\b/));
  return /^\uFEFF?\/\/(?:go:build| \+build) (.*)/m.exec(head)?.[1] ?? "";
}
