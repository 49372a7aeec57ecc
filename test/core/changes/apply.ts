import { change } from "../../../scripts/core/changes/engine.ts";
import { readOriginal, rewrite } from "../../../scripts/core/changes/plan.ts";
import { findRepository } from "../../../scripts/core/repository.ts";

/** Each file's new text, a function of its old text, or null to remove it. */
export type Wanted = Record<string, string | null | ((text: string | null) => string)>;

export const planFor = (root: string, wanted: Wanted) => ({
  changes: Object.entries(wanted).map(([path, text]) => {
    const original = readOriginal(root, path);
    return rewrite(original, typeof text === "function" ? text(original.text) : text);
  }),
});

export const apply = (root: string, wanted: Wanted, apply = true) =>
  change(findRepository(root), { command: "demo", apply }, () => planFor(root, wanted));

export const preview = (root: string, wanted: Wanted) => apply(root, wanted, false);
