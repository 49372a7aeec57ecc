import { clip } from "../../core/words.ts";
import type { Definition } from "../facts.ts";
import { field, lastLineOf, lineOf, type Node, partsOf } from "../parser.ts";
import { loadedBy } from "./imports.ts";
import { functionTypes, isCommonJsExport, loopTypes, nameGivenBy, unwrap } from "./nodes.ts";

const logicTypes = [
  ...loopTypes,
  "if_statement",
  "ternary_expression",
  "switch_case",
  "catch_clause",
  "binary_expression",
  "augmented_assignment_expression",
  "regex",
];

function docAbove(statement: Node): string | null {
  const lines: string[] = [];
  let below = statement;
  for (let above = below.previousSibling; above?.type === "comment"; above = above.previousSibling) {
    if (lineOf(below) - lastLineOf(above) > 1) break;
    lines.unshift(above.text.replace(/^\s*(\/\/+|\/\*+|\*(?!\/))|\*\/$/gm, ""));
    below = above;
  }
  return lines.join(" ").replace(/\s+/g, " ").trim() || null;
}

function kindOf(value: Node, isMember: boolean): Definition["kind"] {
  if (functionTypes.has(value.type)) return isMember ? "method" : "function";
  if (value.type.includes("class")) return "class";
  return /^(interface|type_alias|enum)_/.test(value.type) ? "type" : "value";
}

function define(node: Node, statement: Node, owner: string | null, exported: boolean): Definition[] {
  const ownName = nameGivenBy(node);
  const value = unwrap(field(node, "value") ?? field(node, "right") ?? node);
  const name = [owner, ownName].filter(Boolean).join(".");
  const kind = kindOf(value, owner !== null);
  const members = kind === "class" ? partsOf(field(value, "body")) : value.type === "object" ? partsOf(value) : [];
  const methods = members
    .flatMap((member) => {
      const isHidden = /^(private\b|protected\b|(static |async )*#)/.test(member.text);
      return define(member, member, name || null, exported && !isHidden);
    })
    .filter((member) => member.kind === "method" || member.kind === "function");
  if (ownName === null || loadedBy(value) !== null) return methods;

  const body = kind === "value" || kind === "type" ? null : field(value, "body");
  const head = body ? node.text.slice(0, body.startIndex - node.startIndex).replace(/=>\s*$/, "") : node.text;
  const logic = methods.length > 0 ? 0 : value.descendantsOfType(logicTypes).length;
  const place = { line: lineOf(node), lastLine: lastLineOf(node) };
  return [{ name, kind, signature: clip(head, 160), doc: docAbove(statement), exported, ...place, logic }, ...methods];
}

/** Names that are exported apart from where they are declared. */
function exportedLater(root: Node): Set<string> {
  const lists = partsOf(root).flatMap((statement) => {
    const first = partsOf(statement)[0];
    if (statement.type === "export_statement") return field(statement, "declaration") || !first ? [] : [first];
    const right = isCommonJsExport(field(first, "left")) ? field(first, "right") : null;
    return right && (right.type === "object" || right.type === "identifier") ? [right] : [];
  });
  const names = lists.flatMap((list) => list.descendantsOfType(["identifier", "shorthand_property_identifier"]));
  return new Set(names.map(({ text }) => text));
}

/** What a file declares at its top level, with the methods of its classes and objects. */
export function outline(root: Node): Definition[] {
  const later = exportedLater(root);
  return partsOf(root).flatMap((statement) => {
    const declared = field(statement, "declaration") ?? statement;
    const isList = /^(lexical_declaration|variable_declaration|expression_statement)$/.test(declared.type);
    return (isList ? partsOf(declared) : [declared]).flatMap((node) => {
      if (node.type === "assignment_expression" && field(node, "right")?.type === "identifier") return [];
      const exported =
        statement.type === "export_statement" ||
        isCommonJsExport(field(node, "left")) ||
        later.has(nameGivenBy(node)?.split(".")[0] ?? "");
      return define(node, statement, null, exported);
    });
  });
}
