import { posix } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { field, partsOf } from "../../../syntax/parser.ts";
import { foldersAbove } from "../../runners/package-scripts.ts";
import { between, type Site, type Style } from "../style.ts";
import { literal, pascalCase } from "../text.ts";

/** The file's own imports decide, then the build's dependencies. */
function usesJunit4(text: string, { path, others }: Site): boolean {
  if (/^import org\.junit\.(jupiter|Test;|\*)/m.test(text)) return !/^import org\.junit\.jupiter/m.test(text);
  const builds = foldersAbove(path)
    .flatMap((folder) =>
      ["pom.xml", "build.gradle", "build.gradle.kts"].map((name) => others.get(posix.join(folder, name))),
    )
    .join("\n");
  return /<artifactId>junit<|junit:junit/.test(builds) && !/jupiter/.test(builds);
}

export const java: Style = {
  files: /\.java$/,
  runners: ["junit"],
  testFiles: { pattern: /(^|\/)(src\/test\/.*|Test[^/]*|[^/]*(Tests?|TestCase|IT))\.java$/, such: "CartTest.java" },
  comment: "//",
  indent: "    ",
  // With a capital in it, a name is no keyword. One with a single one could still be a method of Object.
  identifier({ subject, operation, title }) {
    const name = pascalCase([...subject, ...operation, ...title]);
    const isSafe = /^[A-Z].*[A-Z]/.test(name) && !/^(ToString|HashCode|GetClass|NotifyAll)$/.test(name);
    return isSafe ? name.charAt(0).toLowerCase() + name.slice(1) : `test${name}`;
  },
  blank(site) {
    const { dir, name } = posix.parse(site.path);
    const parts = /(?:^|\/)src\/\w+\/java\/(.+)/.exec(dir)?.[1]?.split("/") ?? [];
    const odd = [...parts, name].find((part) => !/^[\p{L}_$][\p{L}\d_$]*$/u.test(part));
    if (odd)
      throw new Problem(
        `"${odd}" in ${site.path} is not a name that Java allows.`,
        "Name the file after its package and class.",
      );
    const head = parts.length > 0 ? `package ${parts.join(".")};\n\n` : "";
    return `${head}${usesJunit4("", site) ? "public " : ""}class ${name} {}\n`;
  },
  survey: (root) => ({
    holders: partsOf(root).flatMap((node) => {
      const body = node.type === "class_declaration" && field(node, "body");
      return body ? [between([field(node, "name")?.text ?? ""], body)] : [];
    }),
    tests: root
      .descendantsOfType("method_declaration")
      .filter((node) => /@[\w.]*Test\b/.test(node.firstChild?.text ?? ""))
      .map((node) => ({
        suites: [],
        name: field(node, "name")?.text ?? "",
        start: node.startIndex,
        end: node.endIndex,
      })),
  }),
  pen(root, site) {
    const head = partsOf(root).filter(({ type }) => /^(package|import)_declaration$/.test(type));
    const classes = partsOf(root).flatMap(
      (node) => (node.type === "class_declaration" && field(node, "name")?.text) || [],
    );
    const owner = classes.find((name) => name === posix.parse(site.path).name) ?? classes[0];
    if (!owner) throw new Problem(`${site.path} has no class to put tests in.`, "Name another file.");
    const isOld = usesJunit4(root.text, site);
    const [home, skip] = isOld ? ["org.junit", "Ignore"] : ["org.junit.jupiter.api", "Disabled"];
    const imports = (ending: string): boolean => head.some(({ text }) => text.endsWith(`${ending};`));
    if (imports(".Test") && !imports(`${home}.Test`))
      throw new Problem(`${site.path} is not a JUnit test.`, "Name another file.");
    const lines = [skip, "Test"]
      .filter((name) => !imports(`${home}.${name}`) && !imports(`${home}.*`))
      .map((name) => `import ${home}.${name};`);
    // An escape with `u` is read before the string is, so a control character gets an octal one.
    const spell = (letter: string): string => {
      const code = letter.charCodeAt(0);
      return code < 256 ? `\\${code.toString(8).padStart(3, "0")}` : `\\u${code.toString(16).padStart(4, "0")}`;
    };
    const isAfterPackage = head.at(-1)?.type === "package_declaration";
    return {
      imports: { at: head.at(-1)?.endIndex ?? 0, lines: isAfterPackage ? ["", ...lines] : lines },
      suitesOf: () => [owner],
      suite: (_, inner) => inner,
      todo: ({ title }, name) => [
        "@Test",
        `@${skip}(${literal(`todo: ${title}`, spell)})`,
        `${isOld ? "public " : ""}void ${name}() {}`,
      ],
    };
  },
};
