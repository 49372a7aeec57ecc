/** A function, class, method or constant that a source file declares. */
export interface Definition {
  /** `total`, or `Cart.add` for a member. */
  name: string;
  kind: "function" | "class" | "method" | "value" | "type";
  signature: string;
  /** The comment above it, without its markers. */
  doc: string | null;
  exported: boolean;
  line: number;
  lastLine: number;
  /** Branches, loops and operators inside it. A wrapper that only passes a call on has none. */
  logic: number;
}
