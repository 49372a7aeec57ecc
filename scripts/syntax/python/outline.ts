import { clip } from "../../core/words.ts";
import type { Definition } from "../facts.ts";
import { field, lastLineOf, lineOf, type Node, partsOf } from "../parser.ts";
import {
  assignmentIn,
  contentOf,
  decoratorsOf,
  isDocstring,
  nameOf,
  statementsOf,
  undecorated,
  unwrap,
} from "./nodes.ts";

const logicTypes = [
  "if_statement",
  "elif_clause",
  "for_statement",
  "while_statement",
  "for_in_clause",
  "if_clause",
  "case_clause",
  "except_clause",
  "conditional_expression",
  "comparison_operator",
  "boolean_operator",
  "binary_operator",
  "augmented_assignment",
];

/** `int | None` in a signature is no logic. */
const logicIn = (node: Node | null): number => node?.descendantsOfType(logicTypes).length ?? 0;

function docOf(body: Node | null): string | null {
  const [first] = partsOf(body);
  const text = first && isDocstring(first) ? contentOf(unwrap(partsOf(first)[0] as Node)) : "";
  return text.replace(/\s+/g, " ").trim() || null;
}

function define(statement: Node, owner: string, isPublic: (name: string) => boolean): Definition[] {
  const place = { line: lineOf(statement), lastLine: lastLineOf(statement) };
  const assignment = assignmentIn(statement);
  const left = field(assignment, "left");
  if (left?.type === "identifier" && !owner && !left.text.startsWith("__")) {
    const about = { signature: clip(statement.text, 160), doc: null, exported: isPublic(left.text) };
    return [{ name: left.text, kind: "value", ...about, ...place, logic: logicIn(field(assignment, "right")) }];
  }
  const node = undecorated(statement);
  if (!node.type.endsWith("_definition") || decoratorsOf(node).some(({ text }) => /\boverload$/.test(text))) return [];

  const name = [owner, nameOf(node)].filter(Boolean).join(".");
  const exported = isPublic(nameOf(node));
  const body = field(node, "body");
  const colon = node.children.find(({ type }) => type === ":");
  const signature = clip(node.text.slice(0, (colon?.startIndex ?? node.endIndex) - node.startIndex), 160);
  const about = { name, signature, doc: docOf(body), exported, ...place };
  if (node.type === "function_definition")
    return [{ ...about, kind: owner ? "method" : "function", logic: logicIn(body) }];
  const members = statementsOf(body).flatMap((member) =>
    define(member, name, (own) => exported && /^([^_]|__.+__$)/.test(own)),
  );
  return [{ ...about, kind: "class", logic: 0 }, ...members];
}

/** What a module declares at its top level, with the methods of its classes. */
export function outline(root: Node): Definition[] {
  const statements = statementsOf(root);
  const listed = statements
    .filter(({ text }) => text.startsWith("__all__"))
    .flatMap((statement) => statement.descendantsOfType("string").map(contentOf));
  return statements.flatMap((statement) =>
    define(statement, "", (name) => listed.includes(name) || !name.startsWith("_")),
  );
}
