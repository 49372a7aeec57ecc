import type { Definition } from "../../syntax/facts.ts";
import { generatedMark } from "../generated.ts";

export type SkipReason = "generated" | "migration" | "declarations" | "thin wrapper" | "not product code";

const byPath: [SkipReason, RegExp][] = [
  [
    "generated",
    /(^|\/)(dist|out|vendor|third[-_]party|coverage|(__)?generated(__)?|\.next|\.nuxt|\.yarn)\/|^build\/|[._-](min|bundle|gen|generated|pb)\.\w+$/,
  ],
  ["migration", /(^|\/)(migrations?|migrate|seeds?|seeders)\//],
  ["declarations", /\.d\.[cm]?ts$/],
  [
    "not product code",
    /(^|\/)(examples?|docs?|demos?|bench(marks?)?|playgrounds?|\.[^/]+)\/|(^|\/)\.[^/]+$|\.(config|conf|setup|stories|bench)\.\w+$/,
  ],
];

/** Why a file is no target, going by its path and its first lines. `scope` is a folder that the user asked about. */
export function skipUnread(path: string, text: string, scope: string): SkipReason | undefined {
  const below = path.slice(scope.length).replace(/^\//, "");
  const reason = byPath.find(([kind, pattern]) => pattern.test(kind === "not product code" ? below : path))?.[0];
  const isMinified = text.length > 2000 && text.length / text.split("\n").length > 400;
  return reason ?? (generatedMark.test(text.slice(0, 600)) || isMinified ? "generated" : undefined);
}

/** Why a file is no target, going by what it declares. */
export function skipRead(definitions: Definition[]): SkipReason | undefined {
  if (definitions.some(({ logic, kind }) => logic > 0 && kind !== "type")) return undefined;
  return definitions.some(({ kind }) => kind === "function" || kind === "method") ? "thin wrapper" : "declarations";
}
