import { annotationsOf, nameOf, simpleName } from "../../../syntax/java/nodes.ts";
import { field, firstErrorLine, lastLineOf, lineOf, type Node, partsOf } from "../../../syntax/parser.ts";
import { fingerprint } from "../common/fingerprint.ts";
import type { TestFile } from "../language.ts";
import { classesAround, findMembers, pathOf } from "./tests.ts";
import { usesFinder } from "./uses.ts";

function codeOf(node: Node, title?: Node | null): string {
  return fingerprint(node, (each) => {
    if (each.id === title?.id || (each.type === "annotation" && simpleName(each) === "DisplayName")) return "";
    // A text block is indented as the formatter likes.
    return each.type === "string_literal" ? each.text.replace(/\n\s+/g, "\n") : undefined;
  });
}

function isGenerated(test: Node): boolean {
  const makesRows = /^@(\S+\.)?(Parameterized(Test|Class)|RepeatedTest|TestFactory|TestTemplate|RunWith\(.*Param)/;
  return [test, ...classesAround(test)].flatMap(annotationsOf).some(({ text }) => makesRows.test(text));
}

const isPlaceholder = (test: Node): boolean =>
  partsOf(field(test, "body")).length === 0 &&
  annotationsOf(test).some((each) => /^(Disabled|Ignore)$/.test(simpleName(each)) && /"todo/i.test(each.text));

export function readTests(root: Node): TestFile {
  const members = findMembers(root);
  const usesOf = usesFinder(root, members);
  const paths = members.tests.map((test) => pathOf(test).join());
  return {
    declarations: members.tests.map((test, at) => ({
      path: pathOf(test),
      line: lineOf(test),
      column: test.startPosition.column + 1,
      lastLine: lastLineOf(test),
      // The name of an empty method is all that tells it from another.
      fingerprint: codeOf(test, field(test, "name")) + (isPlaceholder(test) ? nameOf(test) : ""),
      generated: isGenerated(test),
      // Results name a method without its parameters, so they could be an overload's.
      removable: paths.filter((path) => path === paths[at]).length === 1,
      focused: false,
      placeholder: isPlaceholder(test),
      uses: usesOf(test),
    })),
    setUp: members.others.map((node) => ({ line: lineOf(node), fingerprint: codeOf(node) })),
    syntaxErrorLine: firstErrorLine(root),
  };
}
