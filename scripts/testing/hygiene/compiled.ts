// Helpers in Go, Rust and Java. Only plain functions count: a method may be called through an interface.
import { field, lineOf, type Node, parentsOf } from "../../syntax/parser.ts";
import { itemsOf, lineAt } from "../../syntax/rust/items.ts";
import type { SourceFile } from "../languages/language.ts";
import { isAllTests } from "../languages/rust/declarations.ts";
import type { Piece } from "./piece.ts";

/** A comment above a function often starts with its name. A directive there may export it. */
function startOf(node: Node): number {
  const above = node.previousNamedSibling;
  return above?.type.endsWith("comment") && !/^\/\/(go:|export)/.test(above.text) ? startOf(above) : node.startIndex;
}

const helper = (node: Node, reach: Piece["reach"]): Piece => ({
  what: "helper",
  name: field(node, "name")?.text ?? "",
  line: lineOf(node),
  fingerprint: null,
  reach,
  own: [[startOf(node), node.endIndex]],
});

export const goPieces = (root: Node, { path }: SourceFile): Piece[] =>
  root
    .descendantsOfType(path.endsWith("_test.go") ? "function_declaration" : [])
    .map((node) => helper(node, "folder"))
    .filter(({ name }) => !/^(Test|Benchmark|Example|Fuzz|_|init$|main$)/.test(name));

export const javaPieces = (root: Node): Piece[] =>
  root
    .descendantsOfType("method_declaration")
    .filter(({ firstChild }) => firstChild?.type === "modifiers" && /^[^@]*\bprivate\b[^@]*$/.test(firstChild.text))
    // A method of a nested class is often there to be found by reflection.
    .filter((node) => parentsOf(node).filter(({ type }) => type.endsWith("_body")).length === 1)
    .map((node) => helper(node, "repository"))
    .filter(({ name }) => !/^((read|write)(Object|Resolve|Replace)|parametersFor)/.test(name));

export function rustPieces(root: Node, { path, text }: SourceFile): Piece[] {
  const plain = itemsOf(text).filter((item) => item.attributes.length === 0 && (item.isTestCode || isAllTests(path)));
  return root
    .descendantsOfType("function_item")
    .filter((node) => parentsOf(node).every(({ type }) => /^(source_file|mod_item|declaration_list)$/.test(type)))
    .map((node) => helper(node, "repository"))
    .filter(({ name, line }) =>
      plain.some((item) => item.name === name && lineAt(text, item.start) <= line && line <= lineAt(text, item.end)),
    )
    .filter(({ name }) => !/^(_|main$)/.test(name));
}
