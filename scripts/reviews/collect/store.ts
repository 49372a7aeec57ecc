import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { fingerprint } from "../../core/changes/fingerprint.ts";
import { readRecord, writeRecord } from "../../core/records.ts";
import { makeStateFolder } from "../../core/repository.ts";
import type { Desk } from "../desk.ts";
import { type PullRequest, pullRequestSchema, type Thread } from "../model.ts";

const sortingSchema = z.object({
  /** Of the thread's comments as the model saw them. */
  digest: z.string(),
  /** Null for no finding. */
  category: z.string().nullable(),
  summary: z.string(),
});

const savedSchema = z.object({
  version: z.literal(1),
  fetchedAt: z.string(),
  revision: z.string().nullable(),
  withBots: z.boolean(),
  /** As it was fetched, bots and all. */
  pullRequest: pullRequestSchema,
  /** The model's answers, by thread. */
  sorted: z.record(z.string(), sortingSchema),
});

export type Saved = z.infer<typeof savedSchema>;
export type Sorting = z.infer<typeof sortingSchema>;

export const readSaved = ({ store }: Desk, number: number): Saved | null =>
  readRecord(join(store, `${number}.json`), savedSchema);

export function save({ repository, store }: Desk, saved: Saved): void {
  makeStateFolder(repository);
  writeRecord(join(store, `${saved.pullRequest.number}.json`), saved);
}

export function allSaved(desk: Desk): Saved[] {
  const names = existsSync(desk.store) ? readdirSync(desk.store).filter((name) => /^\d+\.json$/.test(name)) : [];
  return names.flatMap((name) => readSaved(desk, Number.parseInt(name, 10)) ?? []);
}

/** The pull request with only the comments that count. */
export function humanPart({ settings }: Desk, { pullRequest, withBots }: Saved): PullRequest {
  const named = settings.bots.map((name) => name.toLowerCase());
  const threads = pullRequest.threads.map((thread) => {
    const marked = thread.comments.map((comment) => ({
      ...comment,
      isBot: comment.isBot || named.includes(comment.author.toLowerCase()),
    }));
    return { ...thread, comments: marked.filter(({ isBot, body }) => body.trim() !== "" && (withBots || !isBot)) };
  });
  return { ...pullRequest, threads: threads.filter(({ comments }) => comments.length > 0) };
}

/** The first to speak in a thread who is not the pull request's author. */
export const reviewerOf = ({ author }: PullRequest, { comments }: Thread): string | undefined =>
  comments.find((comment) => comment.author !== author)?.author;

export const hasReview = (pullRequest: PullRequest): boolean =>
  pullRequest.threads.some((thread) => reviewerOf(pullRequest, thread));
export const digestOfThread = ({ comments }: Thread): string =>
  fingerprint(JSON.stringify(comments.map(({ id, body }) => [id, body])));

/** Changes with all that a report shows of the threads. */
export const digestOf = ({ threads }: PullRequest): string =>
  fingerprint(
    JSON.stringify(
      threads.map((thread) => [
        thread.id,
        thread.resolution,
        digestOfThread(thread),
        thread.comments.map(({ suggestions }) => suggestions),
      ]),
    ),
  );

/** The model's answer for a thread, unless the thread or the categories have changed since. */
export function sortingOf({ settings }: Desk, { sorted }: Saved, thread: Thread): Sorting | undefined {
  const sorting = Object.hasOwn(sorted, thread.id) ? sorted[thread.id] : undefined;
  const isCurrent =
    sorting?.digest === digestOfThread(thread) &&
    (sorting.category === null || settings.categories.includes(sorting.category));
  return isCurrent ? sorting : undefined;
}
