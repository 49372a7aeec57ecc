// One table of candidates and verdicts, which every runner and module system must agree on.
import { expect } from "vitest";
import { read, snapshot, write } from "../support/repository.ts";
import { makeProject, verdicts } from "./project.ts";

export interface Flavour {
  runner: "vitest" | "node:test";
  extension: "js" | "ts";
  commonJs?: boolean;
}

const source = `
function fee(amount: number) {
  return amount >= 100 ? 0 : 5;
}
async function label(name: string) {
  return name.trim();
}`;

const candidates = `
const seen = [];
describe("fee", () => {
  describe("at the limit", () => {
    it("works", () => {
      equal(fee(100), 0);
    });
  });
  it("works", () => {
    equal(fee(1), 5);
  });
  it("is a number", () => {
    fee(100);
  });
  it("agrees with itself", () => {
    equal(fee(7), fee(7));
  });
  it("is free at 100 too", () => {
    equal(fee(100), 0);
  });
  it("expects a bug", () => {
    equal(fee(99), 4);
  });
});
it("trims", async () => {
  seen.push("trimmed");
  equal(await label(" a "), "a");
});
it("needs the one above", () => {
  equal(fee(seen.length * 100), 0);
});
it("fails on every third run", () => {
  const counter = join(tmpdir(), "counter");
  appendFileSync(counter, "x");
  equal(fee(statSync(counter).size % 3 === 0 ? 1 : 100), 0);
});
it("checks nothing of ours", () => {
  equal(1 + 1, 2);
});
it("tests other source", () => {
  equal(twice(2), 4);
});
it.skip("is skipped", () => {});
`;

const expected = [
  ["works", "keep"],
  ["works", "redundant"],
  ["is a number", "hollow"],
  ["agrees with itself", "hollow"],
  ["is free at 100 too", "redundant"],
  ["expects a bug", "failing"],
  ["trims", "keep"],
  ["needs the one above", "flaky"],
  ["fails on every third run", "flaky"],
  ["checks nothing of ours", "hollow"],
  ["tests other source", "unproven"],
  ["is skipped", "unproven"],
];

/** `gate` gives a call's JSON, from the helper in this process or under another Node. */
export async function checkVerdictTable({ runner, extension, commonJs }: Flavour, gate, packages?: string) {
  const take = (names: string, from: string) =>
    commonJs ? `const { ${names} } = require("${from}");\n` : `import { ${names} } from "${from}";\n`;
  const give = (names: string) => (commonJs ? `\nmodule.exports = { ${names} };\n` : `\nexport { ${names} };\n`);
  const asserting =
    runner === "vitest"
      ? `${take("describe, expect, it", runner)}const equal = (got, wanted) => expect(got).toBe(wanted);\n`
      : take("describe, it", runner) + take("equal", "node:assert/strict");
  const existing = `${asserting}${take("fee", `../src/fee.${extension}`)}\nit("costs 5", () => equal(fee(50), 5));\n`;
  const file = `test/fee.test.${extension}`;
  const root = makeProject(
    {
      [`src/fee.${extension}`]:
        (extension === "ts" ? source : source.replace(/: (number|string)/g, "")) + give("fee, label"),
      [`src/twice.${extension}`]: `const twice = (n) => n * 2;${give("twice")}`,
      [file]: existing,
    },
    { type: commonJs ? "commonjs" : "module" },
    packages,
  );
  const forDropped =
    take("appendFileSync, statSync", "node:fs") + take("tmpdir", "node:os") + take("join", "node:path");
  const forKept = take("label", `../src/fee.${extension}`) + take("twice", `../src/twice.${extension}`);
  write(root, { [file]: forDropped + forKept + existing + candidates });
  const before = snapshot(root);

  const ruling = await gate(root, "gate", file, "--target", `src/fee.${extension}`, "--apply");
  expect(verdicts(ruling)).toEqual(expected);
  expect(ruling.tests[0]).toMatchObject({
    suites: ["fee", "at the limit"],
    evidence: `catches \`>=\` → \`>\` at fee.${extension}:3`,
  });
  expect(ruling.faults.after).toBeGreaterThan(ruling.faults.before);
  expect(ruling.suite.result).toBe("failed");
  expect(read(root, file)).toBe(`${forKept}${existing}
const seen = [];
describe("fee", () => {
  describe("at the limit", () => {
    it("works", () => {
      equal(fee(100), 0);
    });
  });
  it("expects a bug", () => {
    equal(fee(99), 4);
  });
});
it("trims", async () => {
  seen.push("trimmed");
  equal(await label(" a "), "a");
});
it("tests other source", () => {
  equal(twice(2), 4);
});
it.skip("is skipped", () => {});
`);
  await gate(root, "undo");
  expect(snapshot(root)).toEqual(before);
}
