import { posix } from "node:path";
import { field, partsOf } from "../../../syntax/parser.ts";
import { type Style, wholeFile } from "../style.ts";
import { literal, pascalCase } from "../text.ts";

const keywords =
  /^(break|case|chan|const|continue|default|defer|else|fallthrough|for|func|go|goto|if|import|interface|map|package|range|return|select|struct|switch|type|var)$/;

export const go: Style = {
  files: /\.go$/,
  runners: ["go-test"],
  testFiles: { pattern: /_test\.go$/, such: "cart_test.go" },
  comment: "//",
  indent: "\t",
  sharesNames: true,
  identifier({ subject, operation, title }) {
    const name = [subject, operation, title].map(pascalCase).filter(Boolean).join("_");
    // TestMain is no test.
    return `Test${name === "Main" ? "Main_Spec" : name}`;
  },
  blank({ root, path, others }) {
    const packages = [...others]
      .filter(
        ([other, text]) =>
          other.endsWith(".go") && posix.dirname(other) === posix.dirname(path) && !/^\/\/go:build ignore/m.test(text),
      )
      .sort(([one], [other]) => Number(other.endsWith("_test.go")) - Number(one.endsWith("_test.go")))
      .flatMap(([, text]) => /^package ([\p{L}\d_]+)/mu.exec(text)?.[1] ?? []);
    const folder = posix.basename(posix.dirname(posix.join(root.replaceAll("\\", "/"), path)));
    const own = folder.toLowerCase().replace(/[^a-z\d]/g, "");
    return `package ${packages[0] ?? (/^[a-z]/.test(own) && !keywords.test(own) ? own : `pkg${own}`)}\n`;
  },
  survey: (root) => ({
    holders: [wholeFile(root)],
    tests: partsOf(root).flatMap((node) => {
      const name = node.type === "function_declaration" ? (field(node, "name")?.text ?? "") : "";
      return name.startsWith("Test") ? [{ suites: [], name, start: node.startIndex, end: node.endIndex }] : [];
    }),
  }),
  pen(root) {
    const head = partsOf(root).filter(({ type }) => /^(package_clause|import_declaration)$/.test(type));
    const imported = root
      .descendantsOfType("import_spec")
      .find((spec) => field(spec, "path")?.text === '"testing"' && field(spec, "name")?.text !== "_");
    const alias = field(imported, "name")?.text ?? "testing";
    return {
      imports: { at: head.at(-1)?.endIndex ?? 0, lines: imported ? [] : ["", 'import "testing"'] },
      suitesOf: () => [],
      suite: (_, inner) => inner,
      todo: ({ title }, name) => [
        `func ${name}(t *${alias === "." ? "" : `${alias}.`}T) {`,
        // `go test` refuses a Skip whose text looks like a format.
        title.includes("%") ? `\tt.Skipf("todo: %s", ${literal(title)})` : `\tt.Skip(${literal(`todo: ${title}`)})`,
        "}",
      ],
    };
  },
};
