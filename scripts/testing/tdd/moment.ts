// The work tree as it once was. Commits may be made in between, so it is a tree and what differed from that.
import { z } from "zod";
import type { Context } from "../../core/context.ts";
import { changedSince, fileAt, treeOf } from "../../core/git.ts";
import { decode } from "../../core/text.ts";
import { hashOf } from "../brief/snapshot.ts";
import { type Codebase, holdsTests, isDependency } from "../codebase.ts";
import { findLanguage, isTestCode } from "../languages/languages.ts";

export const momentSchema = z.object({
  tree: z.string().nullable(),
  uncommitted: z.record(z.string(), z.object({ hash: z.string().nullable(), text: z.string().optional() })),
});

export type Moment = z.infer<typeof momentSchema>;

/** Running tests leaves these behind, and not every repository ignores them. */
const isLitter = (path: string): boolean => isDependency(path) || /(^|\/)(__pycache__|\.\w+_cache)\//.test(path);

export async function takeMoment(context: Context, codebase: Codebase): Promise<Moment> {
  const tree = await treeOf(context, codebase.root, "HEAD");
  const paths = (await changedSince(context, codebase.root, tree)).filter((path) => !isLitter(path));
  const entries = paths.map((path) => {
    const text = isTestCode(path) || holdsTests(codebase, path) ? codebase.texts.get(path) : undefined;
    return [path, { hash: hashOf(codebase, path), text }];
  });
  return { tree, uncommitted: Object.fromEntries(entries) };
}

export async function changedAfter(context: Context, codebase: Codebase, moment: Moment): Promise<string[]> {
  const { tree, uncommitted } = moment;
  const paths = new Set([...(await changedSince(context, codebase.root, tree)), ...Object.keys(uncommitted)]);
  return [...paths]
    .filter((path) => !isLitter(path))
    .filter((path) => !Object.hasOwn(uncommitted, path) || uncommitted[path]?.hash !== hashOf(codebase, path))
    .sort();
}

/** The text that a test file had. Empty where there was no such file. */
export async function textAt(context: Context, { root }: Codebase, moment: Moment, path: string): Promise<string> {
  if (Object.hasOwn(moment.uncommitted, path)) return moment.uncommitted[path]?.text ?? "";
  const bytes = moment.tree && (await fileAt(context, root, moment.tree, path));
  return bytes ? decode(bytes, path).text : "";
}

/** The product code that differs. A Rust file whose tests alone changed does not. */
export async function sourcesChangedAfter(context: Context, codebase: Codebase, moment: Moment): Promise<string[]> {
  const changed: string[] = [];
  for (const path of await changedAfter(context, codebase, moment)) {
    const language = findLanguage(path);
    if (!language || isTestCode(path)) continue;
    const [before, today] = language.withoutTests
      ? [
          await language.withoutTests({ path, text: await textAt(context, codebase, moment, path) }),
          await language.withoutTests({ path, text: codebase.texts.get(path) ?? "" }),
        ]
      : [];
    if (before === undefined || before !== today) changed.push(path);
  }
  return changed;
}
