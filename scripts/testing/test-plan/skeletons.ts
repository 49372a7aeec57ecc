import type { Plan } from "./plan.ts";

/** The plan's words stand only in string literals, so that none can become code. */
const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);

export function javascriptSkeleton({ title, prerequisites, steps }: Plan, module: string): string {
  const empty = (indent: string, text: string): string => `${indent}await test.step(${literal(text)}, async () => {});`;
  return [
    `import { test } from ${literal(module)};`,
    "",
    "// Playwright skips this until `.fixme` is removed, so that empty steps never count as a pass.",
    `test.fixme(${literal(title)}, async () => {`,
    ...prerequisites.map((text) => empty("  ", `Prerequisite: ${text}`)),
    ...steps.flatMap(({ number, action, verify }) => [
      "",
      `  await test.step(${literal(`${number}. ${action}`)}, async () => {`,
      ...verify.map(({ text }) => empty("    ", `Verify: ${text}`)),
      "  });",
    ]),
    "});",
    "",
  ].join("\n");
}

/** Playwright for Python has no steps of its own, so each is printed, and pytest shows how far a failed run came. */
export function pythonSkeleton({ title, prerequisites, steps }: Plan): string {
  const block = (indent: string, text: string): string => `${indent}with step(${literal(text)}):`;
  const empty = (indent: string, text: string): string[] => [block(indent, text), `${indent}    pass`];
  return [
    "from contextlib import contextmanager",
    "",
    "import pytest",
    "",
    "",
    "@contextmanager",
    "def step(text):",
    "    print(text)",
    "    yield",
    "",
    "",
    '@pytest.mark.skip(reason="Its steps are empty, and must not count as a pass.")',
    "def test_plan(page):",
    `    ${literal(title)}`,
    ...prerequisites.flatMap((text) => empty("    ", `Prerequisite: ${text}`)),
    ...steps.flatMap(({ number, action, verify }) => [
      "",
      block("    ", `${number}. ${action}`),
      ...verify.flatMap(({ text }) => empty("        ", `Verify: ${text}`)),
    ]),
    "",
  ].join("\n");
}
