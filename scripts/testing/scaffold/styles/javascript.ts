import { posix } from "node:path";
import { Problem } from "../../../core/problem.ts";
import { field, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { packagesAbove, testCalls } from "../../runners/package-scripts.ts";
import type { RunnerId } from "../commands.ts";
import { between, indented, type Site, type Style, type Survey, wholeFile } from "../style.ts";
import { directive, hex, literal } from "../text.ts";

const known: { id: RunnerId; module: string; dependency: string; program: RegExp }[] = [
  { id: "vitest", module: "vitest", dependency: "vitest", program: /(^|\/)vitest$/ },
  { id: "jest", module: "@jest/globals", dependency: "jest", program: /(^|\/)(jest(\.js)?|react-scripts|craco)$/ },
  { id: "mocha", module: "mocha", dependency: "mocha", program: /(^|\/)(_|ts-)?mocha$/ },
  { id: "node-test", module: "node:test", dependency: "", program: /^--test$/ },
];
const others = /^(ava|tap|tape|uvu|jasmine|bun:test|@playwright\/test)$/;

const modulesIn = (text: string): string[] =>
  [...text.matchAll(/^(?:import\b|\}|const\b|let\b|var\b).*?(?:from |require\()["']([^"']+)["']/gm)].map(
    ([, name = ""]) => name,
  );

function runnerOf({ root, path, others: files }: Omit<Site, "runner">, text: string): RunnerId {
  const importedBy = (code: string) => known.find(({ module }) => modulesIn(code).includes(module));
  const packages = packagesAbove(root, path);
  const configured = packages.flatMap((each) => [
    ...known.filter(({ program }) => testCalls(each, program).length > 0),
    ...known.filter(({ dependency }) => dependency in { ...each.dependencies, ...each.devDependencies }),
  ]);
  const found = importedBy(text) ?? configured[0] ?? [...files.values()].flatMap((code) => importedBy(code) ?? [])[0];
  const foreign = importedBy(text)
    ? undefined
    : [
        ...modulesIn(text),
        ...(found ? [] : packages.flatMap((each) => testCalls(each, others).map(({ program }) => program))),
      ].find((name) => others.test(name));
  if (foreign)
    throw new Problem(
      `${path} would run under ${foreign}, for which there is no scaffold.`,
      "Name another file, or choose with --runner.",
    );
  return found?.id ?? "node-test";
}

function titleOf(node: Node | undefined): string | null {
  if (!node || !/^(template_)?string$/.test(node.type)) return node?.type === "identifier" ? node.text : null;
  return node.text
    .slice(1, -1)
    .replace(/\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|(.))/gs, (_, wide, four, two, plain) =>
      plain
        ? ({ n: "\n", r: "\r", t: "\t" }[plain as string] ?? plain)
        : String.fromCodePoint(Math.min(Number.parseInt(wide ?? four ?? two, 16) || 0, 0x10ffff)),
    );
}

function survey(root: Node): Survey {
  const found: Survey = { tests: [], holders: [wholeFile(root)] };
  const suites = new Map<number, string>();
  for (const call of root.descendantsOfType("call_expression")) {
    const callee = field(call, "function")?.text ?? "";
    const [first, ...rest] = partsOf(field(call, "arguments"));
    const name = titleOf(first);
    if (name === null || !/^[xf]?(describe|suite|context|it|test|specify)\b/.test(callee)) continue;
    const path = parentsOf(call)
      .reverse()
      .flatMap(({ id }) => suites.get(id) ?? []);
    if (/^[xf]?(it|test|specify)\b/.test(callee)) {
      found.tests.push({ suites: path, name, start: call.startIndex, end: call.endIndex });
      continue;
    }
    suites.set(call.id, name);
    const body = field(rest.at(-1), "body");
    if (body?.type === "statement_block" && !callee.includes("(")) found.holders.push(between([...path, name], body));
  }
  return found;
}

export const javascript: Style = {
  files: /\.([cm]?[jt]s|[jt]sx)$/,
  runners: known.map(({ id }) => id),
  testFiles: { pattern: /(^|[/._-])(tests?|specs?|e2e)([/._-].*)?\.\w+$|[a-z](Test|Spec)\.\w+$/, such: "cart.test.ts" },
  comment: "//",
  indent: "  ",
  runnerOf,
  blank: () => "",
  survey,
  pen(root, site) {
    const { text } = root;
    const calls = (name: string): boolean =>
      root.descendantsOfType("call_expression").some((call) => field(call, "function")?.text.split(".")[0] === name);
    const statements = partsOf(root);
    const bindings = statements.filter(({ type }) => /^(import_statement|(lexical|variable)_declaration)$/.test(type));
    const bound = bindings
      .flatMap((each) => each.descendantsOfType(["identifier", "shorthand_property_identifier_pattern"]))
      .map((name) => name.text);
    const pick = (usual: string, other: string): string =>
      !calls(usual) && (calls(other) || (bound.includes(other) && !bound.includes(usual))) ? other : usual;
    const [suite, test] = [pick("describe", "suite"), pick("it", "test")];

    const packages = packagesAbove(site.root, site.path);
    const isTyped = /\.[cm]?tsx?$/.test(site.path);
    const lacksTypes =
      isTyped && !packages.some((each) => "@types/jest" in { ...each.dependencies, ...each.devDependencies });
    const hasGlobals =
      site.runner === "mocha" || (site.runner === "jest" && !lacksTypes) || (calls(test) && !bound.includes(test));
    const missing = hasGlobals ? [] : [suite, test].filter((name) => !bound.includes(name));
    const loads = bindings.filter((each) => each.type === "import_statement" || /= require\(/.test(each.text));
    const quote = /^'/.test(root.descendantsOfType("string")[0]?.text ?? "") ? "'" : '"';
    const semicolon = statements.length === 0 || /;$/m.test(text) ? ";" : "";
    const string = (words: string): string =>
      literal(words, undefined, quote).replace(directive, (mark) => `\\x${hex(mark, 2)}`);
    const module = string(known.find(({ id }) => id === site.runner)?.module ?? "");
    const manifest = site.others.get(posix.join(packages[0]?.folder ?? ".", "package.json")) ?? "";
    const isModule =
      isTyped ||
      site.runner === "vitest" ||
      site.path.endsWith(".mjs") ||
      statements.some(({ type }) => type === "import_statement") ||
      (!site.path.endsWith(".cjs") && /"type"\s*:\s*"module"/.test(manifest));
    const names = `{ ${missing.join(", ")} }`;
    const line = isModule ? `import ${names} from ${module}` : `const ${names} = require(${module})`;
    // A `require` further down would come too late for the suites above it.
    const firstCode = statements.findIndex((each) => !loads.includes(each) && !/^(#!|["']use )/.test(each.text));
    const head = firstCode < 0 ? statements : statements.slice(0, firstCode);
    const comments = root.children.slice(
      0,
      Math.max(
        0,
        root.children.findIndex(({ type }) => type !== "comment"),
      ),
    );
    return {
      imports: {
        at: (head.at(-1) ?? comments.at(-1))?.endIndex ?? 0,
        lines: missing.length > 0 ? [line + semicolon] : [],
      },
      suitesOf: ({ subject, operation }) => (operation ? [subject, operation] : [subject]),
      suite: (name, inner) => [`${suite}(${string(name)}, () => {`, ...indented(inner), `})${semicolon}`],
      todo: (_, title) => [`${test}${site.runner === "mocha" ? "" : ".todo"}(${string(title)})${semicolon}`],
    };
  },
};
