import { join } from "node:path";
import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { printed } from "../../core/process.ts";
import { fromRoot } from "../../detect/commands/from-root.ts";
import type { installSyntax } from "./commands.ts";
import { propose, repositoryOf } from "./proposal.ts";

interface Installed {
  /** What ran, from the root, or null when nothing was missing. */
  command: string | null;
}

const defaultBudget = 110;
const longestTimerMs = 2 ** 31 - 1;

export async function run(
  { path, budget = defaultBudget }: Args<typeof installSyntax>,
  context: Context,
): Promise<Installed> {
  const repository = repositoryOf(context, path);
  const { folder, install, installsEdits } = await propose(context, repository, path);
  if (install === null) return { command: null };
  if (installsEdits)
    throw new Problem("The package's manifest is not ready for the install.", "Run `test-setup --apply` first.");
  const command = fromRoot([{ folder, value: install }]);
  context.progress(`Running ${command}`);
  const { env } = context;
  const deadlineMs = Math.min(budget * 1000, longestTimerMs);
  const finished = await context.exec(install, [], {
    cwd: join(repository.root, folder),
    env,
    deadlineMs,
    shell: true,
  });
  if (finished.code === 0) return { command };
  if (finished.end === "deadline")
    throw new Problem(
      `\`${command}\` did not finish in ${budget} seconds.`,
      "Raise --budget, or run that command yourself.",
    );
  const end = printed(finished).split("\n").slice(-15).join("\n").slice(-1500);
  throw new Problem(
    `\`${command}\` failed. Its output ends with:\n${end}`,
    "Mend the cause, then run `test-install` again.",
  );
}

export const render = ({ command }: Installed): string =>
  command === null
    ? "Nothing needs installing."
    : `Installed with: ${command}\n\`undo\` does not take an install back.`;
