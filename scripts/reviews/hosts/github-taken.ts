import { z } from "zod";
import type { Client } from "../../core/http.ts";
import type { Thread } from "../model.ts";
import { readAll } from "./github-rest.ts";

const text = z.string().catch("");
const mostDiffs = 20;

const commitShape = z.object({
  sha: z.string(),
  commit: z.object({ message: text, committer: z.object({ date: text }).catch({ date: "" }) }),
});
const diffShape = z.object({ files: z.array(z.object({ filename: text, patch: text })) });

/** GitHub proposes one of these subjects. One that was reworded still has the web's address for its co-author. */
const appliesSuggestion = (message: string, file: string | null): boolean =>
  /\bsuggestions?\b|^co-authored-by:.*@users\.noreply\./im.test(message) || message.startsWith(`Update ${file}`);

/** Whether a diff leaves just these lines: it adds one of them at least, and none right before or after them. */
function writes(diff: string, patch: string): boolean {
  const wanted = patch.split("\n");
  const lines = diff.split(/\r?\n/).filter((line) => !/^[-\\]/.test(line));
  const isAdded = (at: number): boolean => lines[at]?.startsWith("+") ?? false;
  return lines.some(
    (_, start) =>
      wanted.every((line, at) => lines[start + at]?.slice(1) === line) &&
      wanted.some((line, at) => line.trim() && isAdded(start + at)) &&
      !isAdded(start - 1) &&
      !isAdded(start + wanted.length),
  );
}

/**
 * GitHub does not say whether a suggestion was taken. This marks those that a later commit of applied suggestions
 * wrote into their file. The others stay unknown, since they may have been typed in, or the commit squashed.
 */
export async function markTaken(client: Client, repository: string, number: number, threads: Thread[]): Promise<void> {
  const offers = threads.flatMap(({ file, comments }) =>
    comments.flatMap(({ createdAt, suggestions }) =>
      suggestions.map((suggestion) => ({ file, createdAt, suggestion })),
    ),
  );
  if (offers.length === 0) return;
  let diffs = 0;
  for (const { sha, commit } of await readAll(
    client,
    `${repository}/pulls/${number}/commits`,
    commitShape,
    [403, 404],
  )) {
    const candidates = offers.filter(
      ({ file, createdAt, suggestion }) =>
        !suggestion.taken &&
        Date.parse(commit.committer.date) >= Date.parse(createdAt) &&
        appliesSuggestion(commit.message, file),
    );
    if (candidates.length === 0) continue;
    if (++diffs > mostDiffs) return;
    // A token that may not read the code gets no files.
    const reply = await client.get(`${repository}/commits/${encodeURIComponent(sha)}`);
    const files = diffShape.safeParse(reply.body).data?.files ?? [];
    for (const { file, suggestion } of candidates) {
      if (files.some(({ filename, patch }) => filename === file && writes(patch, suggestion.patch))) {
        suggestion.taken = true;
      }
    }
  }
}
