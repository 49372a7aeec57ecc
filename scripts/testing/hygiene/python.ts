import { field, lineOf, type Node, partsOf } from "../../syntax/parser.ts";
import {
  assignmentIn,
  decorated,
  decoratorsOf,
  isDocstring,
  nameOf,
  statementsOf,
  undecorated,
} from "../../syntax/python/nodes.ts";
import { fingerprintOf } from "../languages/python/declarations.ts";
import { isFixture } from "../languages/python/tree.ts";
import { ifAtLeast, type Piece } from "./piece.ts";

/** pytest, unittest and their plugins look these names up themselves. */
const lookedUp =
  /^(_*test|Test|pytest|__|(set_?up|tear_?down)|load_tests$|collect_ignore|urlpatterns$|handler\d+$|app_name$|main$|case_|describe_|_$)/i;
const asksByName = /\b(globals|locals|vars|dir|eval|exec|getmembers)\(|sys\.modules\[__name__|\(__name__\)|\b__all__\b/;

const codeOf = (definition: Node): string =>
  [
    ...decoratorsOf(definition),
    field(definition, "parameters") ?? field(definition, "superclasses"),
    ...partsOf(field(definition, "body")).filter((statement) => !isDocstring(statement)),
  ]
    .map(fingerprintOf)
    .join(" ");

function fixture(definition: Node, isMember: boolean): Piece {
  const whole = decorated(definition);
  const decorators = decoratorsOf(definition).map(({ text }) => text);
  const options = decorators.join(" ");
  const renamed = /\bname\s*=\s*["'](\w+)["']/.exec(options)?.[1];
  const isImplicit =
    /autouse\s*=(?!\s*False)|\*\*|unpack_into/.test(options) || (/\bname\s*=/.test(options) && !renamed);
  // In a class, a base class from anywhere may ask for it.
  const hasBase = isMember && partsOf(field(whole.parent?.parent, "superclasses")).length > 0;
  return {
    what: "fixture",
    name: renamed ?? nameOf(definition),
    line: lineOf(definition),
    fingerprint: ifAtLeast(10, codeOf(definition)),
    reach: isImplicit || hasBase || decorators.length > 1 ? null : "fixture",
    own: [[whole.startIndex, field(definition, "name")?.endIndex ?? 0]],
  };
}

function helper(node: Node, mayBeAsked: boolean): Piece[] {
  const assignment = assignmentIn(node);
  if (!assignment && !node.type.endsWith("_definition")) return [];
  const value = field(assignment, "right");
  const name = assignment ? (field(assignment, "left")?.text ?? "") : nameOf(node);
  if (!/^\w+$/.test(name) || lookedUp.test(name) || /\bdef test/.test(node.text)) return [];
  const isMock = /^[\w.]*(Mock|create_autospec)\(/.test(value?.text ?? "") || /^_?(mock|fake|stub)/i.test(name);
  // A decorator, a base class or a call may register it somewhere.
  const isInert = assignment
    ? /^(string|dictionary|list|tuple|set|integer|float|lambda)$/.test(value?.type ?? "") || isMock
    : decoratorsOf(node).length === 0 && partsOf(field(node, "superclasses")).length === 0;
  return [
    {
      what: isMock ? "mock" : "helper",
      name,
      line: lineOf(node),
      fingerprint: assignment ? ifAtLeast(isMock ? 5 : 20, fingerprintOf(value)) : ifAtLeast(12, codeOf(node)),
      reach: isInert && !mayBeAsked ? "importers" : null,
      own: [[node.startIndex, node.endIndex]],
    },
  ];
}

export function pythonPieces(root: Node): Piece[] {
  const mayBeAsked = asksByName.test(root.text.replaceAll("getLogger(__name__)", ""));
  const within = (body: Node | null, isMember: boolean): Piece[] =>
    statementsOf(body)
      .map(undecorated)
      .flatMap((node) => {
        if (isFixture(node)) return [fixture(node, isMember)];
        const members = node.type === "class_definition" ? within(field(node, "body"), true) : [];
        return isMember || members.length > 0 ? members : helper(node, mayBeAsked);
      });
  return within(root, false);
}
