import { z } from "zod";

const text = z.string();

const commentSchema = z.object({
  id: text,
  /** A login, or else a name. A deleted account is "ghost". */
  author: text,
  isBot: z.boolean(),
  /** Markdown. */
  body: text,
  /** In ISO form, as every time here. */
  createdAt: text,
  url: text,
  /** The patches that it suggests. `taken` is null where the service does not tell. */
  suggestions: z.array(z.object({ patch: text, taken: z.boolean().nullable() })),
});

const threadSchema = z.object({
  /** Unique in its pull request, and the same at every fetch. Only letters, digits, `-` and `_`. */
  id: text,
  /** On the code, the body of a review, or in the conversation. */
  kind: z.enum(["inline", "review", "general"]),
  /** From the root, with no leading slash. */
  file: text.nullable(),
  line: z.int().nullable(),
  /** Null where it cannot be resolved. `declined` is "won't fix" and "by design". */
  resolution: z.enum(["open", "resolved", "declined"]).nullable(),
  /** Oldest first. No system note, draft or deleted comment is among them. */
  comments: z.array(commentSchema),
});

export const pullRequestSchema = z.object({
  number: z.int(),
  title: text,
  url: text,
  author: text,
  state: z.enum(["open", "merged", "closed"]),
  createdAt: text,
  /** What `Host.me` gives for its author, and for all who really reviewed it: voted, approved or commented. */
  authorId: text,
  reviewerIds: z.array(text),
  tickets: z.array(z.object({ key: text, title: text.nullable(), url: text.nullable() })),
  /** Oldest first. */
  threads: z.array(threadSchema),
});

export type Comment = z.infer<typeof commentSchema>;
export type Thread = z.infer<typeof threadSchema>;
export type PullRequest = z.infer<typeof pullRequestSchema>;
