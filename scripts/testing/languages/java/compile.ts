import { Problem } from "../../../core/problem.ts";
import { printed } from "../../../core/process.ts";
import { clip } from "../../../core/words.ts";
import { buildOf } from "../../runners/junit/build.ts";
import { compileTarget, errorsIn } from "../../runners/junit/javac.ts";
import type { Site } from "../../runners/junit/site.ts";
import type { CompileError, Workshop } from "../language.ts";

export async function compile({ context, signal, ...place }: Workshop): Promise<CompileError[]> {
  const site: Site = {
    ...place,
    env: context.env,
    async run(command, args, cwd, env = context.env) {
      const finished = await context.exec(command, args, { cwd, env, signal, deadlineMs: 2 ** 31 - 1 });
      if (signal.aborted)
        throw new Problem(`${place.target} did not build in time.`, "Run the command again, or raise --budget.");
      return { code: finished.code, output: printed(finished) };
    },
  };
  const { refusal } = await compileTarget(site, await buildOf(site, place.target));
  if (refusal === undefined) return [];
  const errors = errorsIn(refusal).filter(({ path }) => path.replaceAll("\\", "/").endsWith(place.target));
  if (errors.length > 0) return errors;
  throw new Problem(`javac could not compile ${place.target}: ${clip(refusal, 400)}`, "Please report this.");
}
