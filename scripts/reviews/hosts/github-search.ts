import { z } from "zod";
import type { Client, Reply } from "../../core/http.ts";
import { Problem } from "../../core/problem.ts";
import { spellPath } from "../../core/services/address.ts";
import { account, bodyOf, hasNextPage, time } from "./github-rest.ts";
import type { Host, Listed } from "./host.ts";

const pageSize = 100;
const mostResults = 1000;
const mostTries = 3;

const results = z.object({
  total_count: z.number().catch(0),
  items: z.array(z.object({ number: z.int(), updated_at: time, user: account })),
});
const timedOut = z.object({ incomplete_results: z.literal(true) });

export const noRepository = (client: Client, project: string[]): Problem =>
  new Problem(
    `GitHub has no repository ${project.join("/")} that the token from ${client.service.tokenFrom} can see.`,
    "Check the name, and give the token the right to read its pull requests.",
  );

/** A search that ran out of time answers with a part of its results, and any of the others may be the newest. */
async function search(client: Client, terms: string[], page: number): Promise<Reply> {
  const q = encodeURIComponent(terms.filter(Boolean).join(" "));
  for (let tries = 0; tries < mostTries; tries++) {
    const reply = await client.get(`/search/issues?q=${q}&sort=updated&order=desc&per_page=${pageSize}&page=${page}`);
    if (!timedOut.safeParse(reply.body).success) return reply;
  }
  throw new Problem(
    "GitHub's search keeps running out of time, so its list of pull requests is incomplete.",
    "Try again later, or name a pull request by its URL.",
  );
}

/** Search, unlike the rest of the API, does not know a repository by an earlier name. */
async function currentName(client: Client, project: string[]): Promise<string> {
  const reply = await client.get(`/repos${spellPath(project)}`);
  if (reply.status === 404) throw noRepository(client, project);
  return bodyOf(client, reply, z.object({ full_name: z.string() })).full_name;
}

export async function* searchPullRequests(
  client: Client,
  project: string[],
  { reviewer, since }: Parameters<Host["list"]>[0],
): AsyncGenerator<Listed> {
  const seen = new Set<number>();
  let name = project.join("/");
  let until = "";
  const terms = (): string[] => [
    "type:pr",
    reviewer ? `reviewed-by:${reviewer}` : "",
    `repo:${name}`,
    until && `updated:<=${until.replace(/\.\d+Z$/, "Z")}`,
  ];
  for (let page = 1; ; page++) {
    let reply = await search(client, terms(), page);
    if (reply.status === 422) {
      name = await currentName(client, project);
      reply = await search(client, terms(), page);
    }
    const { items, total_count } = bodyOf(client, reply, results);
    items.sort((one, other) => other.updated_at.localeCompare(one.updated_at));
    for (const { number, updated_at, user } of items) {
      if (since && new Date(updated_at) < since) return;
      if (seen.has(number)) continue;
      seen.add(number);
      yield { number, revision: updated_at, authorId: user.author };
    }
    const oldest = items.at(-1)?.updated_at;
    if (!oldest) return;
    if (page * pageSize < mostResults) {
      if (hasNextPage(reply)) continue;
      return;
    }
    if (total_count <= mostResults) return;
    if (oldest === until) {
      throw new Problem(
        `Over 1,000 pull requests were last changed at ${until}, and GitHub's search cannot get past them.`,
        "Ask for fewer, or name a pull request by its URL.",
      );
    }
    // One search gives no more, so the next one starts at the time where this one ended.
    until = oldest;
    page = 0;
  }
}
