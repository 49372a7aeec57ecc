// The target as the mutators see it.

import { field, type Node, parentsOf, partsOf } from "../../../syntax/parser.ts";
import { closeOf, type Item, itemsOf, mask } from "../../../syntax/rust/items.ts";
import { nameOf } from "../../../syntax/rust/outline.ts";

export interface Source {
  text: string;
  items: Item[];
  /** A node's code without comments. */
  code(node: Node | null | undefined): string;
  /** The macro that a node calls, without its path. */
  macroOf(node: Node | null | undefined): string | undefined;
  /** The variants without data that the file declares or names, by their enum. */
  variants: Map<string, Set<string>>;
}

/**
 * A macro's arguments are only tokens to the parser. Where they are known to be expressions, this spells the call as a
 * function's, at the same offsets. An assertion with no message is left alone, since its code is its message.
 */
export function withMacrosAsCalls(text: string): string {
  const masked = mask(text);
  const letters = text.split("");
  for (const { 0: call, 1: name = "", index } of masked.matchAll(
    /\b(format|write(?:ln)?|vec|assert|ensure)!\s*[([]/g,
  )) {
    const open = index + call.length - 1;
    const end = closeOf(masked, open);
    const inside = masked.slice(open + 1, end - 1);
    const isPlain = !/[;$]|=>/.test(inside) && (/^(format|write|vec)/.test(name) || /,\s*"/.test(inside));
    if (isPlain) [letters[index + name.length], letters[open], letters[end - 1]] = [" ", "(", ")"];
  }
  return letters.join("");
}

export const isVariantName = (name: string): boolean => /^[A-Z]\w*[a-z]|^[A-Z]\d*$/.test(name);

/** The enum in a path such as `Self::Small`. */
export function enumOf(path: Node): string {
  const name = field(path, "path")?.text.split("::").at(-1) ?? "";
  const owner = name === "Self" && parentsOf(path).find(({ type }) => type === "impl_item");
  return owner ? nameOf(owner) : name;
}

function variantsIn(root: Node, items: Item[]): Source["variants"] {
  const variants: Source["variants"] = new Map();
  const add = (owner: string, name = ""): void => {
    if (/^[A-Z]/.test(owner) && isVariantName(name)) variants.set(owner, (variants.get(owner) ?? new Set()).add(name));
  };
  // A new test must not change the faults.
  const tests = items.filter(({ isTestCode }) => isTestCode);
  const inSource = (type: string): Node[] =>
    root
      .descendantsOfType(type)
      .filter(({ startIndex: at }) => !tests.some(({ start, end }) => start <= at && at < end));
  for (const item of inSource("enum_item")) {
    for (const variant of partsOf(field(item, "body")))
      if (!field(variant, "body")) add(nameOf(item), field(variant, "name")?.text);
  }
  for (const path of inSource("scoped_identifier")) {
    if (
      /^(block|match_(arm|pattern)|or_pattern|(binary|return)_expression|field_initializer)$/.test(
        path.parent?.type ?? "",
      )
    )
      add(enumOf(path), field(path, "name")?.text);
  }
  return variants;
}

export function sourceOf(root: Node, text: string): Source {
  const uncommented = mask(text, (inside) => inside);
  const items = itemsOf(text);
  return {
    text,
    items,
    variants: variantsIn(root, items),
    code: (node) => (node ? uncommented.slice(node.startIndex, node.endIndex) : ""),
    macroOf(node) {
      const name = field(node, node?.type === "call_expression" ? "function" : "macro");
      const isMacro = name && (node?.type === "macro_invocation" || text[name.endIndex] === "!");
      return isMacro ? name.text.split("::").at(-1) : undefined;
    },
  };
}
