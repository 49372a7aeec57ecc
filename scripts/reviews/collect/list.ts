import type { Args } from "../../core/cli/command.ts";
import type { Context } from "../../core/context.ts";
import { printable } from "../../core/markup.ts";
import { asProblem, Problem } from "../../core/problem.ts";
import { clip, count, firstOf } from "../../core/words.ts";
import type { listSyntax } from "../commands.ts";
import { type Desk, openDesk } from "../desk.ts";
import type { Host, Listed } from "../hosts/host.ts";
import { readReport } from "../report/record.ts";
import { choose } from "./choose.ts";
import { connect, obtain, threadsPath } from "./connect.ts";
import { digestOf, hasReview, humanPart, type Saved, sortingOf } from "./store.ts";

type ListArgs = Args<typeof listSyntax>;

interface Entry {
  number: number;
  title: string;
  url: string;
  author: string;
  status: "new" | "reported" | "changed" | "skipped";
  threads: number;
  /** Whether the model's answer for every thread is saved. */
  sorted: boolean;
}

interface Failure {
  number: number;
  problem: Problem;
}

interface Listing {
  repository: string;
  /** False when time ran out. Another call goes on from there. */
  complete: boolean;
  pullRequests: (Entry & { threadsFile: string })[];
  failed: { number: number; problem: string }[];
  warnings: string[];
}

const mostLookedAt = 500;
const budgetMs = 70_000;

function sinceOf(typed: string | undefined, now: Date): Date | null {
  if (typed === undefined) return null;
  const [, amount, unit] = /^(\d{1,4})([dw])$/.exec(typed) ?? [];
  if (amount) return new Date(now.getTime() - Number(amount) * (unit === "w" ? 7 : 1) * 86_400_000);
  const date = new Date(/^\d{4}-\d\d-\d\d(T|$)/.test(typed) ? typed : Number.NaN);
  if (!Number.isNaN(date.getTime()) && (typed.includes("T") || date.toISOString().startsWith(typed))) return date;
  throw new Problem(`"${typed}" is no date.`, "Give --since a day such as 2026-03-01, or a span such as 14d or 2w.");
}

function entryOf(desk: Desk, saved: Saved): Entry {
  const pullRequest = humanPart(desk, saved);
  const { number, title, url, author, threads } = pullRequest;
  const reported = readReport(desk, number)?.digest;
  const status =
    reported === digestOf(pullRequest) ? "reported" : reported ? "changed" : hasReview(pullRequest) ? "new" : "skipped";
  return {
    number,
    title,
    url,
    author,
    status,
    threads: threads.length,
    sorted: threads.every((thread) => sortingOf(desk, saved, thread)),
  };
}

async function* notBy(author: string | null, list: AsyncIterable<Listed>): AsyncGenerator<Listed> {
  for await (const listed of list) if (listed.authorId !== author) yield listed;
}

async function search(
  context: Context,
  desk: Desk,
  host: Host,
  args: ListArgs,
  since: Date | null,
): ReturnType<typeof choose<Entry | Failure | null>> {
  const lateAt = context.now().getTime() + budgetMs;
  const me = args.any ? null : await host.me();
  return choose<Entry | Failure | null>(notBy(me, host.list({ reviewer: me, since })), {
    wanted: args.count ?? (since ? Number.POSITIVE_INFINITY : args.any ? 10 : 5),
    most: mostLookedAt,
    isLate: () => context.now().getTime() > lateAt,
    counts: (found) => found !== null && !(args.any && "status" in found && found.status === "skipped"),
    async look(listed) {
      context.progress(`Fetching pull request ${listed.number}`);
      try {
        const saved = await obtain(context, desk, host, listed, args);
        const { authorId, reviewerIds } = saved.pullRequest;
        return me === null || (authorId !== me && reviewerIds.includes(me)) ? entryOf(desk, saved) : null;
      } catch (error) {
        return { number: listed.number, problem: asProblem(error) };
      }
    },
  });
}

export async function run(args: ListArgs, context: Context): Promise<Listing> {
  const since = sinceOf(args.since, context.now());
  if (args.count !== undefined && (!Number.isInteger(args.count) || args.count > mostLookedAt))
    throw new Problem(`--count ${args.count} is not possible.`, `Give a whole number up to ${mostLookedAt}.`);
  const desk = await openDesk(context, args.url);
  const host = await connect(context, desk);
  const { number } = desk;
  const { found, stopped } =
    number === null
      ? await search(context, desk, host, args, since)
      : {
          found: [
            entryOf(desk, await obtain(context, desk, host, { number, revision: null }, { ...args, fresh: true })),
          ],
          stopped: null,
        };
  const entries = found.flatMap((each) => (each && "status" in each ? each : []));
  const failures = found.flatMap((each) => (each && "problem" in each ? each : []));
  if (failures[0] && entries.length === 0) throw failures[0].problem;
  return {
    repository: desk.name,
    complete: stopped !== "time",
    pullRequests: entries.map((entry) => ({ ...entry, threadsFile: threadsPath(desk, entry.number) })),
    failed: failures.map((each) => ({
      number: each.number,
      problem: `${each.problem.message} ${each.problem.remedy}`,
    })),
    warnings:
      stopped === "limit" ? [`Only the ${mostLookedAt} most recently active pull requests were looked at.`] : [],
  };
}

const marks = {
  new: "new",
  reported: "already reported",
  changed: "changed since its report",
  skipped: "skipped: no real comments",
};

export function render(
  { repository, complete, pullRequests, failed, warnings }: Listing,
  { any, since }: ListArgs,
): string {
  const [first] = pullRequests;
  const isDue = ({ status }: Entry): boolean => status === "new" || status === "changed";
  const lines = [...pullRequests.filter(isDue), ...pullRequests.filter((entry) => !isDue(entry))].map((entry) => {
    const work = isDue(entry) ? `, ${count(entry.threads, "thread")}${entry.sorted ? ", sorted" : ""}` : "";
    return `${entry.number} (${marks[entry.status]}${work}) ${JSON.stringify(clip(printable(entry.title), 70))} ${printable(entry.url)}`;
  });
  return [
    first
      ? `${count(pullRequests.length, "pull request")} of ${repository}. Each one's threads are in ${first.threadsFile.replace(/\d+\.txt$/, "NUMBER.txt")}`
      : `Found no pull request of ${repository}${since ? `, within --since ${printable(since)},` : ""} ${any ? "with review threads" : "that you reviewed. --any takes anyone's"}.`,
    ...(complete ? [] : ["Time ran out, and what was fetched is saved. Run the same command again to go on."]),
    ...firstOf(
      failed.map(({ number, problem }) => `${number} failed: ${clip(problem, 300)}`),
      5,
    ),
    ...(failed.length > 0 ? ["The same command fetches only what is missing."] : []),
    ...warnings,
    ...firstOf(lines, 40),
  ].join("\n");
}
