import { request } from "undici";
import { comment, pullRequest, type Request, review, thread, token, withGitHub } from "../reviews/servers/github.ts";
import { runHelper } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";
import type { Measure } from "./measure.ts";

const pullRequests = Array.from({ length: 50 }, (_, at) =>
  pullRequest(at + 1, {
    threads: [1, 2, 3, 4, 5].map((line) =>
      thread([comment("This total ignores the discount."), comment("Fixed.", { author: "author" })], { line }),
    ),
    reviews: [review("The empty cart needs a test.")],
  }),
);
const slowly = { delayMs: 100 };

export default async function reviews(): Promise<Measure> {
  const root = makeRepository();

  const list = (): Promise<Request[]> =>
    withGitHub(
      pullRequests,
      async ({ env, repositoryUrl, requests }) => {
        const argv = ["reviews", "list", repositoryUrl, "--any", "--count", "50", "--fresh", "--json"];
        const { code, stdout, stderr } = await runHelper("reviews", root, argv, { env });
        const fetched = new Set(
          requests.filter(({ body }) => body).map(({ body }) => JSON.parse(body).variables.number),
        );
        if (code !== 0 || fetched.size !== 50) throw new Error(`Fetched ${fetched.size} of 50: ${stderr}${stdout}`);
        return requests;
      },
      slowly,
    );

  const made = await list();
  const replay = () =>
    withGitHub(
      pullRequests,
      async ({ env }) => {
        for (const { method, url, body } of made) {
          const headers = { authorization: `Bearer ${token}` };
          const reply = await request(env.GH_HOST + url, { method, headers, body: body || undefined });
          await reply.body.json();
          if (reply.statusCode !== 200) throw new Error(`${url} was answered with ${reply.statusCode}.`);
        }
      },
      slowly,
    );

  return {
    name: `50 pull requests at 100 ms a reply against the same ${made.length} requests one by one`,
    target: 0.25,
    samples: 3,
    subject: list,
    baseline: replay,
  };
}
