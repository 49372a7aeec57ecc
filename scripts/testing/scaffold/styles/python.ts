import { field, type Node, partsOf } from "../../../syntax/parser.ts";
import { indented, type Style, type Survey } from "../style.ts";
import { className, literal } from "../text.ts";

const definitionIn = (node: Node): Node => field(node, "definition") ?? node;

function collect(block: Node, suites: string[], found: Survey): void {
  for (const node of partsOf(block)) {
    const definition = definitionIn(node);
    const name = field(definition, "name")?.text ?? "";
    const body = field(definition, "body");
    if (definition.type === "function_definition" && name.startsWith("test"))
      found.tests.push({ suites, name, start: node.startIndex, end: node.endIndex });
    if (definition.type !== "class_definition" || !body) continue;
    const colon = definition.children.find(({ type }) => type === ":") ?? definition;
    if (body.startPosition.row > colon.startPosition.row)
      found.holders.push({ path: [...suites, name], start: colon.endIndex, end: body.endIndex });
    collect(body, [...suites, name], found);
  }
}

function survey(root: Node): Survey {
  const main = partsOf(root).find(({ text }) => /^if __name__\b/.test(text));
  const found: Survey = { tests: [], holders: [{ path: [], start: 0, end: main?.startIndex ?? root.endIndex }] };
  collect(root, [], found);
  return found;
}

export const python: Style = {
  files: /\.py$/,
  runners: ["pytest"],
  testFiles: { pattern: /(^|\/)(test[^/]*|[^/]*_tests?)\.py$/, such: "test_cart.py" },
  comment: "#",
  indent: "    ",
  gap: 2,
  identifier: ({ operation, title }) => ["test", ...operation, ...title].join("_"),
  blank: () => "",
  survey,
  pen(root) {
    const statements = partsOf(root);
    const isHead = (node: Node, at: number): boolean =>
      /import_/.test(node.type) || (at === 0 && node.firstChild?.type === "string");
    const head = statements.slice(0, [...statements.map(isHead), false].indexOf(false));
    const comments = root.children.slice(
      0,
      [...root.children.map(({ type }) => type === "comment"), false].indexOf(false),
    );
    const hasPytest = statements.some(({ text }) => /^import (\w+, *)*pytest(?![\w.]| as)/.test(text));
    const classes = survey(root).holders.map(({ path }) => path.join("."));
    const used = new Set(root.descendantsOfType("identifier").map(({ text }) => text));
    return {
      imports: { at: (head.at(-1) ?? comments.at(-1))?.endIndex ?? 0, lines: hasPytest ? [] : ["import pytest"] },
      suitesOf({ subject }) {
        let name = `Test${className(subject)}`;
        // A class named TestClient would hide an imported one.
        while (used.has(name) && !classes.includes(name)) name += "Spec";
        return [name];
      },
      suite: (name, inner) => [`class ${name}:`, ...indented(inner)],
      todo: ({ title }, name) => [`def ${name}(self):`, `\tpytest.skip(${literal(`todo: ${title}`)})`],
    };
  },
};
