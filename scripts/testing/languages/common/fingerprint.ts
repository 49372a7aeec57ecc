import type { Node } from "../../../syntax/parser.ts";

/**
 * Code as a formatter cannot change it: without comments, spacing, separators or parentheses. `whole` gives the text of
 * a node that is not to be taken apart, such as a string.
 */
export function fingerprint(node: Node | null | undefined, whole: (node: Node) => string | undefined): string {
  if (!node || /comment$|^[;,()\n]$/.test(node.type)) return "";
  const own = whole(node) ?? (node.childCount === 0 ? node.text : undefined);
  return (
    own ??
    node.children
      .map((child) => fingerprint(child, whole))
      .filter(Boolean)
      .join(" ")
  );
}
