import { z } from "zod";
import type { Client, Reply } from "../../core/http.ts";
import { spellPath } from "../../core/services/address.ts";
import type { Comment, PullRequest, Thread } from "../model.ts";
import type { OpenHost } from "./host.ts";
import { bodyOf, getIfAllowed, maybe, notFound, oldestFirst, time, webUrl } from "./rest.ts";
import { patchesIn } from "./suggestions.ts";

const text = maybe(z.string());
const flag = maybe(z.boolean());
const line = maybe(z.int());
const id = z.union([z.string(), z.number()]).transform(String);
const user = z.object({ username: z.string(), name: text, bot: flag });

const listed = z.object({
  iid: z.int(),
  author: maybe(user),
  updated_at: maybe(time),
  user_notes_count: maybe(z.int()),
  blocking_discussions_resolved: flag,
});
const mergeRequest = z.object({
  title: z.string(),
  author: maybe(user),
  state: text,
  web_url: maybe(webUrl),
  created_at: time,
});
const note = z.object({
  id,
  body: text,
  author: maybe(user),
  created_at: maybe(time),
  system: flag,
  resolvable: flag,
  resolved: flag,
  position: maybe(z.object({ new_path: text, old_path: text, new_line: line, old_line: line })),
  suggestions: maybe(z.array(z.object({ to_content: z.string(), applied: flag }))),
});
const discussion = z.object({ id, notes: z.array(note) });
/** One in an outside tracker has no `iid`, and its key as its `id`. */
const issue = z.object({ id: maybe(id), iid: maybe(id), title: text, web_url: maybe(webUrl) });

type User = z.infer<typeof user> | null | undefined;
type Note = z.infer<typeof note>;

/** Access tokens, service accounts, and GitLab's own accounts. */
const botNames = [
  /^(project|group|gitlab_security_policy_project)_\d+_bot(\d*|_\w+)$/,
  /^service_account_(\w+_)?[\da-f]{16,}$/,
  /^(alert-bot|support-bot|automation-bot|GitLab-(Security|Admin)-Bot|GitLabDuo)$/,
];
const verdict = /^(approved this merge request|requested changes)/;

/** The ghost's login has a number where someone had taken `ghost` before it. */
const loginOf = (who: User): string =>
  !who || (who.name === "Ghost User" && /^ghost\d*$/.test(who.username)) ? "ghost" : who.username;

/** Only a link's query is taken: behind a proxy, GitLab often names itself by another address. */
function nextQuery({ headers }: Reply, query: string): string | undefined {
  const page = headers["x-next-page"]?.trim();
  if (!page) return /<[^>?]*\?([^>]*)>\s*;\s*rel="?next\b/.exec(headers.link ?? "")?.[1];
  const next = new URLSearchParams(query);
  next.set("page", page);
  return next.toString();
}

/** The replies for each page of a list. A `get` that gives null ends it. */
async function* pages(get: (path: string) => Promise<Reply | null>, path: string, filter: Record<string, string> = {}) {
  const asked = new Set<string>();
  let query: string | undefined = new URLSearchParams({ ...filter, per_page: "100" }).toString();
  while (query && !asked.has(query)) {
    asked.add(query);
    const reply = await get(`${path}?${query}`);
    if (!reply) return;
    yield reply;
    query = nextQuery(reply, query);
  }
}

function commentOf(from: Note, { url, createdAt }: Pick<PullRequest, "url" | "createdAt">): Comment {
  const author = loginOf(from.author);
  const body = from.body ?? "";
  return {
    id: from.id,
    author,
    isBot: author !== "ghost" && (from.author?.bot === true || botNames.some((name) => name.test(author))),
    body,
    createdAt: from.created_at ?? createdAt,
    url: `${url}#note_${encodeURIComponent(from.id)}`,
    suggestions: from.suggestions?.length
      ? from.suggestions.map((each) => ({ patch: each.to_content.replace(/\r?\n$/, ""), taken: each.applied ?? null }))
      : patchesIn(body).map((patch) => ({ patch, taken: null })),
  };
}

