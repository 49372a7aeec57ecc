import { functionTypes } from "../../../syntax/javascript/nodes.ts";
import {
  encloses,
  field,
  firstErrorLine,
  lastLineOf,
  lineOf,
  type Node,
  parentsOf,
  partsOf,
  withTree,
} from "../../../syntax/parser.ts";
import { type Codebase, wordsIn } from "../../codebase.ts";
import type { SourceFile } from "../../languages/language.ts";
import { cascades } from "./cascade.ts";
import { databaseOf } from "./database.ts";
import { addDropHelper, dropHelper, replaceDropAll } from "./drop-all.ts";
import { type Edit, edited, type Mended } from "./recipe.ts";
import { findHooks, hasHooks } from "./set-up.ts";

export const mayTearDown = ({ path, text }: SourceFile): boolean =>
  hasHooks(path) && /drop_all|\bdrop\s+(table|view|materialized)|\btruncate\s|\bdelete\s+from/i.test(text);

/** One statement that dependents can block: its edits, or the reason for none. */
interface Removal {
  node: Node;
  fix: Edit[] | string;
}

const runsSql = "(?:execute\\w*|exec|exec_driver_sql|query|raw|unsafe|none|run|sql)";
const isCall = ({ type }: Node): boolean => type === "call" || type === "call_expression";

/** The hooks and fixtures of a file, and its helpers that clean up for them. What a test itself does is what it tests. */
function teardownCode(root: Node): Node[] {
  const hooks = findHooks(root).map(({ node }) => node);
  const mentioned = wordsIn(hooks.map(({ text }) => text).join("\n"));
  const helpers = root.descendantsOfType(["function_definition", ...functionTypes]).filter((node) => {
    const name = (field(node, "name") ?? field(node.parent, "name"))?.text ?? "";
    if (name === dropHelper || /^test/.test(name)) return false;
    return (
      mentioned.has(name) ||
      /clean|reset|tear_?down|wipe|purge|sessionfinish|(drop|truncate|clear)_?(all|tables|db)/i.test(name)
    );
  });
  return [...hooks, ...helpers];
}

/** Whether the string goes to the database, at once or through a variable, and is not just data. */
function isRun(string: Node, within: Node): boolean {
  const parents = parentsOf(string).filter((parent) => encloses(within, parent));
  const callees = parents.filter(isCall).map((call) => field(call, "function")?.text ?? "");
  if (callees.some((callee) => new RegExp(`(^|[.$])${runsSql}$`).test(callee))) return true;
  const holder = parents.find(({ type }) => /^(assignment|variable_declarator|for_(in_)?statement)$/.test(type));
  const name = /^\w+$/.exec((field(holder, "left") ?? field(holder, "name"))?.text ?? "")?.[0];
  return name !== undefined && new RegExp(`\\b${runsSql}\\(\\s*([\\w.]+\\()?${name}\\b`).test(within.text);
}

function sqlRemovals(string: Node, database: string): Removal[] {
  const start = string.firstChild?.endIndex ?? 0;
  let sql = string.text.slice(start - string.startIndex, (string.lastChild?.startIndex ?? 0) - string.startIndex);
  for (const { type, text } of partsOf(string))
    if (/^(interpolation|template_substitution)$/.test(type)) sql = sql.replace(text, "_".repeat(text.length));
  const isPart =
    string.parent?.type === "concatenated_string" ||
    parentsOf(string).some((parent) => /^\+=?$/.test(field(parent, "operator")?.text ?? ""));
  if (isPart && /cascade/i.test(string.parent?.parent?.text ?? "")) return [];
  return cascades(sql, start).map((edits) => {
    if (database !== "postgres")
      return { node: string, fix: "CASCADE is PostgreSQL's, and this may run on another database" };
    if (isPart)
      return { node: string, fix: "the statement is built from parts: if it is blocked, end it with CASCADE" };
    return {
      node: string,
      fix: edits.length > 0 ? edits : "if it is blocked, first remove what refers to these rows or tables",
    };
  });
}

function findRemovals(codebase: Codebase, file: SourceFile, root: Node): Removal[] {
  const database = databaseOf(codebase, file);
  if (database === "other") return [];
  const code = teardownCode(root);
  const mentions = (word: RegExp): boolean => [...codebase.texts.values()].some((text) => word.test(text));
  return root.descendantsOfType(["string", "template_string", "attribute"]).flatMap((node): Removal[] => {
    const isDropAll = field(node, "attribute")?.text === "drop_all";
    if (node.type === "attribute" && !isDropAll) return [];
    const within = code.find((each) => encloses(each, node));
    if (!within) return [];
    if (parentsOf(node).some(({ type, text }) => type === "with_statement" && /^.*raises/i.test(text))) return [];
    if (!isDropAll) return isRun(node, within) ? sqlRemovals(node, database) : [];
    // The helper would not follow the map, and could drop another schema's table.
    const edits = mentions(/schema_translate_map/)
      ? []
      : replaceDropAll(node, mentions(/flask_sqlalchemy/) && !mentions(/bind_key|SQLALCHEMY_BINDS/));
    return [
      { node, fix: edits.length > 0 ? edits : "if this drop_all is blocked, drop the dependent views before it" },
    ];
  });
}

/** `lines` has the first and last line of each statement that was seen, changed or not. */
export function mendTeardown(codebase: Codebase, file: SourceFile): Promise<Mended & { lines: [number, number][] }> {
  const { path, text } = file;
  return withTree(path, text, (root) => {
    const broken = firstErrorLine(root);
    if (broken !== null)
      return { text, lines: [], left: [{ path, line: broken, reason: "the file cannot be parsed here" }] };
    const removals = findRemovals(codebase, file, root);
    const edits = removals.flatMap(({ fix }) => (typeof fix === "string" ? [] : fix));
    const use = edits.find(([, , code]) => code.startsWith(dropHelper));
    return {
      text: edited(text, [...(use ? addDropHelper(root, use[0]) : []), ...edits]),
      left: removals.flatMap(({ node, fix }) =>
        typeof fix === "string" ? { path, line: lineOf(node), reason: fix } : [],
      ),
      lines: removals.map(({ node }): [number, number] => {
        const statement =
          parentsOf(node).find(({ type }) => /^(for_\w+|function_\w+|arrow_function)$/.test(type)) ?? node;
        return [lineOf(statement), lastLineOf(statement)];
      }),
    };
  });
}
