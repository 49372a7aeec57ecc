import { text } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { withServer } from "../../support/server.ts";
import { answerQuery } from "./github-graphql.ts";

export const token = "made-up-github-token-0123456789";

/** The author is "reviewer", who owns the token, unless given. Null is a deleted account, and `name[bot]` a bot. */
export const comment = (body: string, more = {}) => ({
  body,
  author: "reviewer" as string | null,
  createdAt: "2026-01-02T10:00:00Z",
  ...more,
});

export const review = (body: string, more = {}) => comment(body, { state: "COMMENTED", ...more });

/** A thread on the code, of one text or of several comments. `more` takes GraphQL's fields. */
export const thread = (comments: string | ReturnType<typeof comment>[], more = {}) => ({
  path: "src/cart.ts",
  line: 12,
  isResolved: false,
  isOutdated: false,
  subjectType: "LINE",
  comments: typeof comments === "string" ? [comment(comments)] : comments,
  ...more,
});

/** A higher number was active later. `comments` is the conversation. The server sees changes made to it later. */
export const pullRequest = (number: number, more = {}) => ({
  number,
  title: `Change ${number}`,
  author: "author",
  state: "MERGED",
  createdAt: "2026-01-01T10:00:00Z",
  updatedAt: new Date(Date.UTC(2026, 1, 1, number)).toISOString().replace(".000", ""),
  threads: [thread("This total ignores the discount.")],
  reviews: [],
  comments: [],
  issues: [],
  commits: [],
  ...more,
});

export interface Request {
  method: string;
  url: string;
  body: string;
}

interface Answer {
  status?: number;
  headers?: Record<string, string>;
  body?: unknown;
}

interface Options {
  delayMs?: number;
  /** The path that the site is served under. */
  prefix?: string;
  /** Fields that this server's schema does not have yet. */
  lacks?: string[];
  /** Answers in the server's place, where it returns something. */
  intercept?(request: Request): Answer | undefined;
}

const notFound = { status: 404, body: { message: "Not Found" } };
const userOf = (login) => login && { login, type: login.endsWith("[bot]") ? "Bot" : "User" };

function pageOf(url: URL, items: unknown[]) {
  const size = Math.min(100, Number(url.searchParams.get("per_page") ?? 30));
  const page = Number(url.searchParams.get("page") ?? 1);
  const next = new URL(url);
  next.searchParams.set("page", `${page + 1}`);
  const headers = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { headers, body: items.slice((page - 1) * size, page * size) };
}

function search(url: URL, pullRequests): Answer {
  const terms = Object.fromEntries((url.searchParams.get("q") ?? "").split(" ").map((term) => term.split(/:(.*)/)));
  if (terms.repo !== "acme/shop" || terms.type !== "pr") return { status: 422, body: { message: "Validation Failed" } };
  const reviewer = terms["reviewed-by"];
  const isReviewed = ({ reviews, threads }) =>
    [...reviews, ...threads.flatMap(({ comments }) => comments)].some(
      ({ author, state }) => author === reviewer && state !== "PENDING",
    );
  const found = pullRequests
    .filter((each) => !reviewer || isReviewed(each))
    .filter(({ updatedAt }) => !terms.updated || updatedAt <= terms.updated.replace("<=", ""))
    .map(({ number, updatedAt, author }) => ({ number, updated_at: updatedAt, user: userOf(author) }));
  if (url.searchParams.get("sort") === "updated") found.sort((a, b) => b.updated_at.localeCompare(a.updated_at));
  const { headers, body: items } = pageOf(url, found.slice(0, 1000));
  if (found.length > 1000 && items.length === 0) return { status: 422, body: { message: "Only 1000 results" } };
  return { headers, body: { total_count: found.length, incomplete_results: false, items } };
}

function answerRest(url: URL, path: string, pullRequests, repositoryUrl: string): Answer {
  if (path === "/user") return { body: userOf("reviewer") };
  if (path === "/search/issues") return search(url, pullRequests);
  const [, kind, id, list] = /^\/repos\/acme\/shop\/(\w+)\/(\w+)(?:\/(\w+))?$/.exec(path) ?? [];
  if (kind === "commits") {
    const commit = pullRequests.flatMap(({ commits }) => commits).find(({ sha }) => sha === id);
    return commit ? { body: { files: commit.files } } : notFound;
  }
  const found = pullRequests.find(({ number }) => `${number}` === id);
  if (!found) return notFound;
  const remarks = (all, anchor: string, timeField: string) =>
    all.map(({ body, author, state, createdAt }, at) => ({
      id: at + 1,
      body,
      state,
      user: userOf(author),
      html_url: `${repositoryUrl}/pull/${id}#${anchor}-${at + 1}`,
      ...(state === "PENDING" ? {} : { [timeField]: createdAt }),
    }));
  const items = {
    "pulls/reviews": remarks(found.reviews, "pullrequestreview", "submitted_at"),
    "issues/comments": remarks(found.comments, "issuecomment", "created_at"),
    "pulls/commits": found.commits.map(({ sha, message, date }) => ({ sha, commit: { message, committer: { date } } })),
  }[`${kind}/${list}`];
  return items ? pageOf(url, items) : notFound;
}

/** A GitHub Enterprise Server on loopback that holds acme/shop. `env` has its address and its token. */
export function withGitHub<Result>(
  pullRequests: ReturnType<typeof pullRequest>[],
  work: (site: { env: Record<string, string>; repositoryUrl: string; requests: Request[] }) => Promise<Result>,
  { delayMs = 0, prefix = "", lacks = [], intercept }: Options = {},
) {
  const requests: Request[] = [];
  let base = "";

  async function answer(request: Request, authorization?: string): Promise<Answer> {
    if (authorization !== `Bearer ${token}`) return { status: 401, body: { message: "Bad credentials" } };
    const url = new URL(request.url, base);
    const repositoryUrl = `${base}/acme/shop`;
    if (request.method === "POST" && url.pathname === `${prefix}/api/graphql`) {
      return { body: await answerQuery(JSON.parse(request.body), pullRequests, repositoryUrl, lacks) };
    }
    const api = `${prefix}/api/v3`;
    if (request.method !== "GET" || !url.pathname.startsWith(api)) return notFound;
    return answerRest(url, url.pathname.slice(api.length), pullRequests, repositoryUrl);
  }

  return withServer(
    async (incoming, response) => {
      const request = { method: incoming.method ?? "", url: incoming.url ?? "", body: await text(incoming) };
      requests.push(request);
      const delay = delayMs && sleep(delayMs);
      const given = intercept?.(request) ?? (await answer(request, incoming.headers.authorization));
      await delay;
      response.writeHead(given.status ?? 200, { "content-type": "application/json", ...given.headers });
      response.end(JSON.stringify(given.body ?? {}));
    },
    (url) => {
      base = url + prefix;
      return work({ env: { GH_HOST: base, GH_TOKEN: token }, repositoryUrl: `${base}/acme/shop`, requests });
    },
  );
}
