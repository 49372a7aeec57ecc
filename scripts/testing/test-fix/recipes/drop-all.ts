import { field, type Node, partsOf } from "../../../syntax/parser.ts";
import { argumentsOf } from "../../../syntax/python/nodes.ts";
import type { Edit } from "./recipe.ts";

export const dropHelper = "drop_all_with_dependents";

// It asks for the dialect when it runs, so that the same tests still work on another database.
const helper = `def ${dropHelper}(bind, metadata):
    """Like drop_all, but views and foreign keys on the tables do not block it."""
    if hasattr(bind, "connect"):
        with bind.begin() as connection:
            return ${dropHelper}(connection, metadata)
    if bind.dialect.name == "postgresql":
        for table in metadata.tables.values():
            name = bind.dialect.identifier_preparer.format_table(table)
            bind.exec_driver_sql(f"DROP TABLE IF EXISTS {name} CASCADE")
    metadata.drop_all(bind)


`;

/** Puts the helper above the statement that holds its first use, and above that one's comments. */
export function addDropHelper(root: Node, use: number): Edit[] {
  if (root.text.includes(`def ${dropHelper}(`)) return [];
  let first = partsOf(root).find(({ endIndex }) => endIndex > use) ?? root;
  for (let above = first.previousSibling; above?.type === "comment"; above = above.previousSibling) {
    if (above.startPosition.column > 0 || above.startPosition.row + 1 < first.startPosition.row) break;
    first = above;
  }
  return [[first.startIndex, first.startIndex, /^\t/m.test(root.text) ? helper.replaceAll("    ", "\t") : helper]];
}

/** The edits for one mention of `x.drop_all`. None where it is called in a way that the helper does not cover. */
export function replaceDropAll(attribute: Node, hasOneFlaskBind: boolean): Edit[] {
  const owner = field(attribute, "object")?.text ?? "";
  const { parent } = attribute;
  if (parent?.type === "argument_list") {
    const isRunSync = /\.run_sync$/.test(field(parent.parent, "function")?.text ?? "") && partsOf(parent).length === 1;
    return isRunSync ? [[attribute.startIndex, attribute.endIndex, `${dropHelper}, ${owner}`]] : [];
  }
  if (parent?.type !== "call") return [];
  const [bind, other] = argumentsOf(parent);
  const calling = (list: string): Edit[] => [[parent.startIndex, parent.endIndex, `${dropHelper}(${list})`]];
  if (!bind) return hasOneFlaskBind && /(^|[._])db$/.test(owner) ? calling(`${owner}.engine, ${owner}.metadata`) : [];
  const value = field(bind, "name")?.text === "bind" ? field(bind, "value") : bind;
  const isPlain = !other && /meta(data)?(_obj)?$/i.test(owner) && !/keyword_argument|splat/.test(value?.type ?? "");
  return isPlain ? calling(`${value?.text}, ${owner}`) : [];
}
