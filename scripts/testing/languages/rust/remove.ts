import { field, type Node, partsOf, withTree } from "../../../syntax/parser.ts";
import { importsIn } from "../../../syntax/rust/imports.ts";
import { type Item, isTest, itemsOf, lineAt, mask } from "../../../syntax/rust/items.ts";
import { above } from "../../../syntax/rust/outline.ts";
import { cut, cutAll, cutItem, type Span, withComments } from "../common/splice.ts";
import type { Declaration, SourceFile } from "../language.ts";
import { isAllTests } from "./declarations.ts";

function nodeOf(root: Node, { end }: Item): Node {
  return root.descendantForIndex(end - 1, end)?.parent ?? root;
}

/** An item with its attributes, its doc comments and the comments that were written for it. */
function spanOf(root: Node, item: Item, before: string): Span {
  const last = nodeOf(root, item);
  const node = item.open === null ? last : (last.parent ?? last);
  return [Math.min(item.start, withComments(above(node)[0] ?? node, before)[0]), withComments(node, before)[1]];
}

/** Whether the item's module names it anywhere but in the item itself. Formats such as `"{LIMIT}"` count. */
function isNamed(name: string, item: Item, text: string): boolean {
  const module = itemsOf(text).findLast(
    ({ kind, start, end }) => kind === "mod" && start < item.start && item.end < end,
  );
  const code = mask(text, (inside) => inside.replace(/\{\w+|./gs, (each) => (each.length > 1 ? each : " ")));
  const others = code.slice(module?.start ?? 0, item.start) + code.slice(item.end, module?.end);
  return others.match(/[\p{L}\d_]+/gu)?.includes(name) ?? false;
}

function withoutImport(root: Node, text: string, item: Item, name: string, before: string): string {
  const leaf = nodeOf(root, item)
    .descendantsOfType("use_list")
    .flatMap(partsOf)
    .find(
      (each) =>
        importsIn(`use ${each.text}`)
          .map((found) => found.name)
          .join() === name,
    );
  if (!leaf || importsIn(item.head).length === 1) return cut(text, spanOf(root, item, before));
  const [other, ...more] = partsOf(leaf.parent).filter(({ id }) => id !== leaf.id);
  if (!leaf.parent || !other || more.length > 0 || other.text === "self") return cutItem(text, leaf);
  return text.slice(0, leaf.parent.startIndex) + other.text + text.slice(leaf.parent.endIndex);
}

/** Takes out one import, helper or module that only the removed tests needed. Left in, it would be a warning. */
function tidy(root: Node, { path, text }: SourceFile, full: string, before: string): string {
  const [items, earlier, users] = [itemsOf(text), itemsOf(full), itemsOf(before)];
  const same = (item: Item) => (other: Item) =>
    other.kind === item.kind && other.modules.join() === item.modules.join() && other.name === item.name;
  const importing = (item: Item, name: string) => (other: Item) =>
    same(item)(other) && importsIn(other.head).some((each) => each.name === name);
  const isOrphan = (name: string, item: Item, matches: (other: Item) => boolean): boolean => {
    const old = earlier.find(matches);
    return !users.some(matches) && old !== undefined && isNamed(name, old, full) && !isNamed(name, item, text);
  };
  const isEmpty = (all: Item[], module: Item): boolean =>
    all.every(({ kind, start, end }) => kind === "use" || start <= module.start || end > module.end);

  for (const item of items.filter((each) => (isAllTests(path) || each.isTestCode) && !isTest(each))) {
    if (item.kind === "use") {
      const name = importsIn(item.head).find((each) => isOrphan(each.name, item, importing(item, each.name)))?.name;
      if (name && name !== "*" && !item.head.startsWith("pub")) return withoutImport(root, text, item, name, before);
      continue;
    }
    const old = earlier.find(same(item));
    const isLeftOver =
      item.kind === "mod"
        ? !users.some(same(item)) && isEmpty(items, item) && old !== undefined && !isEmpty(earlier, old)
        : /^(fn|const|static|struct|enum|type)$/.test(item.kind) &&
          !item.head.startsWith("pub") &&
          !/^(impl|trait)_item$/.test(field(nodeOf(root, item).parent?.parent?.parent, "body")?.parent?.type ?? "") &&
          isOrphan(item.name, item, same(item));
    if (isLeftOver) return cut(text, spanOf(root, item, before));
  }
  return text;
}

export async function removeTests(file: SourceFile, declarations: Declaration[], before: string): Promise<string> {
  const { path, text: full } = file;
  const going = itemsOf(full).filter(
    (item) =>
      isTest(item) &&
      declarations.some((each) => each.line === lineAt(full, item.start) && each.path.at(-1) === item.name),
  );
  let text = await withTree(path, full, (root) =>
    cutAll(
      full,
      going.map((item) => spanOf(root, item, before)),
    ),
  );
  for (let last = ""; text !== last; ) {
    last = text;
    text = await withTree(path, last, (root) => tidy(root, { path, text: last }, full, before));
  }
  return text;
}
