import { clip } from "../../core/words.ts";
import type { Definition } from "../facts.ts";
import { field, lastLineOf, lineOf, type Node, partsOf } from "../parser.ts";
import {
  annotationsOf,
  classTypes,
  declaratorsOf,
  fieldTypes,
  hasModifier,
  loopTypes,
  membersOf,
  methodTypes,
  nameOf,
} from "./nodes.ts";

const logicTypes = [
  ...loopTypes,
  "if_statement",
  "ternary_expression",
  "switch_label",
  "catch_clause",
  "binary_expression",
];

function docAbove(node: Node): string | null {
  const lines: string[] = [];
  let below = node;
  for (let above = node.previousSibling; above?.type.endsWith("comment"); above = above.previousSibling) {
    const trailsOther = above.previousSibling && lastLineOf(above.previousSibling) === lineOf(above);
    if (lineOf(below) - lastLineOf(above) > 1 || trailsOther) break;
    lines.unshift(above.text.replace(/^\s*(\/\/+|\/\*+|\*(?!\/))|\*\/$/gm, ""));
    below = above;
  }
  return lines.join(" ").replace(/\s+/g, " ").trim() || null;
}

function signatureOf(node: Node): string {
  const head = node.text.slice(0, (field(node, "body")?.startIndex ?? node.endIndex) - node.startIndex);
  const plain = annotationsOf(node).reduce((text, annotation) => text.replace(annotation.text, ""), head);
  return clip(plain.replace(/;$/, ""), 160);
}

/** A test shares its package with the code, so it can call all that is not private. */
function define(node: Node, owner: string, isReachable: boolean): Definition[] {
  const exported = isReachable && !hasModifier(node, "private");
  const describe = (name: string, kind: Definition["kind"], logic: number): Definition => ({
    name: owner ? `${owner}.${name}` : name,
    kind,
    signature: signatureOf(node),
    doc: docAbove(node),
    exported,
    line: lineOf(node),
    lastLine: lastLineOf(node),
    logic,
  });
  const logic = (): number => node.descendantsOfType(logicTypes).length;
  // A constructor returns nothing of its own, and stands for its class.
  if (methodTypes.includes(node.type))
    return [describe(nameOf(node), node.type === "method_declaration" ? "method" : "class", logic())];
  if (fieldTypes.includes(node.type) && exported)
    return declaratorsOf(node).map((each) => describe(nameOf(each), "value", logic()));
  if (!classTypes.includes(node.type)) return [];
  const type = describe(nameOf(node), /^(interface|annotation)/.test(node.type) ? "type" : "class", 0);
  return [type, ...membersOf(node).flatMap((member) => define(member, type.name, exported))];
}

/** A file's types, with their methods, visible fields and inner types. */
export const outline = (root: Node): Definition[] => partsOf(root).flatMap((node) => define(node, "", true));
