import { schema as published } from "@octokit/graphql-schema";
import { buildClientSchema, execute, parse, validate, visit } from "graphql";

const schema = buildClientSchema(published.json, { assumeValid: true });

const notFound = (what: string) => Object.assign(new Error(`Could not resolve to a ${what}.`), { type: "NOT_FOUND" });

const connection =
  (nodes: unknown[]) =>
  ({ first, after }) => {
    if (!(first >= 1 && first <= 100)) throw new Error("A page holds from 1 to 100 records.");
    const start = Number(after ?? 0);
    const pageInfo = { hasNextPage: start + first < nodes.length, endCursor: `${start + first}` };
    return { nodes: nodes.slice(start, start + first), pageInfo };
  };

/** A bot's login has no `[bot]` here. */
const actor = (login: string | null) =>
  login && { __typename: login.endsWith("[bot]") ? "Bot" : "User", login: login.replace("[bot]", "") };

const threadsOf = ({ number, threads }, repositoryUrl: string) =>
  threads.map((thread, at) => ({
    __typename: "PullRequestReviewThread",
    id: `PRRT_${number}_${at + 1}`,
    ...thread,
    comments: connection(
      thread.comments.map((comment, place) => ({
        id: `PRRC_${number}_${at + 1}_${place + 1}`,
        url: `${repositoryUrl}/pull/${number}#discussion_r${(at + 1) * 1000 + place}`,
        state: "SUBMITTED",
        ...comment,
        author: actor(comment.author),
      })),
    ),
  }));

/** Validates a query against GitHub's published schema, and executes it there. Errors have GitHub's shape. */
export async function answerQuery({ query, variables }, pullRequests, repositoryUrl: string, lacks: string[]) {
  const document = parse(query);
  const refusals = validate(schema, document).map(({ message }) => ({ message }));
  visit(document, {
    Field({ name }) {
      if (lacks.includes(name.value)) refusals.push({ message: `Field '${name.value}' doesn't exist on type 'Older'` });
    },
  });
  if (refusals.length > 0) return { errors: refusals };
  function pullRequest({ number }) {
    const found = pullRequests.find((each) => each.number === number);
    if (!found) return notFound("PullRequest");
    return {
      ...found,
      url: `${repositoryUrl}/pull/${number}`,
      author: actor(found.author),
      reviewThreads: connection(threadsOf(found, repositoryUrl)),
      closingIssuesReferences: connection(
        found.issues.map((issue) =>
          issue instanceof Error ? issue : { url: `${repositoryUrl}/issues/${issue.number}`, ...issue },
        ),
      ),
    };
  }
  const rootValue = {
    repository: ({ owner, name }) => (`${owner}/${name}` === "acme/shop" ? { pullRequest } : notFound("Repository")),
    node: ({ id }) =>
      pullRequests.flatMap((each) => threadsOf(each, repositoryUrl)).find((each) => each.id === id) ?? notFound("node"),
  };
  const { data, errors } = await execute({ schema, document, rootValue, variableValues: variables });
  return { data, errors: errors?.map(({ message, path, originalError }) => ({ message, path, ...originalError })) };
}
