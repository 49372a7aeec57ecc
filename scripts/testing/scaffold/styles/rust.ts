import { field, type Node, partsOf } from "../../../syntax/parser.ts";
import { between, indented, type Style, type Survey, wholeFile } from "../style.ts";
import { hex, literal } from "../text.ts";

function collect(block: Node, suites: string[], found: Survey): void {
  let attributes: Node[] = [];
  for (const node of partsOf(block)) {
    if (node.type === "attribute_item") {
      attributes.push(node);
      continue;
    }
    const name = field(node, "name")?.text ?? "";
    const body = field(node, "body");
    const isForTests = attributes.some(({ text }) => /test\b/.test(text) && !/not\(test/.test(text));
    if (node.type === "function_item" && isForTests)
      found.tests.push({ suites: [], name, start: (attributes[0] ?? node).startIndex, end: node.endIndex });
    if (node.type === "mod_item" && body) {
      if (isForTests) found.holders.push(between([...suites, name], body));
      collect(body, [...suites, name], found);
    }
    attributes = [];
  }
}

function survey(root: Node): Survey {
  const found: Survey = { tests: [], holders: [wholeFile(root)] };
  collect(root, [], found);
  return found;
}

export const rust: Style = {
  files: /\.rs$/,
  runners: ["cargo-test"],
  testFiles: { pattern: /\.rs$/, such: "tests/cart.rs" },
  comment: "//",
  indent: "    ",
  // With an underscore in it, a name is no keyword.
  identifier: ({ subject, operation, title }) =>
    [...subject, ...operation, ...title]
      .join("_")
      .replace(/^(?=\d|[^_]*$)/, "test_")
      .replace(/_$/, ""),
  blank: () => "",
  survey,
  pen(root, { path }) {
    const own = survey(root).holders.find((holder) => holder.path.length === 1)?.path;
    const isTaken = partsOf(root).some((node) => field(node, "name")?.text === "tests");
    const isAllTests = /(^|\/)tests(\/|\.rs$)/.test(path);
    return {
      imports: { at: 0, lines: [] },
      suitesOf: () => own ?? (isAllTests ? [] : [isTaken ? "spec_tests" : "tests"]),
      suite: (name, inner) => ["#[cfg(test)]", `mod ${name} {`, ...indented(inner), "}"],
      todo: ({ title }, name) => [
        "#[test]",
        `#[ignore = ${literal(`todo: ${title}`, (letter) => `\\u{${hex(letter, 1)}}`)}]`,
        `fn ${name}() {`,
        "\ttodo!()",
        "}",
      ],
    };
  },
};
