import { z } from "zod";
import { Problem } from "../../core/problem.ts";
import { spellPath } from "../../core/services/address.ts";
import type { Comment, PullRequest, Thread } from "../model.ts";
import { account, bodyOf, readAll, time } from "./github-rest.ts";
import { searchPullRequests } from "./github-search.ts";
import { markTaken } from "./github-taken.ts";
import { type Overview, type ReviewThread, threadReader } from "./github-threads.ts";
import type { OpenHost } from "./host.ts";
import { patchesIn } from "./suggestions.ts";

/** A review, or a comment in the conversation. */
const remark = z.object({
  id: z.union([z.number(), z.string()]).transform(String),
  user: account,
  body: z.string().nullish(),
  html_url: z.string().nullish(),
  state: z.string().nullish(),
  created_at: time.nullish(),
  submitted_at: time.nullish(),
});

const isSent = ({ state }: { state?: string | null }): boolean => state !== "PENDING";

/** The ids of older servers are base64. */
const plainId = (id: string): string =>
  id
    .replaceAll("=", "")
    .replaceAll("+", "-")
    .replace(/[^\w-]/g, "_");

function resolutionOf({ isResolved, resolutionReason }: ReviewThread): Thread["resolution"] {
  if (!isResolved) return "open";
  return resolutionReason === "WONT_FIX" || resolutionReason === "INVALID" ? "declined" : "resolved";
}

function inlineThread(thread: ReviewThread): Thread {
  const comments = thread.comments.nodes.filter(isSent).map(
    ({ id, author, body, createdAt, url }): Comment => ({
      id: id ?? url,
      ...author,
      body,
      createdAt,
      url,
      suggestions: patchesIn(body).map((patch) => ({ patch, taken: null })),
    }),
  );
  // An outdated thread has only the line that it was written on.
  const line = thread.subjectType === "FILE" ? null : (thread.line ?? thread.originalLine ?? null);
  const file = thread.path ?? null;
  return { id: plainId(thread.id), kind: "inline", file, line, resolution: resolutionOf(thread), comments };
}

/** Away from the code a `suggestion` fence has no lines to replace, so it is no patch. */
function remarkThread(kind: "review" | "general", said: z.output<typeof remark>, overview: Overview): Thread {
  const { id, user, body } = said;
  const createdAt = said.submitted_at ?? said.created_at ?? overview.createdAt;
  const url = said.html_url ?? overview.url;
  const comments = body?.trim() ? [{ id, ...user, body, createdAt, url, suggestions: [] }] : [];
  return { id: plainId(`${kind}-${id}`), kind, file: null, line: null, resolution: null, comments };
}

/** An issue may lie in another repository, which only its address tells. */
function ticketsOf({ closingIssuesReferences }: Overview, project: string[]): PullRequest["tickets"] {
  return (closingIssuesReferences?.nodes ?? []).map(({ number, title = null, url = null }) => {
    const repository = /([^/]+\/[^/]+)\/issues\/\d+$/.exec(url ?? "")?.[1] ?? project.join("/");
    return { key: `${repository}#${number}`, title, url };
  });
}

const startOf = ({ comments }: Thread): string => comments[0]?.createdAt ?? "";

export const openGitHub: OpenHost = (_context, { project }, client) => {
  const repository = `/repos${spellPath(project)}`;
  const readThreads = threadReader(client, project);
  return {
    async me() {
      const reply = await client.get("/user");
      if (reply.status === 403 && /integration/.test(JSON.stringify(reply.body ?? ""))) {
        throw new Problem(
          `The token from ${client.service.tokenFrom} belongs to an app or a workflow, so it has no reviews of its own.`,
          "Use a personal token, or pass --any.",
        );
      }
      return bodyOf(client, reply, z.object({ login: z.string() })).login;
    },
    list: (filter) => searchPullRequests(client, project, filter),
    async fetch(number) {
      const overview = await readThreads(number);
      const reviews = (await readAll(client, `${repository}/pulls/${number}/reviews`, remark)).filter(isSent);
      const conversation = await readAll(client, `${repository}/issues/${number}/comments`, remark);
      const { nodes } = overview.reviewThreads;
      const inline = nodes.map(inlineThread);
      const settled = inline.filter((_, at) => nodes[at]?.isOutdated || nodes[at]?.isResolved);
      await markTaken(client, repository, number, settled);
      const threads = [
        ...reviews.map((each) => remarkThread("review", each, overview)),
        ...inline,
        ...conversation.map((each) => remarkThread("general", each, overview)),
      ].filter(({ comments }) => comments.length > 0);
      // As in GitHub's own search, a word in the conversation is no review.
      const reviewers = [...reviews.map(({ user }) => user), ...inline.flatMap(({ comments }) => comments)];
      const { title, url, createdAt, state } = overview;
      const { author } = overview.author;
      return {
        number,
        title,
        url,
        author,
        state: state === "MERGED" ? "merged" : state === "CLOSED" ? "closed" : "open",
        createdAt,
        authorId: author,
        reviewerIds: [...new Set(reviewers.map((each) => each.author))].filter((id) => id !== author),
        tickets: ticketsOf(overview, project),
        // A list that changes between two pages can give an entry twice.
        threads: [...new Map(threads.map((thread) => [thread.id, thread])).values()].sort((one, other) =>
          startOf(one).localeCompare(startOf(other)),
        ),
      };
    },
  };
};
