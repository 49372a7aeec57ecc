import { factsOf, wordsIn } from "../codebase.ts";
import type { Declaration, SourceFile } from "../languages/language.ts";
import { isTestCode, languageOf } from "../languages/languages.ts";
import type { Lab } from "../mutation/lab.ts";
import { runnerFor } from "../runners/runners.ts";

/** Gives the name of some logic outside the target that a test may run unseen, from its code and its probes. */
export type Untraced = (declaration: Declaration | undefined, probes: Set<number>) => string | undefined;

/** Without a trace, two tests that take different paths through another file look alike, and one would be dropped. */
export async function untracedFor({ codebase, target, probeLines }: Lab, file: SourceFile): Promise<Untraced> {
  if (runnerFor(factsOf(codebase, file)).traces) return () => undefined;
  const language = languageOf(target.path);
  const loaded = [file, target].flatMap(({ path, text }) =>
    language.specifiers(text).flatMap((each) => codebase.resolve(path, each)),
  );
  const names = new Set<string>();
  for (const path of new Set(loaded.filter((each) => each !== target.path && !isTestCode(each)))) {
    for (const { name, logic } of await language.outline({ path, text: codebase.texts.get(path) ?? "" }))
      if (logic > 0) names.add(name.replace(/^.*\./, ""));
  }
  for (const { name } of await language.outline(target)) names.delete(name.replace(/^.*\./, ""));
  const lines = target.text.split("\n");
  return (declaration, probes) => {
    const code = [declaration?.fingerprint, ...[...probes].map((probe) => lines[(probeLines[probe] ?? 0) - 1])].join(
      "\n",
    );
    return [...(declaration?.uses.imports ?? []).map(({ name }) => name), ...wordsIn(code)].find((word) =>
      names.has(word),
    );
  };
}
