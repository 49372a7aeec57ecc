import { clip } from "../../core/words.ts";
import type { Definition } from "../facts.ts";
import { field, lastLineOf, lineOf, type Node, partsOf } from "../parser.ts";
import { itemsOf } from "./items.ts";

const logicTypes = [
  "if_expression",
  "match_arm",
  "for_expression",
  "while_expression",
  "loop_expression",
  "try_expression",
  "binary_expression",
  "compound_assignment_expr",
];

const kinds: Record<string, Definition["kind"]> = {
  function_item: "function",
  struct_item: "class",
  union_item: "class",
  enum_item: "type",
  trait_item: "type",
  type_item: "type",
  const_item: "value",
  static_item: "value",
};

/** The attributes and doc comments that belong to an item, from the top. The grammar makes them its siblings. */
export function above(item: Node): Node[] {
  const found: Node[] = [];
  for (
    let node = item.previousSibling;
    node && /^attribute_item$|comment$/.test(node.type);
    node = node.previousSibling
  )
    if (node.type === "attribute_item" || field(node, "outer")) found.unshift(node);
  return found;
}

/** What an item is called. An `impl` goes by its type, without the path or the parameters. */
export function nameOf(item: Node): string {
  if (item.type !== "impl_item") return field(item, "name")?.text ?? "";
  return /[\p{L}\d_]+(?=\W*$)/u.exec(field(item, "type")?.text.replace(/<.*/s, "") ?? "")?.[0] ?? "";
}

/** What a file declares outside its tests, with the members of its inline modules, traits and `impl` blocks. */
export function outline(root: Node, text: string): Definition[] {
  const tests = itemsOf(text).filter(({ isTestCode }) => isTestCode);
  const define = (item: Node, owner: Node | null): Definition[] => {
    if (tests.some(({ start, end }) => start <= item.startIndex && item.startIndex < end)) return [];
    const body = field(item, "body");
    const holdsItems = body?.type === "declaration_list";
    const members = holdsItems
      ? partsOf(body).flatMap((each) => define(each, item.type === "mod_item" ? null : item))
      : [];
    const kind = kinds[item.type];
    if (!kind) return members;
    const hasHead = body && (holdsItems || kind === "function");
    const doc = above(item).map((node) => field(node, "doc")?.text ?? "");
    const own: Definition = {
      name: [owner && nameOf(owner), nameOf(item)].filter(Boolean).join("."),
      kind: owner && kind === "function" ? "method" : kind,
      signature: clip(text.slice(item.startIndex, hasHead ? body.startIndex : item.endIndex), 160),
      doc: doc.join(" ").replace(/\s+/g, " ").trim() || null,
      exported: [item, owner].some((node) => /^pub\b/.test(node?.text ?? "") || field(node, "trait") !== null),
      line: lineOf(item),
      lastLine: lastLineOf(item),
      logic: holdsItems ? 0 : item.descendantsOfType(logicTypes).length,
    };
    return [own, ...members];
  };
  return partsOf(root).flatMap((item) => define(item, null));
}
