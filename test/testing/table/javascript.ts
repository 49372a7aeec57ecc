import type { Files } from "../../support/repository.ts";
import { makeProject } from "../project.ts";
import type { Candidate, Dialect } from "./table.ts";

export interface Flavour {
  runner: "vitest" | "node:test" | "jest" | "mocha";
  extension: "js" | "ts";
  commonJs?: boolean;
  /** More of package.json, such as the test script and the runner's settings. */
  manifest?: object;
  files?: Files;
}

const source = `
function fee(amount: number) {
  return amount >= 100 ? 0 : 5;
}
async function label(name: string) {
  return name.trim();
}`;

const inSuite = (code: string) => code.replace(/^(?=.)/gm, "  ");
const it = (name: string, ...lines: string[]) => `it("${name}", async () => {\n${inSuite(lines.join("\n"))}\n});\n`;

const code: Record<Candidate, string> = {
  atLimit: `describe("at the limit", () => {\n${inSuite(it("works", "equal(fee(100), 0);"))}});\n`,
  farBelow: it("works", "equal(fee(1), 5);"),
  noAssertion: it("is a number", "fee(100);"),
  agreesWithItself: it("agrees with itself", "equal(fee(7), fee(7));"),
  twin: it("is free at 100 too", "equal(fee(100), 0);"),
  expectsBug: it("expects a bug", "equal(fee(99), 4);"),
  trims: it("trims", 'seen.push("trimmed");', 'equal(await label(" a "), "a");'),
  needsTrims: it("needs the one above", "equal(fee(seen.length * 100), 0);"),
  everyThirdRun: it(
    "fails on every third run",
    'const counter = join(tmpdir(), "counter");',
    'appendFileSync(counter, "x");',
    "equal(fee(statSync(counter).size % 3 === 0 ? 1 : 100), 0);",
  ),
  nothingOfOurs: it("checks nothing of ours", "equal(1 + 1, 2);"),
  otherSource: it("tests other source", "equal(twice(2), 4);"),
  skipped: 'it.skip("is skipped", () => {});\n',
};

const names = Object.fromEntries(
  Object.entries(code).map(([id, text]) => [id, /it(?:\.skip)?\("(.*?)"/.exec(text)?.[1]]),
) as Dialect["names"];

export function javascript({ runner, extension, commonJs, manifest, files }: Flavour, packages?: string): Dialect {
  const take = (what: string, from: string) =>
    commonJs ? `const { ${what} } = require("${from}");\n` : `import { ${what} } from "${from}";\n`;
  const give = (what: string) => (commonJs ? `\nmodule.exports = { ${what} };\n` : `\nexport { ${what} };\n`);
  const toBe = "const equal = (got, wanted) => expect(got).toBe(wanted);\n";
  const asserting = {
    vitest: take("describe, expect, it", runner) + toBe,
    "node:test": take("describe, it", runner) + take("equal", "node:assert/strict"),
    jest: toBe,
    mocha: `${take("expect", "chai")}const equal = (got, wanted) => expect(got).to.equal(wanted);\n`,
  }[runner];
  const target = `src/fee.${extension}`;
  const existing = `${asserting}${take("fee", `../${target}`)}\nit("costs 5", () => equal(fee(50), 5));\n`;
  const file = `test/fee.test.${extension}`;
  const root = makeProject(
    {
      [target]: (extension === "ts" ? source : source.replace(/: (number|string)/g, "")) + give("fee, label"),
      [`src/twice.${extension}`]: `const twice = (n) => n * 2;${give("twice")}`,
      [file]: existing,
      ...files,
    },
    { type: commonJs ? "commonjs" : "module", ...manifest },
    packages,
  );
  const textWith = (ids: Candidate[]) => {
    const [aboutFee, others] = [ids.slice(0, ids.indexOf("trims")), ids.slice(ids.indexOf("trims"))];
    return [
      ids.includes("everyThirdRun")
        ? take("appendFileSync, statSync", "node:fs") + take("tmpdir", "node:os") + take("join", "node:path")
        : "",
      take("label", `../${target}`) + take("twice", `../src/twice.${extension}`),
      `${existing}\nconst seen = [];\n`,
      `describe("fee", () => {\n${inSuite(aboutFee.map((id) => code[id]).join(""))}});\n`,
      ...others.map((id) => code[id]),
    ].join("");
  };
  return { root, file, target, names, textWith };
}
