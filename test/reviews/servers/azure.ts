import { day, token, withAnswers } from "./rest.ts";

export const person = (name: string, more = {}) => ({
  id: `id-${name}`,
  displayName: `The ${name}`,
  uniqueName: `${name}@example.com`,
  ...more,
});

export const comment = (author: string, content: string | undefined, more = {}) => ({
  author: person(author),
  content,
  commentType: "text",
  publishedDate: day(2),
  ...more,
});

/** The ids of its comments start at 1, as in every thread. */
export const thread = (id: number, comments, more = {}) => ({
  id,
  threadContext: null,
  properties: null,
  isDeleted: false,
  lastUpdatedDate: comments.at(-1).publishedDate,
  comments: comments.map((each, at) => ({ id: at + 1, parentCommentId: at, ...each })),
  ...more,
});

export const pullRequest = (pullRequestId: number, more = {}) => ({
  pullRequestId,
  title: `Change ${pullRequestId}`,
  status: "completed",
  createdBy: person("writer"),
  creationDate: day(pullRequestId),
  repository: { id: "id-shop", name: "Web Shop" },
  reviewers: [],
  threads: [],
  workItems: [],
  ...more,
});

/**
 * Azure DevOps with the repository "Web Shop", whose token belongs to `reader`. `titles` are the work items that the
 * token may read, and `intercept` may answer a request in the server's place.
 */
export function withAzure(given, work) {
  const { requests, collection = "/acme", project = "Big%20Project", titles = {}, version = "7.1", intercept } = given;
  const missing = { status: 404, body: "<html>Not found</html>" };
  const refused = (typeKey: string) => ({ status: 400, body: { message: typeKey, typeKey } });
  const listOf = (value) => ({ body: { count: value.length, value } });
  const shown = ({ threads: _, workItems: __, ...fields }) => fields;

  function search(query: URLSearchParams) {
    const criterion = (name: string) => query.get(`searchCriteria.${name}`);
    const status = criterion("status") ?? "active";
    const date = criterion("queryTimeRangeType") === "closed" ? "closedDate" : "creationDate";
    const minTime = version === "7.1" && criterion("minTime");
    const skip = Number(query.get("$skip"));
    const found = requests
      .filter((each) => (status === "all" || each.status === status) && (!minTime || each[date] >= minTime))
      .filter((each) => [null, each.repository.id].includes(criterion("repositoryId")))
      .filter((each) => [null, ...each.reviewers.map(({ id }) => id)].includes(criterion("reviewerId")))
      .sort((one, other) => other.pullRequestId - one.pullRequestId);
    return listOf(found.slice(skip, skip + Number(query.get("$top") ?? 101)).map(shown));
  }

  function answer({ pathname, searchParams: query }: URL, headers) {
    if (headers.authorization !== `Basic ${btoa(`:${token}`)}`) return { status: 203, body: "<html>Sign in</html>" };
    if (!query.get("api-version")?.startsWith(version)) return refused("VssVersionOutOfRangeException");
    if (pathname === `${collection}/_apis/connectionData`) return { body: { authenticatedUser: person("reader") } };
    const path = pathname.replace(`${collection}/${project}/_apis/`, "");
    if (path === "git/pullrequests") return search(query);
    if (path === "git/repositories/Web%20Shop") return { body: { id: "id-shop", name: "Web Shop" } };
    if (path === "wit/workitems") {
      const ids = query.get("ids").split(",");
      if (ids.length > 200) return refused("WorkItemPageSizeExceededException");
      if (query.get("errorPolicy") !== "omit" && ids.some((id) => !titles[id])) return missing;
      return listOf(ids.map((id) => (titles[id] ? { id: Number(id), fields: { "System.Title": titles[id] } } : null)));
    }
    const [, id, part] = /^git\/repositories\/Web%20Shop\/pullRequests\/(\d+)(?:\/(\w+))?$/.exec(path) ?? [];
    const found = requests.find((each) => each.pullRequestId === Number(id));
    if (found && !part) return { body: shown(found) };
    const list = { threads: found?.threads, workitems: found?.workItems.map((each) => ({ id: `${each}` })) }[part];
    return list ? listOf(list) : missing;
  }

  return withAnswers(
    (url, headers) => intercept?.(url) ?? answer(url, headers),
    (origin, seen) => {
      const env = { AZURE_DEVOPS_HOST: origin, AZURE_DEVOPS_EXT_PAT: token };
      return work({ url: `${origin}${collection}/${project}/_git/Web%20Shop`, origin, env, seen });
    },
  );
}
