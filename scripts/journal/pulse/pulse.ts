import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { Problem } from "../../core/problem.ts";
import { type Added, append } from "./append.ts";
import type { syntax } from "./command.ts";
import { readMessage } from "./message.ts";
import { renderShown, type Shown, show } from "./show.ts";

export async function run(args: Args<typeof syntax>, context: Context): Promise<Added | Shown> {
  const { message, from, since, grep } = args;
  if (!args.show && since === undefined && grep === undefined) {
    return append(context, await readMessage(context, message, from));
  }
  if (message.length > 0 || from !== undefined) {
    throw new Problem(
      "--show, --since and --grep read the journal, and take no message.",
      "Leave them out to add an entry, or put the whole message in quotes.",
    );
  }
  return show(context, since, grep);
}

export function render(result: Added | Shown): string {
  return "entries" in result ? renderShown(result) : `Added to ${result.path} at ${result.time}.`;
}
