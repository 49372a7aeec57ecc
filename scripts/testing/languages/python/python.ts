import { withTree } from "../../../syntax/parser.ts";
import { outline } from "../../../syntax/python/outline.ts";
import type { Language } from "../language.ts";
import { readTests } from "./declarations.ts";
import { instrument } from "./instrument.ts";
import { holdsTests, isTestFile, testPathFor } from "./paths.ts";
import { removeTests } from "./remove.ts";
import { resolver, specifiers } from "./resolve.ts";

export const python: Language = {
  name: "Python",
  owns: (path) => path.endsWith(".py"),
  isTestFile,
  holdsTests,
  testPathFor,
  resolver,
  removeTests,
  specifiers,
  outline: ({ path, text }) => withTree(path, text, outline),
  instrument: ({ path, text }) => withTree(path, text, (root) => instrument(root, text)),
  readTests: ({ path, text }) => withTree(path, text, readTests),
};
