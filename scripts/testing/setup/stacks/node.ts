import { applyEdits, modify, type ParseError, parse, printParseErrorCode } from "jsonc-parser";
import { isValues } from "../../../core/config-file.ts";
import { Problem } from "../../../core/problem.ts";
import { readScripts } from "../../../detect/node/scripts.ts";
import type { Package } from "../../coverage/run/tool.ts";
import { javascript } from "../../coverage/run/tools/node.ts";
import { isInstalled, isNode, lacking, programOf, rangeOf } from "../../coverage/run/tools/node-installs.ts";
import type { Proposal, Stack } from "../stack.ts";

const scripts: Record<string, string> = { vitest: "vitest run", "node-test": "node --test", "bun-test": "bun test" };

function withTestScript(text: string | null, path: string, script: string): string {
  const json = text ?? '{\n  "private": true\n}\n';
  const errors: ParseError[] = [];
  const manifest: unknown = parse(json, errors);
  const [error] = errors;
  if (error || !isValues(manifest) || !isValues(manifest.scripts ?? {})) {
    const line = json.slice(0, error?.offset ?? 0).split("\n").length;
    const cause = error ? printParseErrorCode(error.error) : "it is not an object with an object of scripts";
    throw new Problem(`${path}:${line}: this is not a valid manifest (${cause}).`, "Mend it, then try again.");
  }
  const indent = /^[ \t]+(?=")/m.exec(json)?.[0];
  const formattingOptions = indent
    ? { insertSpaces: !indent.includes("\t"), tabSize: indent.length, eol: "\n" }
    : undefined;
  // The formatter would also restyle the entry before a new last one.
  const [edit] = modify(json, ["scripts", "test"], script, {});
  if (!edit?.content.startsWith(",") || !indent)
    return applyEdits(json, modify(json, ["scripts", "test"], script, { formattingOptions }));
  const entry = `"test": ${JSON.stringify(script)}`;
  const isOnOneLine = /^ *\}/.test(json.slice(edit.offset));
  const content = manifest.scripts
    ? `,${isOnOneLine ? " " : `\n${indent}${indent}`}${entry}`
    : `,\n${indent}"scripts": {\n${indent}${indent}${entry}\n${indent}}`;
  return applyEdits(json, [{ ...edit, content }]);
}

/** The packages that the tests and their coverage need, the coverage tool last. */
function needs(each: Package, framework: string): [name: string, version?: string][] {
  if (framework === "jest") return rangeOf(each, "react-scripts") ? [] : [["jest"]];
  if (/^(node|bun)-test$/.test(framework)) return [];
  if (framework !== "vitest")
    return [
      ...(/^(mocha|ava|jasmine)$/.test(framework) ? [[framework] as [string]] : []),
      [rangeOf(each, "nyc") ? "nyc" : "c8"],
    ];
  // A provider works only with the vitest of its own version, and vitest 5 needs Node 22.
  const newest = Number.parseInt(process.versions.node, 10) >= 22 ? "5" : "4";
  const version = programOf(each, "vitest")?.version ?? rangeOf(each, "vitest") ?? newest;
  const provider = rangeOf(each, "@vitest/coverage-istanbul") ? "istanbul" : "v8";
  return [
    ["vitest", version],
    [`@vitest/coverage-${provider}`, version],
  ];
}

export const node: Stack = {
  languages: ["javascript", "typescript"],
  source: javascript.source,
  fits: isNode,
  async propose(each): Promise<Proposal> {
    const hasScript = (await readScripts(each.folder)).has("test");
    // A browser's test tool runs no unit test.
    const own = [each, ...each.outer]
      .map(({ framework }) => framework)
      .find((id) => id && !/^(playwright|cypress)$/.test(id));
    const framework = own ?? "vitest";
    const wanted = needs(each, framework);
    const missing = wanted.filter(([name]) => !isInstalled(each, name));
    const script = scripts[framework] ?? framework;
    const isOther = hasScript && each.framework !== framework;
    const starter = { pnpm: "pnpm exec", yarn: "yarn", bun: "bunx" }[each.manager] ?? "npx";
    return {
      framework,
      coverageTool: wanted.at(-1)?.[0] ?? framework,
      testCommand: isOther ? `${starter} ${script}` : `${each.manager} ${each.manager === "bun" ? "run " : ""}test`,
      install: missing.length > 0 ? lacking(each, ...missing).install : null,
      // Without a manifest here, npm would install into one further up.
      installsEdits: !each.folder.has("package.json"),
      ignore: ["node_modules/", "coverage/"],
      layout:
        framework === "mocha"
          ? "Tests go in `test/`."
          : "A file's tests go beside it, with `.test` before the extension.",
      edits: hasScript ? {} : { "package.json": (text, path) => withTestScript(text, path, script) },
      notes: isOther ? [`The "test" script does not run ${framework}, and stays as it is.`] : [],
    };
  },
};
