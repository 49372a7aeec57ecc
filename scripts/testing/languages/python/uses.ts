import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { findImports } from "../../../syntax/python/imports.ts";
import { decorated, decoratorsOf, nameOf, statementsOf, undecorated } from "../../../syntax/python/nodes.ts";
import type { Uses } from "../language.ts";
import type { TestFunction } from "./tree.ts";

/** The test framework, and what only makes values. */
const frameworks =
  /^(pytest|pytest_asyncio|unittest|mock|hypothesis|typing|collections|contextlib|dataclasses|datetime|decimal|fractions|functools|itertools|math|re)(\.|$)/;
const harmless = new Set(
  `self cls request tmp_path monkeypatch mocker subtests capsys caplog abs all any bool bytearray bytes callable chr dict
  divmod enumerate filter float format frozenset getattr hasattr hash id int isinstance issubclass iter len list map max min
  next object ord print range repr reversed round set setattr slice sorted str sum super tuple type zip`.split(/\s+/),
);
const builtInError = /^([A-Z]\w*(Error|Warning)|(Base)?Exception|StopIteration|SystemExit)$/;
const binders = ["assignment", "for_statement", "for_in_clause", "named_expression", "as_pattern_target", "lambda"];

const identifiersIn = (node: Node | null): Node[] => node?.descendantsOfType("identifier") ?? [];

/** Names bound anywhere below a node. Scopes are not told apart: a wrong guess only makes a test harder to drop. */
function boundIn(node: Node): string[] {
  const targets = node
    .descendantsOfType(binders)
    .map((each) =>
      each.type === "as_pattern_target"
        ? each
        : (field(each, "left") ?? field(each, "name") ?? field(each, "parameters")),
    )
    .flatMap(identifiersIn)
    .filter((name) => !/^(attribute|subscript)$/.test(name.parent?.type ?? ""));
  const inner = node
    .descendantsOfType(["function_definition", "class_definition"])
    .filter((each) => each.id !== undecorated(node).id)
    .flatMap((each) => [field(each, "name") as Node, ...identifiersIn(field(each, "parameters"))]);
  return [...targets, ...inner].map(({ text }) => text);
}

/** Parameters that are no fixtures: a helper's, and those that a decorator of the test fills. */
function plainParameters(node: Node, classes: Node[], isCalledByPytest: boolean): string[] {
  const definition = undecorated(node);
  const given = [definition, ...classes]
    .flatMap(decoratorsOf)
    .map(({ text }) => text)
    .join();
  const words = new Set(given.match(/\w+/g));
  return partsOf(field(definition, "parameters"))
    .flatMap((parameter) => identifiersIn(parameter)[0]?.text ?? [])
    .filter((name) => !isCalledByPytest || words.has(name));
}

/** The attributes that follow a name: `b` and `c` for the `a` of `a.b.c`. */
function attributesAfter(node: Node): string[] {
  const parent = fills(node, "object") ? node.parent : null;
  return parent ? [field(parent, "attribute")?.text ?? "", ...attributesAfter(parent)] : [];
}

/** Whether `a` of `a.b` is a module is not known here, so the name is the first class of the path, or else its end. */
function importOf(path: string, reference: Node): Uses["imports"][number] {
  const specifier = [path, ...attributesAfter(reference)].join(".");
  const parts = specifier.split(".");
  return { specifier, name: parts.slice(1).find((part) => /^_?[A-Z]/.test(part)) ?? parts.at(-1) ?? "*" };
}

export function usesFinder(root: Node, tests: TestFunction[]): (test: TestFunction) => Uses {
  const imported = new Map(findImports(root).map(({ local, path }) => [local, path]));
  const testIds = new Set(tests.map(({ definition }) => definition.id));
  const besideTests = (body: Node | null): Node[] =>
    statementsOf(body).filter((each) => !testIds.has(undecorated(each).id));
  const shared = besideTests(root).map((statement) => {
    const name = nameOf(undecorated(statement));
    return { statement, names: statement.type.endsWith("_definition") ? [name] : boundIn(statement) };
  });

  return ({ definition, classes }) => {
    const members = classes.flatMap((each) => besideTests(field(each, "body")));
    const inherited = classes.flatMap((each) => field(each, "superclasses") ?? []);
    const code = new Map([decorated(definition), ...classes.flatMap(decoratorsOf)].map((node) => [node.id, node]));
    const imports: Uses["imports"] = [];
    let surroundings = false;
    for (const node of code.values()) {
      const isCalledByPytest = testIds.has(undecorated(node).id) || /^@[\w.]*fixture\b/m.test(node.text);
      const own = new Set([...boundIn(node), ...plainParameters(node, classes, isCalledByPytest)]);
      for (const reference of identifiersIn(node)) {
        const name = reference.text;
        const isLabel = fills(reference, "name") && !/parameter$/.test(reference.parent?.type ?? "");
        if (
          isLabel ||
          fills(reference, "attribute") ||
          /^(dotted_name|aliased_import)$/.test(reference.parent?.type ?? "")
        )
          continue;
        const path = imported.get(name);
        const usesState =
          name === "self" && /^(?!assert|fail|subTest|skipTest)./.test(attributesAfter(reference)[0] ?? "");
        const values = [
          ...shared.filter(({ names }) => names.includes(name)).map(({ statement }) => statement),
          ...(usesState ? [...members, ...inherited] : members.filter((each) => nameOf(undecorated(each)) === name)),
        ];
        for (const value of values) code.set(value.id, value);
        if (path) imports.push(importOf(path, reference));
        else if (values.length === 0 && !own.has(name) && !harmless.has(name) && !builtInError.test(name))
          surroundings = true;
      }
    }
    const text = [...code.values()].map((node) => node.text).join("\n");
    const checks = /\b_?(assert|expect|verify|check)\w*\b|\b(raises|warns|deprecated_call)\(/i.test(text);
    const fails = /\bfail\(|\braise\b/.test(text);
    return {
      imports: imports.filter(({ specifier }) => !frameworks.test(specifier)),
      surroundings,
      asserts: checks || fails,
      assertsTypes: /\b(assert_type|reveal_type)\(/.test(definition.text),
      expectsError: /\b(raises|assertRaises\w*)\(/.test(text),
      onlyExpectsNoError: !checks && fails && /\bexcept\b/.test(text),
      waits: /\b(wait(_?(signals?|until|callback|for))?)\(/i.test(text),
      savedSnapshot: identifiersIn(field(definition, "parameters")).some((name) =>
        /^snapshot|_regression$/.test(name.text),
      ),
    };
  };
}
