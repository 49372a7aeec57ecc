import { field, firstErrorLine, lastLineOf, lineOf, type Node, partsOf } from "../../../syntax/parser.ts";
import {
  contentOf,
  decorated,
  decoratorsOf,
  isDocstring,
  nameOf,
  statementsOf,
  undecorated,
} from "../../../syntax/python/nodes.ts";
import { fingerprint } from "../common/fingerprint.ts";
import type { Declaration, TestFile, Uses } from "../language.ts";
import { findTests, type TestFunction } from "./tree.ts";
import { usesFinder } from "./uses.ts";

/** A formatter may also change the style of quotes, and indent a docstring. */
export const fingerprintOf = (code: Node | null): string =>
  fingerprint(code, (node) => {
    if (node.type === "line_continuation") return "";
    if (isDocstring(node)) return node.text.replace(/["'\s]+/g, " ");
    return node.type === "string" ? `"${contentOf(node).replace(/\\(["'])/g, "$1")}"` : undefined;
  });

function isPlaceholder(definition: Node): boolean {
  const [only, other] = partsOf(field(definition, "body")).filter((statement) => !isDocstring(statement));
  const saysTodo = ({ text }: Node): boolean => /^@?[\w.]*\bskip(Test)?\(\s*(reason\s*=\s*)?r?["']+todo/i.test(text);
  const isEmpty = !only || /^(pass|\.\.\.)$/.test(only.text);
  return !other && (isEmpty ? decoratorsOf(definition).some(saysTodo) : saysTodo(only));
}

/** Tells whether code outside a test multiplies it: a fixture with parameters, or a class that inherits it. */
function multiplierFinder(root: Node): (test: TestFunction) => boolean {
  const hasTables = /\bfixture\([^)]*\bparams\b|pytest_generate_tests|pytestmark\b.*parametrize/.test(root.text);
  const bases = root.descendantsOfType("class_definition").flatMap((each) => partsOf(field(each, "superclasses")));
  return ({ classes }) => hasTables || bases.some(({ text }) => classes.map(nameOf).includes(text));
}

function declare({ definition, classes }: TestFunction, uses: Uses, isMultiplied: boolean): Declaration {
  const whole = decorated(definition);
  const decorators = [...classes, definition].flatMap(decoratorsOf);
  const code = [...decorators, field(definition, "parameters"), field(definition, "body")];
  return {
    path: [...classes, definition].map(nameOf),
    line: lineOf(whole),
    column: whole.startPosition.column + 1,
    lastLine: lastLineOf(whole),
    fingerprint: code.map(fingerprintOf).join(" "),
    generated:
      decorators.some(({ text }) => /parametri[sz]e|parameterized/.test(text)) ||
      /\.subTest\(|\bsubtests\b/.test(definition.text) ||
      isMultiplied,
    removable: [definition, ...classes].every((each) => {
      const holder = decorated(each).parent;
      return holder?.type === "module" || holder?.parent?.type === "class_definition";
    }),
    focused: false,
    placeholder: isPlaceholder(definition),
    uses,
  };
}

export function readTests(root: Node): TestFile {
  const tests = findTests(root);
  const usesOf = usesFinder(root, tests);
  const isMultiplied = multiplierFinder(root);
  const own = new Set(tests.map(({ definition }) => definition.id));
  const setUpIn = (body: Node | null): Node[] =>
    statementsOf(body).flatMap((statement) => {
      const node = undecorated(statement);
      if (node.type === "class_definition") return setUpIn(field(node, "body"));
      return own.has(node.id) || /import_|^pass_/.test(node.type) ? [] : [statement];
    });
  return {
    declarations: tests.map((test) => declare(test, usesOf(test), isMultiplied(test))),
    setUp: setUpIn(root).map((statement) => ({ line: lineOf(statement), fingerprint: fingerprintOf(statement) })),
    syntaxErrorLine: firstErrorLine(root),
  };
}
