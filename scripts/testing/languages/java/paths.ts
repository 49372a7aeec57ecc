import { posix } from "node:path";
import type { SourceFile } from "../language.ts";

const testName = /(^|\/)(Test[A-Z\d_]\w*|\w*(Tests?|TestCase|[a-z\d]IT))\.java$/;
const isInMain = (path: string): boolean => /(^|\/)src\/main\//.test(path);

export const isTestFile = (path: string): boolean => testName.test(path) && !isInMain(path);

/** A test, or a helper that is compiled with the tests. */
export const isTestSource = (path: string): boolean =>
  isTestFile(path) || /(^|\/)src\/test\/java\/.*\.java$/.test(path);

export const testAnnotation = /Test|ParameterizedTest|RepeatedTest|TestFactory|TestTemplate|Theory/;
const marksTest = new RegExp(`^\\s*(@\\S+\\s+)*@([\\w.]+\\.)?(${testAnnotation.source})\\b`, "m");

/** An abstract class runs only through those that extend it, and `*IT` belongs to Failsafe, after packaging. */
export function holdsTests({ path, text }: SourceFile): boolean {
  const name = posix.basename(path, ".java").replace(/\W/g, ".");
  if (isInMain(path) || /[a-z\d]IT$/.test(name)) return false;
  if (new RegExp(`\\b(abstract\\s+(\\w+\\s+)*class|interface)\\s+${name}\\b`).test(text)) return false;
  const inherits = new RegExp(`\\bclass\\s+${name}\\s+(extends|implements)\\b`).test(text);
  return marksTest.test(text) || (/Tests?$/.test(name) && inherits);
}

export function testPathFor(source: string, habit: { source: string; test: string } | null): string {
  const { dir, name } = posix.parse(source);
  const usual = posix.basename(habit?.test ?? "", ".java");
  const file = /Tests$/.test(usual)
    ? `${name}Tests`
    : /^Test[A-Z](?!.*Test$)/.test(usual)
      ? `Test${name}`
      : `${name}Test`;
  if (isInMain(source)) return `${dir.replace(/(^|\/)src\/main(?=\/|$)/, "$1src/test")}/${file}.java`;

  // Another layout, such as `src/a/B.java` with `test/a/BTest.java`: the folders differ only above the package.
  const [from = [], to = []] = [habit?.source, habit?.test].map((path) => path?.split("/").slice(0, -1));
  while (from.length > 0 && from.at(-1) === to.at(-1)) {
    from.pop();
    to.pop();
  }
  const own = dir.split("/");
  const follows = from.every((folder, at) => own[at] === folder);
  return posix.join(...(follows ? [...to, ...own.slice(from.length)] : own), `${file}.java`);
}
