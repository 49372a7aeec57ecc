import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { findRepository } from "../../core/repository.ts";
import type { ticketSyntax } from "./commands.ts";
import { readTicket, type Ticket } from "./ticket.ts";

export { renderTicket as render } from "./ticket.ts";

export function run({ ref }: Args<typeof ticketSyntax>, context: Context): Promise<Ticket> {
  return readTicket(context, findRepository(context.cwd).root, ref.join(" "));
}
