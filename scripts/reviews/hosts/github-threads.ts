import { z } from "zod";
import { type Client, unexpected } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import { account, bodyOf, time } from "./github-rest.ts";
import { noRepository } from "./github-search.ts";

const text = z.string();

const connection = <Shape extends z.ZodType>(node: Shape) =>
  z.object({
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: text.nullish() }).nullish(),
    nodes: z.array(node.nullable()).transform((nodes) => nodes.filter((each) => each !== null)),
  });

const comments = connection(
  z.object({ id: text.nullish(), author: account, body: text, createdAt: time, url: text, state: text.nullish() }),
);

const thread = z.object({
  id: text,
  isResolved: z.boolean(),
  isOutdated: z.boolean().nullish(),
  resolutionReason: text.nullish(),
  subjectType: text.nullish(),
  path: text.nullish(),
  line: z.int().nullish(),
  originalLine: z.int().nullish(),
  comments,
});

const issue = z.object({ number: z.int(), title: text.nullish(), url: text.nullish() });

const pullRequest = z.object({
  title: text,
  url: text,
  state: text,
  createdAt: time,
  author: account,
  closingIssuesReferences: connection(issue).nullish(),
  reviewThreads: connection(thread),
});

const failures = z.object({
  errors: z.array(z.object({ type: text.nullish(), message: text.catch(""), path: z.array(z.unknown()).catch([]) })),
});

export type Overview = z.output<typeof pullRequest>;
export type ReviewThread = z.output<typeof thread>;

const tickets = "closingIssuesReferences";
/** Older Enterprise Servers lack some of these, and refuse a whole query that names one. */
const newerFields = ["isOutdated", "resolutionReason", "subjectType", "path", "line", "originalLine"];
const pageInfo = "pageInfo { hasNextPage endCursor }";
const author = "author { __typename login }";
const commentPage = `${pageInfo} nodes { id ${author} body createdAt url state }`;
const mostTries = 3;

const threadsQuery = (lacking: Set<string>): string => `
query($owner: String!, $name: String!, $number: Int!, $after: String) {
  repository(owner: $owner, name: $name) {
    pullRequest(number: $number) {
      title url state createdAt ${author}
      ${lacking.has(tickets) ? "" : `${tickets}(first: 100) { nodes { number title url } }`}
      reviewThreads(first: 100, after: $after) {
        ${pageInfo}
        nodes {
          id isResolved ${newerFields.filter((field) => !lacking.has(field)).join(" ")}
          comments(first: 100) { ${commentPage} }
        }
      }
    }
  }
}`;

const repliesQuery = (): string => `
query($id: ID!, $after: String) {
  node(id: $id) { ... on PullRequestReviewThread { comments(first: 100, after: $after) { ${commentPage} } } }
}`;

interface Page<Node> {
  pageInfo?: { hasNextPage: boolean; endCursor?: string | null } | null;
  nodes: Node[];
}

async function addLaterPages<Node>(first: Page<Node>, next: (after: string) => Promise<Page<Node>>): Promise<void> {
  const cursors = new Set<string>();
  for (let page = first; page.pageInfo?.hasNextPage; ) {
    const after = page.pageInfo.endCursor;
    if (!after || cursors.has(after)) throw new Problem("GitHub's pages of comments do not end.", "Try again later.");
    cursors.add(after);
    page = await next(after);
    first.nodes.push(...page.nodes);
  }
}

/** Reads a pull request with all its threads on the code. Only GraphQL tells whether they are resolved. */
export function threadReader(client: Client, project: string[]): (number: number) => Promise<Overview> {
  const endpoint = `${client.service.api.replace(/\/v3$/, "")}/graphql`;
  const [owner, name] = project;
  const lacking = new Set<string>();

  async function ask<Data>(
    write: typeof threadsQuery,
    variables: object,
    data: z.ZodType<Data>,
  ): Promise<{ data: Data }> {
    for (let tries = 1; ; ) {
      const query = write(lacking);
      const reply = await client.query(endpoint, { query, variables });
      const all = failures.safeParse(reply.body).data?.errors ?? [];
      for (const { message } of all) {
        const [, field = ""] = /\bfield ['"](\w+)['"] (?:doesn't exist )?on type/i.exec(message) ?? [];
        if ([...newerFields, tickets].includes(field)) lacking.add(field);
      }
      if (all.length > 0 && write(lacking) !== query) continue;
      // A token may read pull requests and not issues. Any other error means that comments could be missing.
      const errors = all.filter(
        ({ path, type }) => !path.includes(tickets) && !(type === "NOT_FOUND" && path.length < 3),
      );
      if (errors.length === 0) return bodyOf(client, reply, z.object({ data }));
      const isPassing = errors.some(({ message }) => /something went wrong|time(d )?out/i.test(message));
      if (isPassing && tries++ < mostTries) continue;
      const isForbidden = errors.some(({ type }) => type === "FORBIDDEN" || type === "INSUFFICIENT_SCOPES");
      const { message, remedy } = unexpected(client.service, {
        ...reply,
        body: { errors },
        status: isForbidden ? 403 : reply.status,
      });
      throw new Problem(message, isPassing ? "Try again later." : remedy);
    }
  }

  async function threadPage(number: number, after: string | null): Promise<Overview> {
    const shape = z.object({ repository: z.object({ pullRequest: pullRequest.nullable() }).nullable() });
    const { repository } = (await ask(threadsQuery, { owner, name, number, after }, shape)).data;
    if (!repository) throw noRepository(client, project);
    if (repository.pullRequest) return repository.pullRequest;
    throw new Problem(`${project.join("/")} has no pull request ${number}.`, "Check the number.");
  }

  async function replyPage(id: string, after: string): Promise<ReviewThread["comments"]> {
    const { node } = (await ask(repliesQuery, { id, after }, z.object({ node: z.object({ comments }).nullable() })))
      .data;
    if (!node) throw new Problem("A thread was deleted while it was being read.", "Run the command again.");
    return node.comments;
  }

  return async (number) => {
    const overview = await threadPage(number, null);
    await addLaterPages(overview.reviewThreads, async (after) => (await threadPage(number, after)).reviewThreads);
    for (const { id, comments } of overview.reviewThreads.nodes) {
      await addLaterPages(comments, (after) => replyPage(id, after));
    }
    return overview;
  };
}
