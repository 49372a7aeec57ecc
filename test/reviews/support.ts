import { plugin } from "../../scripts/reviews/commands.ts";
import { call } from "../support/helper.ts";
import { cleanEnv } from "../support/repository.ts";

/** Calls `reviews` in a repository, with a site's variables and an answer on stdin. */
export const reviewsIn =
  (root: string, env: object) =>
  (argv: string[], input: string | Buffer = "") =>
    call(plugin, root, ["reviews", ...argv], { env: { ...cleanEnv, ...env }, stdin: async () => Buffer.from(input) });
