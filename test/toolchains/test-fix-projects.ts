import { expect } from "vitest";
import { read, write } from "../support/repository.ts";
import { testing } from "../testing/project.ts";

export function edit(root: string, path: string, ...pairs: [string | RegExp, string][]) {
  let text = read(root, path);
  for (const [old, now] of pairs) {
    expect(text).toMatch(old);
    text = text.replace(old, now);
  }
  write(root, { [path]: text });
}

export async function check(root: string) {
  const outcome = await testing(root, ["test-fix", "check", "--budget", "170", "--json"]);
  expect(outcome.stderr).toBe("");
  const found = outcome.json();
  return { ...found, code: outcome.code, said: found.findings.map(({ kind, what }) => `${kind}: ${what}`) };
}

export const price = {
  js: "export function price(amount) {\n  return amount >= 10 ? amount * 2 : amount * 3;\n}\n",
  py: "def price(amount):\n    return amount * 2 if amount >= 10 else amount * 3\n",
};

/** A file of one-line tests, given by name. */
export const jsTests = (tests: Record<string, string>) =>
  [
    'import { expect, test } from "vitest";\nimport { price } from "./price.js";',
    ...Object.entries(tests).map(([name, body]) => `test("${name}", async () => { ${body} });`),
    "",
  ].join("\n");

export const pyTests = (tests: Record<string, string>) =>
  [
    "import pytest\nfrom price import price",
    ...Object.entries(tests).map(([name, body]) => `def test_${name}():\n    ${body.replaceAll("\n", "\n    ")}`),
    "",
  ].join("\n");
