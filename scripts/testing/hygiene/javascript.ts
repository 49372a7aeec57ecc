import { findImports } from "../../syntax/javascript/imports.ts";
import {
  argumentsOf,
  calleeNames,
  functionTypes,
  isCommonJsExport,
  stringValue,
  unwrap,
} from "../../syntax/javascript/nodes.ts";
import { field, lineOf, type Node, partsOf } from "../../syntax/parser.ts";
import { fingerprintOf } from "../languages/javascript/declarations.ts";
import { callbackOf, findTestCalls } from "../languages/javascript/tree.ts";
import { ifAtLeast, type Piece } from "./piece.ts";

/** Runners look these up themselves, and JSX uses the last three without naming them. */
const lookedUp = /^(mocha[A-Z]\w*|setup|teardown|default|_.*|React|h|Fragment)$/;
/** Playwright uses its own fixtures and options, also where a file overrides them. */
const builtIn =
  /^(page|context|browser\w*|request|playwright|storageState|baseURL|\w+Options|\w+Timeout|viewport|locale|timezoneId|geolocation|permissions|colorScheme|userAgent|extraHTTPHeaders|httpCredentials|ignoreHTTPSErrors|javaScriptEnabled|isMobile|hasTouch|deviceScaleFactor|acceptDownloads|bypassCSP|offline|proxy|serviceWorkers|clientCertificates|testIdAttribute|headless|channel|screenshot|trace|video|defaultBrowserType)$/;

const spanOf = (node: Node): [number, number] => [node.startIndex, node.endIndex];
const codeOf = (node: Node): string =>
  functionTypes.has(node.type)
    ? [field(node, "parameters") ?? field(node, "parameter"), field(node, "body")].map(fingerprintOf).join(" ")
    : fingerprintOf(field(node, "body") ?? node);

function helper(name: string, node: Node, value: Node, reach: Piece["reach"], listings: Node[]): Piece[] {
  if (!/^[\w$]+$/.test(name) || lookedUp.test(name)) return [];
  const isMock = /^(vi|jest|mock|sinon)\.(fn|stub|spy|fake)\(\s*(\)|\(|async|function)/.test(value.text);
  const isCode = functionTypes.has(value.type) || value.type === "class_declaration";
  // A call may do something that the tests need, and a type annotation may be a check in itself.
  const isData = /^(object|array|string|template_string|number|regex)$/.test(value.type) && !field(node, "type");
  if (!isMock && !isCode && !isData) return [];
  const isCheck = /@ts-expect-error|expectType|assertType/.test(value.text);
  const runsCode = isData && value.descendantsOfType(["call_expression", "new_expression"]).length > 0;
  return [
    {
      what: isMock || /^(mock|fake|stub)/i.test(name) ? "mock" : "helper",
      name,
      line: lineOf(node),
      fingerprint: ifAtLeast(isData ? 20 : 12, codeOf(value)),
      reach: isCheck || runsCode ? null : reach,
      own: [node, ...listings.filter(({ text }) => text === name)].map(spanOf),
    },
  ];
}

function helpers(root: Node): Piece[] {
  // `module.exports = { name }` and `export { name }` do not use what they list.
  const listings = partsOf(root).flatMap((statement) => {
    const [first] = partsOf(statement);
    if (first?.type === "export_clause") return partsOf(first);
    return field(first, "left")?.text === "module.exports" && field(first, "right")?.type === "object"
      ? partsOf(field(first, "right"))
      : [];
  });
  const isScript = !/\b(import|export|exports|require)\b/.test(root.text);
  const bodies = findTestCalls(root).suites.map(({ call }) => field(callbackOf(call), "body"));
  return [root, ...bodies].flatMap(partsOf).flatMap((statement) => {
    if (/^export default\b/.test(statement.text)) return [];
    const declaration = field(statement, "declaration") ?? statement;
    const [first] = partsOf(statement);
    if (first?.type === "assignment_expression" && isCommonJsExport(field(first, "left"))) {
      const name = field(first, "left")?.text.replace(/^(module\.)?exports\./, "") ?? "";
      return helper(name, first, unwrap(field(first, "right") ?? first), "importers", []);
    }
    const declared = /^(lexical|variable)_declaration$/.test(declaration.type) ? partsOf(declaration) : [declaration];
    return declared.flatMap((node) => {
      const name = field(node, "name")?.text ?? "";
      const isExported = statement.type === "export_statement" || listings.some(({ text }) => text === name);
      const reach = isScript ? "repository" : isExported ? "importers" : "file";
      return helper(
        name,
        node,
        unwrap(field(node, "value") ?? node),
        /\beval\(/.test(root.text) ? null : reach,
        listings,
      );
    });
  });
}

function extendedFixtures(root: Node, call: Node): Piece[] {
  const [owner = ""] = calleeNames(field(call, "function"));
  const [imported] = findImports(root).flatMap(({ specifier, names }) =>
    names.filter(({ local }) => local === owner).map(({ exported }) => ({ specifier, exported })),
  );
  const source = imported?.specifier ?? ".";
  const [table] = argumentsOf(call);
  // Much else has an `extend`, such as a schema or an HTTP client.
  if (table?.type !== "object" || !/^(test|it)$|[a-z]Test$/.test(imported?.exported ?? owner)) return [];
  // The fixture's type names it too.
  const types = root.descendantsOfType("property_signature").flatMap((each) => field(each, "name") ?? []);
  return partsOf(table).flatMap((entry): Piece[] => {
    const key = field(entry, "key") ?? field(entry, "name");
    if (key?.type !== "property_identifier") return [];
    const isImplicit =
      /\bauto\b/.test(entry.text) || builtIn.test(key.text) || !/^(vitest|@playwright\/test|\..*)$/.test(source);
    return [
      {
        what: "fixture",
        name: key.text,
        line: lineOf(entry),
        fingerprint: ifAtLeast(10, codeOf(field(entry, "value") ?? entry)),
        reach: isImplicit ? null : "fixture",
        own: [entry, ...types.filter(({ text }) => text === key.text)].map(spanOf),
      },
    ];
  });
}

function called(root: Node, call: Node): Piece[] {
  const chain = calleeNames(field(call, "function"));
  const name = chain.at(-1) ?? "";
  const [first, second] = argumentsOf(call);
  const piece = { line: lineOf(call), reach: null, own: [spanOf(call)] };
  if (name === "extend") return extendedFixtures(root, call);
  if (
    /^(before|after)(Each|All)?$/.test(name) &&
    first &&
    functionTypes.has(first.type) &&
    call.parent?.type === "expression_statement"
  )
    return [{ ...piece, what: "fixture", name, fingerprint: ifAtLeast(16, `${name} ${codeOf(first)}`) }];
  if (!first || !/^(vi|jest)\.(mock|unstable_mockModule)$/.test(chain.join("."))) return [];
  const mocks = stringValue(first.type === "call_expression" ? argumentsOf(first)[0] : first);
  if (mocks === null) return [];
  return [{ ...piece, what: "mock", name: mocks, mocks, fingerprint: second ? fingerprintOf(second) : null }];
}

export const javascriptPieces = (root: Node): Piece[] => [
  ...helpers(root),
  ...root.descendantsOfType("call_expression").flatMap((call) => called(root, call)),
];
