import { argumentsOf, calleeNames, functionTypes } from "../../../syntax/javascript/nodes.ts";
import { field, type Node } from "../../../syntax/parser.ts";
import { nameOf } from "../../../syntax/python/nodes.ts";
import { isFixture } from "../../languages/python/tree.ts";

/** A function that the runner calls around the tests. */
export interface Hook {
  name: string;
  when: "before" | "after" | "fixture";
  node: Node;
}

function pythonHook(node: Node): Hook[] {
  const name = nameOf(node);
  if (isFixture(node)) return [{ name, when: "fixture", node }];
  const part = /^(?:async)?(set_?up|tear_?down)(_?(class|module|method|function))?$/i.exec(name)?.[1];
  return part ? [{ name, when: /^set/i.test(part) ? "before" : "after", node }] : [];
}

function javascriptHook(call: Node): Hook[] {
  const name = calleeNames(field(call, "function")).at(-1) ?? "";
  if (!/^((before|after)(Each|All)?|onTestFinished)$/.test(name)) return [];
  const when = name.startsWith("before") ? "before" : "after";
  const [callback] = argumentsOf(call).filter(({ type }) => functionTypes.has(type) || type === "identifier");
  return callback ? [{ name, when, node: call }] : [];
}

export const findHooks = (root: Node): Hook[] =>
  root.type === "module"
    ? root.descendantsOfType("function_definition").flatMap(pythonHook)
    : root.descendantsOfType("call_expression").flatMap(javascriptHook);

export const hasHooks = (path: string): boolean => /\.(py|[cm]?[jt]sx?)$/.test(path);
