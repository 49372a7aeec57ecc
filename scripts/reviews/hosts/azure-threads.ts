import { z } from "zod";
import type { Comment, PullRequest, Thread } from "../model.ts";
import { maybe, oldestFirst, time } from "./rest.ts";
import { patchesIn } from "./suggestions.ts";

const text = maybe(z.string());
const flag = maybe(z.boolean());
const place = maybe(z.object({ line: z.int() }));

/** One of these words, in lower case. The SDK spells each as its place in the list. */
export const wordOf = (...words: string[]) =>
  maybe(z.union([z.string().toLowerCase(), z.int().transform((at) => words[at])]));

export const identity = z.object({
  id: maybe(z.string().toLowerCase()),
  displayName: text,
  uniqueName: text,
  descriptor: text,
  isContainer: flag,
  isDeletedInOrigin: flag,
  inactive: flag,
});

const comment = z.object({
  id: z.int(),
  author: maybe(identity),
  content: text,
  publishedDate: maybe(time),
  commentType: wordOf("unknown", "text", "codechange", "system"),
  isDeleted: flag,
});

export const azureThread = z.object({
  id: z.int(),
  status: wordOf("unknown", "active", "fixed", "wontfix", "closed", "bydesign", "pending"),
  publishedDate: maybe(time),
  lastUpdatedDate: maybe(time),
  isDeleted: flag,
  comments: z.array(comment).nullish(),
  threadContext: maybe(z.object({ filePath: text, rightFileStart: place, leftFileStart: place })),
  properties: maybe(z.record(z.string(), maybe(z.object({ $value: z.coerce.string() })))),
  identities: maybe(z.record(z.string(), identity)),
});

type Identity = z.infer<typeof identity> | null | undefined;
type AzureThread = z.infer<typeof azureThread>;

const resolutions = new Map<unknown, Thread["resolution"]>([
  ["active", "open"],
  ["pending", "open"],
  ["fixed", "resolved"],
  ["closed", "resolved"],
  ["wontfix", "declined"],
  ["bydesign", "declined"],
]);

/** The name comes first, since a login here is an e-mail address, which a published report should not spread. */
export const nameOf = (who: Identity): string =>
  (!who?.isDeletedInOrigin && !who?.inactive && (who?.displayName || who?.uniqueName)) || "ghost";

/** No flag marks a bot. These are build services, service principals and the service's own accounts. */
const isBot = (who: Identity): boolean =>
  who?.isContainer === true ||
  /^(svc|aadsp|s2s)\./.test(who?.descriptor ?? "") ||
  /^Build\\/.test(who?.uniqueName ?? "") ||
  /\bBuild Service( \(.+\))?$|^Microsoft\.VisualStudio\.Services\.|\[bot\]$/.test(who?.displayName ?? "");

/** The service opens a system thread, but a person may answer in it. */
function written({ isDeleted, comments, properties }: AzureThread): z.infer<typeof comment>[] {
  const isSystem = Boolean(properties?.CodeReviewThreadType);
  return (isDeleted ? [] : (comments ?? []))
    .filter(({ commentType }, at) => (isSystem ? at > 0 && commentType === "text" : commentType !== "system"))
    .filter((each) => !each.isDeleted && each.content?.trim());
}

/** Who voted or wrote in a thread. A vote's thread stays when a push resets the vote. */
export function reviewersIn(thread: AzureThread): (string | null | undefined)[] {
  const property = (name: string): string | undefined => thread.properties?.[`CodeReview${name}`]?.$value;
  const isVote = property("ThreadType") === "VoteUpdate" && Number(property("VoteResult") ?? 0) !== 0;
  const voter = thread.identities?.[property("VotedByIdentity") ?? ""]?.id ?? property("VotedByTfId")?.toLowerCase();
  return [isVote ? voter : null, ...written(thread).map(({ author }) => author?.id)];
}

export function threadOf(thread: AzureThread, request: Pick<PullRequest, "url" | "createdAt">): Thread {
  const { filePath, rightFileStart, leftFileStart } = thread.threadContext ?? {};
  const file = filePath?.replace(/^\/+/, "") || null;
  const comments = written(thread).map(({ id, author, content, publishedDate }): Comment => {
    const createdAt = publishedDate ?? thread.publishedDate ?? request.createdAt;
    const body = content ?? "";
    return {
      // Comment ids start again in each thread.
      id: `${thread.id}-${id}`,
      author: nameOf(author),
      isBot: isBot(author),
      body,
      createdAt,
      // The page knows a comment by the second in which it was published.
      url: `${request.url}?discussionId=${thread.id}#${Math.floor(Date.parse(createdAt) / 1000)}`,
      suggestions: patchesIn(body).map((patch) => ({ patch, taken: null })),
    };
  });
  return {
    id: String(thread.id),
    kind: file ? "inline" : "general",
    file,
    line: (rightFileStart ?? leftFileStart)?.line ?? null,
    resolution: resolutions.get(thread.status) ?? null,
    comments: comments.sort(oldestFirst),
  };
}
