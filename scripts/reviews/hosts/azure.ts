import { z } from "zod";
import { RefusedToken, type Reply } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import { spellPath } from "../../core/services/address.ts";
import { azureVersion } from "../../core/services/azure.ts";
import type { Hosted } from "../../core/services/remote.ts";
import type { PullRequest } from "../model.ts";
import { azureThread, identity, nameOf, reviewersIn, threadOf, wordOf } from "./azure-threads.ts";
import type { Listed, OpenHost } from "./host.ts";
import { bodyOf, getIfAllowed, maybe, notFound, oldestFirst, time } from "./rest.ts";

const listOf = <Shape extends z.ZodType>(shape: Shape) =>
  z.object({ value: z.array(shape) }).transform(({ value }) => value);

const listed = z.object({
  pullRequestId: z.int(),
  createdBy: maybe(identity),
  creationDate: time,
  closedDate: maybe(time),
  repository: maybe(z.object({ id: maybe(z.string()), name: maybe(z.string()) })),
});
const pullRequest = listed.extend({
  title: z.string(),
  status: wordOf("notset", "active", "abandoned", "completed"),
  reviewers: maybe(z.array(identity.extend({ vote: maybe(z.number()) }))),
});
const connection = z.object({ authenticatedUser: z.object({ id: z.string().toLowerCase() }) });
const references = listOf(z.object({ id: z.coerce.string().regex(/^\d+$/) })).catch([]);
/** One that the token may not read comes as null. */
const workItems = listOf(maybe(z.object({ id: z.coerce.string(), fields: z.object({ "System.Title": z.string() }) })));

type Found = z.infer<typeof listed>;

const anonymous = "aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa";
const mostWorkItems = 200;

/** A list tells no time of update. */
const lastKnown = ({ creationDate, closedDate }: Found): number =>
  Math.max(Date.parse(creationDate), Date.parse(closedDate ?? creationDate));
const latestFirst = (one: Found, other: Found): number => lastKnown(other) - lastKnown(one);

/** The whole path to the project. The site's base may hold any part of it. */
export function projectPathOf({ site, project, repository }: Hosted): string[] {
  const path = [...site.base.path, ...project];
  // An address may leave out a project that is named as its repository.
  if (path.length <= (path[0]?.toLowerCase() === "tfs" && site.base.hostname !== "dev.azure.com" ? 2 : 1))
    path.push(repository);
  return path;
}

/** The organisation's or collection's address and the project's. */
function addressesOf(hosted: Hosted, api: string): { collection: string; project: string } {
  const path = projectPathOf(hosted);
  const { origin } = new URL(api);
  return { collection: origin + spellPath(path.slice(0, -1)), project: origin + spellPath(path) };
}

