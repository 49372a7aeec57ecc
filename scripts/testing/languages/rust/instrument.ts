import { field, fills, type Node, partsOf } from "../../../syntax/parser.ts";
import { mask, modulesAt, pathToTop } from "../../../syntax/rust/items.ts";
import { above, nameOf } from "../../../syntax/rust/outline.ts";
import { quote, type Replacement } from "../common/operators.ts";
import { type Fault, numberProbes, type Probes } from "../common/probes.ts";
import type { Instrumented, Mutant } from "../language.ts";
import { constantsOf, defaultValue } from "./constants.ts";
import { hasOwnConstant, replace, replacementsFor, reserveFor } from "./mutators.ts";
import { type Source, sourceOf } from "./source.ts";
import { constKeywordOf, isSpared, onlyLogs, runAtCompileTime } from "./spared.ts";
import { casesOf, isOneOfTheResults, isRemovable } from "./statements.ts";

/** Beside the target. Under the usual ending, cargo would take it for a program in `src/bin`. */
export const switchFile = "groundwork.switch";
/** What stands for the `const` of a function that has lost it. */
export const lostConst = "/*const*/";

const allowLints =
  "#[allow(warnings, unused, unused_qualifications, unused_results, overflowing_literals, arithmetic_overflow, unconditional_panic)] ";

/** A replacement repeats its operands, so very long expressions are left out to keep the output small. */
const longestReplacement = 2000;
/** Where the original code goes in a fault's. */
const original = "\uFDD3";

interface Scope extends Pick<Mutant, "within" | "tier"> {
  source: Source;
  probes: Probes;
  /** The path to the switch. Null where the compiler runs the code. */
  to: string | null;
  /** Constants that the function around could return. */
  results: string[];
}

/** Text to put before and after a node. */
type Wrap = [before: string, after: string];

const visit = (node: Node, { probes, to }: Scope): string => `${to}visit${probes.visit(node)};`;

/** The original lies inside the fault's place, so that an error which the branch causes in it is blamed on the fault. */
function wrap(node: Node, scope: Scope, fault: Fault, spell: (probe: string) => string): Wrap {
  const [before = "", after = ""] = scope.probes.fault(node, scope, fault, spell).split(original);
  return [before, after];
}

/** Every line keeps its number, which is how a panic in a test is told from one in the code beside it. */
function onOneLine(code: string): string | undefined {
  const breaksString = mask(code, (inside) => inside.replaceAll("\n", original)).includes(original);
  return breaksString || code.length > longestReplacement ? undefined : code.replace(/\s*\n\s*/g, " ");
}

/** The original comes first, so that it decides the type. */
function choose(node: Node, scope: Scope, fault: Replacement): Wrap {
  const code = onOneLine(fault.code);
  if (code === undefined) return ["", ""];
  return wrap(node, scope, fault, (probe) => `(if !${scope.to}on${probe} { ${original} } else { ${code} })`);
}

function wrapExpression(node: Node, scope: Scope): Wrap[] {
  const { source, results } = scope;
  const faults = replacementsFor(node, source);
  const code = results.find((each) => each !== node.text && each !== "()");
  if (code && !hasOwnConstant(node) && isOneOfTheResults(node, source))
    faults.push({ operator: "return", code, change: `returns ${quote(code)} in place of ${quote(source.code(node))}` });
  return [
    ...faults.map((fault) => choose(node, scope, fault)),
    ...reserveFor(node, source).map((fault) => choose(node, { ...scope, tier: "reserve" }, fault)),
  ];
}

function wrapStatement(node: Node, scope: Scope): Wrap[] {
  const code = scope.source.code(node);
  if (node.type === "expression_statement" && isRemovable(node, scope.source)) {
    const fault = { operator: "statement", change: `${quote(code.replace(/;$/, ""))} removed`, code: ";" };
    return [wrap(node, scope, fault, (probe) => `if !${scope.to}skips${probe} { ${original} }`)];
  }
  // The way out through a `?` has no code of its own, so the statement after it shows that it was not taken.
  const follows = node.previousNamedSibling;
  return follows?.text.includes("?") && above(node).length === 0 ? [[visit(node, scope), ""]] : [];
}

function wrapArm(arm: Node, scope: Scope): Wrap[] {
  const pattern = field(arm, "pattern");
  const [first] = partsOf(pattern);
  if (!first || partsOf(arm)[0]?.type === "attribute_item") return [];
  const cases = casesOf(first).flatMap((each) => onOneLine(mask(each, (inside) => inside)) ?? []);
  const arms = cases.map((each) => `${each} if ${scope.to}on${scope.probes.visit(arm)} => loop {}, `);
  return [[arms.join(""), ""]];
}

/** An arm can be taken out only where the last one takes all that is left. */
function wrapPattern(pattern: Node, scope: Scope): Wrap[] {
  const last = partsOf(pattern.parent?.parent).at(-1);
  const hasFallback =
    last?.id !== pattern.parent?.id && /^(?!true$|false$)[a-z_]\w*$/.test(field(last, "pattern")?.text ?? "");
  if (!hasFallback || field(pattern, "condition")) return [];
  const fault = { operator: "condition", change: `arm ${quote(pattern.text)} removed` };
  return [wrap(pattern, scope, fault, (probe) => `${original} if !${scope.to}on${probe}`)];
}

