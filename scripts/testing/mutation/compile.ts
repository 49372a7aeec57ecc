import { Problem } from "../../core/problem.ts";
import { clip } from "../../core/words.ts";
import type { CompileError, Instrumented, Mutant, SourceFile } from "../languages/language.ts";
import { languageOf } from "../languages/languages.ts";

/** A compiler reports its errors in phases, so one build does not show them all. */
const mostBuilds = 12;

/** The fault whose code holds the error. An error beside any is blamed on the nearest, and then on its whole function. */
function blame({ text, places, mutants }: Instrumented, error: CompileError, isStubborn: boolean): Mutant[] {
  const at = text.split("\n", error.line - 1).reduce((sum, line) => sum + line.length + 1, error.column - 1);
  const distance = ({ start, end }: Instrumented["places"][number]): number =>
    at < start ? start - at : at < end ? -1 / (end - start) : at - end + 1;
  const [nearest] = places.toSorted((one, other) => distance(one) - distance(other));
  const mutant = mutants.find(({ probe }) => probe === nearest?.probe);
  if (!nearest || !mutant) return [];
  if (distance(nearest) < 0) return [mutant];
  return mutants.filter(({ line, within }) => (isStubborn ? within === mutant.within : line === mutant.line));
}

/**
 * The ids of the faults that do not compile. No parser knows the types, so the compiler is asked, and the faults that it
 * refuses are taken out. `build` puts a text in the target's place and compiles it, and is last called with one that compiles.
 */
export async function findUncompilable(
  target: SourceFile,
  build: (text: string) => Promise<CompileError[]>,
): Promise<string[]> {
  const without = new Set<string>();
  let errors: CompileError[] = [];
  for (let builds = 1; builds <= mostBuilds; builds++) {
    const instrumented = await languageOf(target.path).instrument(target, without);
    errors = await build(instrumented.text);
    if (errors.length === 0) return [...without];
    const blamed = errors.flatMap((error) => blame(instrumented, error, builds > mostBuilds / 2));
    // The user's own error must not cost them every fault around it, nor a dozen builds.
    const [own] = builds === 3 || blamed.length === 0 ? await build(target.text) : [];
    if (own) {
      throw new Problem(
        `${target.path}:${own.line} does not compile: ${clip(own.message, 300)}`,
        "Mend that, then run the command again. Nothing was changed.",
      );
    }
    if (blamed.length === 0) break;
    for (const { id } of blamed) without.add(id);
  }
  throw new Problem(
    `${target.path} compiles, but not with Groundwork's faults in it: ${clip(errors[0]?.message ?? "", 300)}`,
    "Please report this. Nothing was changed.",
  );
}
