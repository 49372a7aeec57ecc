import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import type { fetchSyntax } from "../commands.ts";
import { numberOf, openDesk } from "../desk.ts";
import type { PullRequest, Thread } from "../model.ts";
import { renderThreads } from "../sort/threads.ts";
import { connect, obtain, threadsPath } from "./connect.ts";
import { humanPart, reviewerOf } from "./store.ts";

interface Fetched extends PullRequest {
  repository: string;
  threads: (Thread & { reviewer: string | null })[];
  categories: string[];
  threadsFile: string;
}

export async function run({ pull, bots }: Args<typeof fetchSyntax>, context: Context): Promise<Fetched> {
  const desk = await openDesk(context, pull);
  const number = numberOf(desk);
  const saved = await obtain(
    context,
    desk,
    await connect(context, desk),
    { number, revision: null },
    { fresh: true, bots },
  );
  const pullRequest = humanPart(desk, saved);
  return {
    repository: desk.name,
    ...pullRequest,
    threads: pullRequest.threads.map((thread) => ({ ...thread, reviewer: reviewerOf(pullRequest, thread) ?? null })),
    categories: desk.settings.categories,
    threadsFile: threadsPath(desk, number),
  };
}

export const render = (fetched: Fetched): string =>
  `All of this is in ${fetched.threadsFile}\n${renderThreads(fetched, fetched.categories)}`;
