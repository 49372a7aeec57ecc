import { extname } from "node:path";

const extensions = {
  javascript: ".js .jsx .mjs .cjs",
  typescript: ".ts .mts .cts",
  tsx: ".tsx",
  python: ".py",
  go: ".go",
  rust: ".rs",
  java: ".java",
  cpp: ".c .h .cc .cpp .cxx .hh .hpp",
  "c-sharp": ".cs",
  ruby: ".rb",
  php: ".php",
};

const grammars = new Map(
  Object.entries(extensions).flatMap(([grammar, list]) => list.split(" ").map((each) => [each, grammar])),
);

export const largestSource = 1024 * 1024;
export const grammarOf = (path: string): string | undefined => grammars.get(extname(path));
