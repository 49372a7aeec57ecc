import { posix } from "node:path";
import type { Context } from "../../core/context.ts";
import { listFiles } from "../../core/git.ts";
import { isAside } from "../../detect/aside.ts";
import { openSources } from "../coverage/judge/sources.ts";
import { isWithin } from "../paths.ts";
import type { Plan } from "./plan.ts";

/** Where and how the repository keeps its Playwright tests. */
export interface Playwright {
  module: string;
  folder: string;
  /** How a test file's name ends, such as `.spec.ts`. */
  ending: string;
}

const testFolder = /^[^/*\n]*\btestDir\s*:\s*(?:[\w.]+\(\s*[\w.]+\s*,\s*)?["'`]([^"'`$]+)["'`]/m;
const depth = (path: string): number => path.split("/").length;

/** The config is read as text, never run. */
export async function findPlaywright(context: Context, root: string): Promise<Playwright | null> {
  const sources = openSources(root);
  const textOf = (path: string): string => sources.lines(path).join("\n");
  const files = (await listFiles(context, root))
    .filter((path) => !isAside(posix.dirname(path)))
    .sort((one, other) => depth(one) - depth(other));
  const config = files.find((path) => /(^|\/)playwright\.config\.[cm]?[jt]s$/.test(path) && textOf(path) !== "");
  const manifest = files.find(
    (path) => posix.basename(path) === "package.json" && /"@playwright\/test"\s*:/.test(textOf(path)),
  );
  const mark = config ?? manifest;
  if (!mark) return null;
  const named = config && testFolder.exec(textOf(config))?.[1];
  const home = posix.join(posix.dirname(mark), named ?? ".").replace(/\/$/, "");
  const neighbour = files.find(
    (path) =>
      isWithin(home === "." ? null : home, path) &&
      /[.-](spec|test|e2e|pw)\.[cm]?[jt]s$/.test(path) &&
      /["']@?playwright\/test["']/.test(textOf(path)),
  );
  const isBare = config ? /["']playwright\/test["']/.test(textOf(config)) : false;
  return {
    module: isBare ? "playwright/test" : "@playwright/test",
    folder: neighbour ? posix.dirname(neighbour) : named ? home : posix.join(home, "e2e"),
    ending: /(\.e2e)?[.-]\w+\.\w+$/.exec(neighbour ?? "")?.[0] ?? (config?.endsWith("ts") ? ".spec.ts" : ".spec.js"),
  };
}

/** The plan's words stand only in string literals, so that none can become code. */
const literal = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);

export function skeletonOf({ title, prerequisites, steps }: Plan, module: string): string {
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
