import { posix } from "node:path";
import { mask } from "../../../syntax/rust/items.ts";
import type { Language, SourceFile } from "../language.ts";

export const isTestFile = (path: string): boolean =>
  /(^|\/)(tests\/([^/]+|[^/]+\/main)|tests?|\w+_tests?)\.rs$/.test(path);

const testAttribute = /#\[\s*(\w+::)*(test|rstest|test_case|test_matrix)\b/;

export const holdsTests = ({ text }: SourceFile): boolean => testAttribute.test(text) && testAttribute.test(mask(text));

/** Tests go in the file itself, unless the package keeps them in `tests/` and they can get at the code from there. */
export const testPathFor: Language["testPathFor"] = (source, habit) => {
  const folder = /^(|.*\/)src\/(?!main\.rs$|bin\/)/.exec(source)?.[1];
  if (folder === undefined || !habit?.test.startsWith(`${folder}tests/`)) return source;
  const name = posix.basename(source.replace(/\/mod\.rs$/, ""), ".rs");
  return `${folder}tests/${name}.rs`;
};