function wrapsFor(node: Node, scope: Scope): Wrap[] {
  if (scope.to === null || node.hasError) return [];
  switch (node.type) {
    case "expression_statement":
    case "let_declaration":
      return wrapStatement(node, scope);
    case "match_arm":
      return wrapArm(node, scope);
    case "match_pattern":
      return wrapPattern(node, scope);
    case "if_expression":
      return field(node, "alternative") ? [] : [["", ` else { ${visit(node, scope)} }`]];
    case "shorthand_field_initializer": {
      const [before, after] = choose(
        node,
        { ...scope, tier: "reserve" },
        replace("value", node, scope.source, defaultValue),
      );
      return before ? [[`${node.text}: ${before}`, after]] : [];
    }
    default:
      return wrapExpression(node, scope);
  }
}

/** What goes at the start of a block. Every turn of a loop passes a probe, which is how an endless one is stopped. */
function opening(block: Node, scope: Scope): string {
  const owner = block.parent;
  if (scope.to === null || block.hasError || !owner) return "";
  if (!/^((if|for|while|loop)_expression|else_clause|function_item|let_declaration)$/.test(owner.type)) return "";
  const results = owner.type === "function_item" && partsOf(block).length > 0 ? scope.results : [];
  const name = scope.within || "the function";
  const place = onlyLogs(block, scope.source) ? { ...scope, tier: "reserve" as const } : scope;
  const faults = results
    .filter((code) => partsOf(block).length > 1 || partsOf(block)[0]?.text !== code)
    .map((code) => {
      const change = code === "()" ? `body of ${name} removed` : `${name} returns ${quote(code)}`;
      const spell = (probe: string): string => `if ${scope.to}on${probe} { return ${code}; }`;
      return scope.probes.fault(owner, place, { operator: "body", change }, spell);
    });
  return [visit(owner, scope), ...faults].join("");
}

function enter(node: Node, outer: Scope, constant: Set<string>): Scope {
  const to = `${pathToTop(modulesAt(outer.source.items, node.startIndex))}__groundwork::`;
  const within = outer.to === null ? [outer.within, nameOf(node)].filter(Boolean).join(".") : outer.within;
  switch (node.type) {
    case "function_item": {
      const isConstant = constKeywordOf(node) && constant.has(nameOf(node));
      return { ...outer, within, to: isConstant ? null : to, results: constantsOf(field(node, "return_type")) };
    }
    case "closure_expression":
      return { ...outer, to, results: [] };
    case "async_block":
      return { ...outer, results: [] };
    case "if_expression":
      return !field(node, "alternative") && onlyLogs(field(node, "consequence"), outer.source)
        ? { ...outer, tier: "reserve" }
        : outer;
    default:
      return /^(impl|trait|const|static)_item$/.test(node.type) ? { ...outer, within, to: null } : outer;
  }
}

/**
 * Compiles every mutant into the source behind a switch. With the switch off it behaves as before. `root` is the tree
 * of `withMacrosAsCalls(text)`.
 */
export function instrument(root: Node, text: string, without?: ReadonlySet<string>): Instrumented {
  const source = sourceOf(root, text);
  const probes = numberProbes(text, (probe) => `(${probe})`, without);
  // To lose its `const` counts as a fault that no test reaches, so that the compiler can refuse it like any other.
  const losses = root.descendantsOfType("function_item").flatMap((item) => {
    const keyword = constKeywordOf(item);
    if (!keyword || isSpared(item, source)) return [];
    const scope: Scope = { source, probes, to: null, results: [], within: nameOf(item), tier: "last resort" };
    const fault = { operator: "value", change: "`const` removed" };
    return [
      { keyword, name: nameOf(item), wrap: wrap(keyword, scope, fault, () => lostConst.replace("const", original)) },
    ];
  });
  const refused = losses.filter(({ wrap: [before] }) => before === "").map(({ name }) => name);
  const constant = runAtCompileTime(root, source, refused);

  const insertions: [at: number, code: string][] = [];
  const walk = (node: Node, outer: Scope): void => {
    if (isSpared(node, source) || (node.type === "mod_item" && outer.to !== null)) return;
    const scope = /_item$|^(closure|if)_expression$|^async_block$/.test(node.type)
      ? enter(node, outer, constant)
      : outer;
    const isValue = /^(const|static)_item$/.test(node.type) && node.descendantsOfType("closure_expression").length > 0;
    if (isValue || node.type === "function_item") insertions.push([node.startIndex, allowLints]);
    const loss = node.type === "function_modifiers" && losses.find(({ keyword }) => keyword.parent?.id === node.id);
    if (loss && scope.to !== null)
      insertions.push([loss.keyword.startIndex, loss.wrap[0]], [loss.keyword.endIndex, loss.wrap[1]]);
    const wraps = fills(node, "name") ? [] : wrapsFor(node, scope);
    for (const [before] of wraps) insertions.push([node.startIndex, before]);
    if (node.type === "block") {
      const inner = partsOf(node).findLast(({ type }) => type === "inner_attribute_item");
      insertions.push([inner?.endIndex ?? node.startIndex + 1, opening(node, scope)]);
    }
    if (node.type !== "scoped_identifier") for (const child of partsOf(node)) walk(child, scope);
    for (const [, after] of wraps.toReversed()) insertions.push([node.endIndex, after]);
  };
  walk(root, { source, probes, within: "", tier: "scored", to: null, results: [] });
  return probes.finish([...insertions, [text.length, `\n#[path = "${switchFile}"]\nmod __groundwork;\n`]]);
}
