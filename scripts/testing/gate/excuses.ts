import type { SourceFile, Uses } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";
import type { Lab } from "../mutation/lab.ts";
import type { Trace } from "../runners/protocol.ts";

export type Excuses = (
  uses: Uses | undefined,
  seen: { probes: Set<number>; hangs: boolean; trace: Trace },
) => string | undefined;

/**
 * A test that catches none of the target's faults may be a good test of something else. This gives the reason to think
 * so, and such a test is `unproven` rather than `hollow`.
 */
export async function excusesFor({ codebase, target, mutants, probeLines }: Lab, file: SourceFile): Promise<Excuses> {
  const language = languageOf(target.path);
  const definitions = await language.outline(target);
  // Some types have no constant that a compiler would take in place of a function's result.
  const unreplaced = (language.compile ? definitions : []).filter(
    ({ kind, name }) =>
      /^(function|method)$/.test(kind) &&
      !mutants.some(({ operator, within }) => operator === "body" && within === name),
  );
  const mutated = new Set(mutants.flatMap(({ within }) => within.split(".")));
  // A name that comes through a barrel file is the target's too.
  const isTargets = ({ specifier, name }: Uses["imports"][number]): boolean => {
    const paths = codebase.resolve(file.path, specifier);
    const isLoaded = paths.includes(target.path);
    if (isLoaded && paths.length === 1) return true;
    const isDefined = definitions.some((each) => each.name === name && (each.exported || isLoaded));
    return paths.length > 0 && name !== "default" && isDefined;
  };

  return (uses, { probes, hangs, trace }) => {
    if (!uses) return "a helper in another file declares it, so what it tests is unknown";
    if (uses.assertsTypes) return "it checks types, which only the compiler can judge";
    if (uses.waits && hangs)
      return "it waits for something that some faults prevent, but no assertion of its own fails";
    const own = uses.imports.filter(isTargets);
    const usesOther =
      uses.surroundings || own.length < uses.imports.length || Object.keys(trace).some((path) => path !== target.path);
    if (probes.size > 0) {
      const isByTheWay = own.length === 0 && usesOther && uses.asserts;
      if (isByTheWay) return `it tests other code, which runs ${target.path} on the way`;
      const lines = uses.asserts ? [...probes].map((probe) => probeLines[probe] ?? 0) : [];
      const run = unreplaced.find(({ line, lastLine }) => lines.some((each) => line <= each && each <= lastLine));
      return run && `no fault can replace what ${run.name} returns`;
    }
    if (usesOther) return `it does not run ${target.path}, but may test other code`;
    const unmutated = uses.asserts ? own.find(({ name }) => !mutated.has(name)) : undefined;
    return unmutated && `no fault can be put into ${unmutated.name === "*" ? "what it reads" : unmutated.name}`;
  };
}
