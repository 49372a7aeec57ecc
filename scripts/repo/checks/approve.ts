import { readConfig } from "../../core/config.ts";
import type { Context } from "../../core/context.ts";
import { requireGit } from "../../core/git.ts";
import { Problem } from "../../core/problem.ts";
import { findRepository } from "../../core/repository.ts";
import { count, fitting } from "../../core/words.ts";
import { approvalFile, readApproval, writeApproval } from "./approval.ts";
import { type CheckView, describe, digest, type Standing, standings, viewOf } from "./standing.ts";

export interface Offer {
  checks: CheckView[];
  /** Stands for exactly these checks. Null when there are none. */
  code: string | null;
  /** How many wait for the next offer. */
  more: number;
}

/** Less than a helper's output holds, so that nothing is approved that was not shown whole. */
const room = 5000;
const sizeOf = (standing: Standing): number => describe(viewOf(standing)).length + 1;

function offered(all: Standing[]): Standing[] {
  const waiting = all.filter(({ state }) => state === "not-approved");
  const long = waiting.find((each) => sizeOf(each) > room);
  if (long) throw new Problem(`The check ${long.name} is too long to show.`, "Keep it under 5,000 characters.");
  return fitting(waiting, room, sizeOf);
}

export function offerOf(all: Standing[]): Offer {
  const shown = offered(all);
  return {
    checks: shown.map(viewOf),
    code: shown.length > 0 ? digest(shown.map(({ seal }) => seal)).slice(0, 20) : null,
    more: all.filter(({ state }) => state === "not-approved").length - shown.length,
  };
}

export function renderOffer({ checks, code, more }: Offer): string {
  if (!code) return "No check is waiting for approval.";
  return [
    "Once approved, these run with your rights after each edit, without asking:",
    ...checks.map(describe),
    `To approve exactly these: approve-checks ${code}`,
    ...(more > 0 ? [`After that, approve-checks shows ${more} more.`] : []),
  ].join("\n");
}

interface Approved {
  approved: CheckView[];
  waiting: Offer;
}

export function run({ code }: { code: string | undefined }, { cwd, env }: Context): Approved {
  const repository = findRepository(cwd);
  requireGit(repository);
  const path = approvalFile(repository);
  if (!path) {
    throw new Problem("git's folder is inside the work tree, so it cannot hold an approval.", "Use an ordinary clone.");
  }
  const config = readConfig(repository.root);
  const before = standings(env, repository, config, readApproval(repository));
  if (code === undefined) return { approved: [], waiting: offerOf(before) };
  if (code !== offerOf(before).code) {
    throw new Problem(
      `${code} is not the code of the checks that are waiting, so nothing was approved.`,
      "Run approve-checks without a code, and read the commands again.",
    );
  }
  const added = offered(before);
  const seals = [...before.filter(({ state }) => state === "approved"), ...added].map(({ seal }) => seal);
  writeApproval(path, repository, seals);
  return {
    approved: added.map((each) => viewOf({ ...each, state: "approved" })),
    waiting: offerOf(standings(env, repository, config, new Set(seals))),
  };
}

export function render({ approved, waiting }: Approved): string {
  if (approved.length === 0) return renderOffer(waiting);
  const names = approved.map(({ name }) => name).join(", ");
  const done = `Approved ${count(approved.length, "check")}: ${names}. \`checks withdraw\` takes this back.`;
  return waiting.code ? `${done}\n\n${renderOffer(waiting)}` : done;
}