export const openAzure: OpenHost = (context, hosted, client) => {
  const { collection, project } = addressesOf(hosted, client.service.api);
  const name = encodeURIComponent(hosted.repository);
  const repository = `${project}/_apis/git/repositories/${name}`;
  const version = `api-version=${azureVersion(context.env)}`;

  async function get(url: string): Promise<Reply> {
    const reply = await client.get(url);
    if (reply.status === 400 && /VssVersionOutOfRange/.test(JSON.stringify(reply.body ?? ""))) {
      throw new Problem("This Azure DevOps Server has an older API.", "Set AZURE_DEVOPS_API_VERSION, such as to 6.0.");
    }
    return reply;
  }

  const readThreads = async (number: number) =>
    bodyOf(client, await get(`${repository}/pullRequests/${number}/threads?${version}`), listOf(azureThread));

  /** The project's pull requests in any state, a page at a time, the newest first. */
  async function* pages(criteria: Record<string, string>): AsyncGenerator<Found[]> {
    const query = Object.entries({ status: "all", ...criteria })
      .map(([key, value]) => `searchCriteria.${key}=${encodeURIComponent(value)}`)
      .join("&");
    const seen = new Set<number>();
    for (let skip = 0; ; ) {
      const reply = await get(`${project}/_apis/git/pullrequests?${query}&$top=100&$skip=${skip}&${version}`);
      if (reply.status === 404) throw notFound(client, `project at ${project}`);
      const page = bodyOf(client, reply, listOf(listed));
      // One that is opened between two requests pushes the last of one page on to the next.
      const fresh = page.filter(({ pullRequestId }) => !seen.has(pullRequestId));
      if (fresh.length === 0) return;
      for (const { pullRequestId } of fresh) seen.add(pullRequestId);
      skip += page.length;
      yield fresh;
    }
  }

  const isHere = ({ repository: home }: Found): boolean =>
    !home?.name || [home.name, home.id].some((each) => each?.toLowerCase() === hosted.repository.toLowerCase());

  /** Those opened or closed since then, and after them the older open ones in which something happened. */
  async function* activeSince(since: Date, search: (criteria: Record<string, string>) => AsyncIterable<Found[]>) {
    const recent = new Map<number, Found>();
    for (const queryTimeRangeType of ["created", "closed"]) {
      for await (const page of search({ queryTimeRangeType, minTime: since.toISOString() })) {
        // A server before version 7.1 ignores the time.
        for (const each of page) if (lastKnown(each) >= since.getTime()) recent.set(each.pullRequestId, each);
      }
    }
    yield* [...recent.values()].sort(latestFirst);
    for await (const page of search({ status: "active" })) {
      for (const each of page.filter(({ pullRequestId }) => !recent.has(pullRequestId))) {
        // One that cannot be read stays in the list, so that it fails alone when it is fetched.
        const threads = await readThreads(each.pullRequestId).catch(() => null);
        const times = threads?.flatMap((thread) => [
          thread.lastUpdatedDate,
          ...(thread.comments ?? []).map(({ publishedDate }) => publishedDate),
        ]);
        if (!times || times.some((at) => at && at >= since.toISOString())) yield each;
      }
    }
  }

  async function readTickets(number: number): Promise<PullRequest["tickets"]> {
    const linked = await getIfAllowed(client, `${repository}/pullRequests/${number}/workitems?${version}`);
    const ids = references.parse(linked?.body).map(({ id }) => id);
    const titles = new Map<string, string>();
    for (let at = 0; at < ids.length; at += mostWorkItems) {
      const query = `ids=${ids.slice(at, at + mostWorkItems).join(",")}&fields=System.Title&errorPolicy=omit`;
      const reply = await getIfAllowed(client, `${project}/_apis/wit/workitems?${query}&${version}`);
      for (const item of workItems.catch([]).parse(reply?.body)) {
        if (item) titles.set(item.id, item.fields["System.Title"]);
      }
    }
    return ids.map((id) => ({
      key: `AB#${id}`,
      title: titles.get(id) ?? null,
      url: `${project}/_workitems/edit/${id}`,
    }));
  }

  return {
    async me() {
      // This resource exists only as a preview.
      const reply = await get(`${collection}/_apis/connectionData?${version.replace(/(-preview.*)?$/, "-preview")}`);
      const { id } = bodyOf(client, reply, connection).authenticatedUser;
      if (id !== anonymous) return id;
      throw new RefusedToken(
        `Azure DevOps refused the token from ${client.service.tokenFrom}.`,
        "It is wrong, expired or revoked: replace it.",
      );
    },

    // `reviewerId` means "is listed as a reviewer", and would lose those where the user only commented.
    async *list({ since }) {
      // The search takes a repository only by its id. Without one, the project's list is sifted by name.
      const reply = await get(`${repository}?${version}`);
      const repositoryId = z.object({ id: z.string() }).safeParse(reply.body).data?.id;
      let isKnown = repositoryId !== undefined;
      async function* search(criteria: Record<string, string>): AsyncGenerator<Found[]> {
        for await (const page of pages(repositoryId ? { ...criteria, repositoryId } : criteria)) {
          isKnown ||= page.some(isHere);
          yield repositoryId ? page : page.filter(isHere);
        }
      }
      const entryOf = ({ pullRequestId, createdBy }: Found): Listed => ({
        number: pullRequestId,
        revision: null,
        authorId: createdBy?.id ?? "ghost",
      });
      if (since) for await (const each of activeSince(since, search)) yield entryOf(each);
      else for await (const page of search({})) yield* page.sort(latestFirst).map(entryOf);
      if (!isKnown) throw notFound(client, `repository ${hosted.repository} at ${project}`);
    },

    async fetch(number) {
      const reply = await get(`${repository}/pullRequests/${number}?${version}`);
      if (reply.status === 404) throw notFound(client, `pull request ${number} in ${hosted.repository}`);
      const { title, status, createdBy, creationDate: createdAt, reviewers } = bodyOf(client, reply, pullRequest);
      const url = `${project}/_git/${name}/pullrequest/${number}`;
      const threads = await readThreads(number);
      const authorId = createdBy?.id ?? "ghost";
      // A group takes on the vote of a member, who is listed too.
      const voters = (reviewers ?? []).filter(({ vote, isContainer }) => vote && !isContainer).map(({ id }) => id);
      const reviewerIds = new Set([...voters, ...threads.flatMap(reviewersIn)]);
      return {
        number,
        title,
        url,
        author: nameOf(createdBy),
        state: status === "completed" ? "merged" : status === "abandoned" ? "closed" : "open",
        createdAt,
        authorId,
        reviewerIds: [...reviewerIds].flatMap((id) => (id && id !== authorId ? [id] : [])),
        tickets: await readTickets(number),
        threads: threads
          .map((thread) => threadOf(thread, { url, createdAt }))
          .filter(({ comments }) => comments.length > 0)
          .sort((one, other) => oldestFirst(one.comments[0], other.comments[0])),
      };
    },
  };
};