function threadOf(id: string, all: Note[], request: Pick<PullRequest, "url" | "createdAt">): Thread {
  const notes = all.filter(({ system, body }) => !system && body?.trim());
  const position = notes.find((each) => each.position)?.position;
  // A removed line has a number only in the file as it was.
  const isRemoved = !position?.new_line && position?.old_line;
  const file = (isRemoved && position.old_path) || position?.new_path || position?.old_path || null;
  const resolvable = notes.filter((each) => each.resolvable);
  const resolution = resolvable.every((each) => each.resolved) ? "resolved" : "open";
  return {
    id: id.replace(/[^\w-]/g, "_"),
    kind: file ? "inline" : "general",
    file,
    line: position?.new_line ?? position?.old_line ?? null,
    resolution: resolvable.length > 0 ? resolution : null,
    comments: notes.map((each) => commentOf(each, request)).sort(oldestFirst),
  };
}

async function readTickets(client: Client, path: string, projectPath: string): Promise<PullRequest["tickets"]> {
  const tickets: PullRequest["tickets"] = [];
  for await (const reply of pages((page) => getIfAllowed(client, page), `${path}/closes_issues`)) {
    for (const { id, iid, title, web_url } of z.array(issue).catch([]).parse(reply.body)) {
      // The issue may be another project's, which only its address tells.
      const site = client.service.api.replace(/^\w+:\/\/[^/]+|\/api\/v4$/g, "");
      const home = /^\w+:\/\/[^/]+(\/.+?)(?:\/-)?\/(?:issues|work_items)\/\d+$/.exec(web_url ?? "")?.[1];
      const project = home?.slice(home.startsWith(`${site}/`) ? site.length + 1 : 1) ?? projectPath;
      const key = iid ? `${project.toLowerCase() === projectPath.toLowerCase() ? "" : project}#${iid}` : id;
      if (key) tickets.push({ key, title: title ?? null, url: web_url ?? null });
    }
  }
  return tickets;
}

export const openGitLab: OpenHost = (_context, { project }, client) => {
  const projectPath = project.join("/");
  const requests = `/projects/${encodeURIComponent(projectPath)}/merge_requests`;
  return {
    me: async () => bodyOf(client, await client.get("/user"), user).username,

    // `reviewer_username` means "was assigned", and would lose those where the user only commented.
    async *list({ since }) {
      const filter = { scope: "all", state: "all", order_by: "updated_at", sort: "desc" };
      const window = since && { updated_after: since.toISOString() };
      // An update between two requests pushes the last of one page on to the next.
      const seen = new Set<number>();
      for await (const reply of pages(client.get, requests, { ...filter, ...window })) {
        if (reply.status === 404) throw notFound(client, `project ${projectPath}`);
        for (const each of bodyOf(client, reply, z.array(listed))) {
          if (seen.has(each.iid)) continue;
          seen.add(each.iid);
          // Not every note or resolution moves the time of update.
          const signs = [each.updated_at, each.user_notes_count, each.blocking_discussions_resolved];
          const revision = each.updated_at ? signs.join(" ").trim() : null;
          yield { number: each.iid, revision, authorId: loginOf(each.author) };
        }
      }
    },

    async fetch(number) {
      const path = `${requests}/${number}`;
      const reply = await client.get(path);
      if (reply.status === 404) throw notFound(client, `merge request ${number} in ${projectPath}`);
      const { title, state, web_url, created_at: createdAt, ...found } = bodyOf(client, reply, mergeRequest);
      const url =
        web_url ?? `${client.service.api.replace(/\/api\/v4$/, "")}${spellPath(project)}/-/merge_requests/${number}`;
      const discussions = new Map<string, Note[]>();
      for await (const page of pages(client.get, `${path}/discussions`)) {
        for (const { id, notes } of bodyOf(client, page, z.array(discussion))) discussions.set(id, notes);
      }
      const author = loginOf(found.author);
      // An approval's note stays when a push takes the approval away.
      const reviews = [...discussions.values()]
        .flat()
        .filter(({ system, body }) => !system || verdict.test(body ?? ""));
      return {
        number,
        title,
        url,
        author,
        state: state === "merged" || state === "closed" ? state : "open",
        createdAt,
        authorId: author,
        reviewerIds: [...new Set(reviews.map((each) => loginOf(each.author)))].filter((each) => each !== author),
        tickets: await readTickets(client, path, projectPath),
        threads: [...discussions]
          .map(([id, notes]) => threadOf(id, notes, { url, createdAt }))
          .filter(({ comments }) => comments.length > 0)
          .sort((one, other) => oldestFirst(one.comments[0], other.comments[0])),
      };
    },
  };
};
