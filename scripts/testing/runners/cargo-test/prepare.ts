// Edits the copy's files so that their tests can be found and put in order. Every line keeps its number.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { closeOf, type Item, isTest, itemsOf, mask, modulesAt, pathToTop } from "../../../syntax/rust/items.ts";
import type { Place } from "../protocol.ts";

const harness = "__groundwork_harness";

/** An extra test whose listed name shows which program holds the file, and as which module. */
export const markerOf = (path: string): string =>
  `groundwork_marker_${createHash("sha256").update(path).digest("hex").slice(0, 12)}`;

const harmless =
  /^((tokio::|rstest::|test_case::)?(test|rstest|test_case|test_matrix)|case|should_panic|ignore|cfg|allow|expect|doc)\b/;

/** A fixture or another attribute may take a lock before the body, and waiting for a turn with it would never end. */
export function takesTurns({ attributes, head }: Item): boolean {
  const parameters = head.match(/\w\s*:(?!:)/g)?.length ?? 0;
  const given = head.match(/#\[(case|values)\b/g)?.length ?? 0;
  const hasFixture = parameters > given && attributes.some((each) => each.includes("rstest"));
  return !hasFixture && attributes.every((each) => harmless.test(each));
}

/** `fs::remove_file` and `fs::remove_dir_all` are asked for their path first. */
function guards(masked: string, items: Item[]): [at: number, code: string][] {
  const isImported = /\buse\s[^;]*\bfs::[^;]*\bremove_(file|dir_all)\b/.test(masked);
  const functions = items.filter(({ kind }) => kind === "fn");
  return [...masked.matchAll(/(?<![.\w]|fn\s+)((?:\w+::)*)remove_(?:file|dir_all)\(/g)].flatMap((call) => {
    const open = call.index + call[0].length - 1;
    const isStandard = call[1] ? call[1].endsWith("fs::") : isImported;
    if (!isStandard || !functions.some(({ start, end }) => start < open && open < end)) return [];
    return [
      [open + 1, `${pathToTop(modulesAt(items, open))}${harness}::removable(`],
      [closeOf(masked, open) - 1, ")"],
    ];
  });
}

function prepared(text: string, path: string, runtime: string): string {
  const items = itemsOf(text);
  const turns = items
    .filter((item) => isTest(item) && takesTurns(item))
    .map(({ open, modules }): [number, string] => [
      (open ?? 0) + 1 + (/^\s*#!\[.*\]/.exec(text.slice((open ?? 0) + 1))?.[0].length ?? 0),
      ` #[allow(unused_qualifications)] let _turn = ${pathToTop(modules)}${harness}::turn();`,
    ]);
  const edited = [...turns, ...guards(mask(text), items)]
    .sort(([one], [other]) => other - one)
    .reduce((rest, [at, code]) => rest.slice(0, at) + code + rest.slice(at), text);
  const source = JSON.stringify(join(runtime, "rust", "harness.rs"));
  return `${edited}\n#[path = ${source}]\nmod ${harness};\n#[test]\nfn ${markerOf(path)}() {}\n`;
}

type Copy = Pick<Place, "root" | "origin"> & { runtime: string };

/** It changes nothing the second time, and nothing in the repository itself. */
export function prepareFile({ root, origin, runtime }: Copy, path: string, isNeeded = (_text: string) => true): void {
  const text = readFileSync(join(root, path), "utf8");
  if (root === origin || text.includes(markerOf(path)) || !isNeeded(text)) return;
  const draft = join(root, `${path}.${process.pid}`);
  writeFileSync(draft, prepared(text, path, runtime));
  renameSync(draft, join(root, path));
}

/** All of a crate's files at once, so that one build serves them all. Links lead to the user's files, and are left. */
export function prepareFolder(copy: Copy, folder: string): void {
  const isNeeded = (text: string): boolean =>
    /#\[.*test|remove_(file|dir_all)\(/.test(text) &&
    itemsOf(text).some((item) => isTest(item) || (item.kind === "fn" && /remove_(file|dir_all)\(/.test(text)));
  for (const entry of readdirSync(join(copy.root, folder), { withFileTypes: true })) {
    const path = folder === "." ? entry.name : `${folder}/${entry.name}`;
    if (entry.isFile() && path.endsWith(".rs")) prepareFile(copy, path, isNeeded);
    if (entry.isDirectory() && !/^(\..*|ui|fixtures?|testdata|data|node_modules)$/.test(entry.name))
      prepareFolder(copy, path);
  }
}
