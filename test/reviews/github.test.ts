import { expect, test } from "vitest";
import { openClient } from "../../scripts/core/http.ts";
import { parseAddress } from "../../scripts/core/services/address.ts";
import { findHosted } from "../../scripts/core/services/remote.ts";
import { signIn } from "../../scripts/core/services/site.ts";
import { openGitHub } from "../../scripts/reviews/hosts/github.ts";
import { pullRequestSchema } from "../../scripts/reviews/model.ts";
import { makeContext } from "../support/helper.ts";
import { comment, pullRequest, review, thread, withGitHub } from "./servers/github.ts";

const withHost = (pullRequests, work, { name = "shop", env = {}, ...options } = {}) =>
  withGitHub(
    pullRequests,
    async (site) => {
      const context = makeContext("reviews", ".", { env: { ...site.env, ...env } });
      const hosted = findHosted(context.env, parseAddress(site.repositoryUrl.replace(/shop$/, name)));
      const client = openClient(context, await signIn(context, hosted.site), async () => {});
      return work(openGitHub(context, hosted, client), site);
    },
    options,
  );

const fetchOne = (more, options = {}) =>
  withHost([pullRequest(1, more)], async (host) => pullRequestSchema.parse(await host.fetch(1)), options);

async function numbersIn(host, filter = {}) {
  const numbers = [];
  for await (const { number } of host.list({ reviewer: null, since: null, ...filter })) numbers.push(number);
  return numbers;
}

const many = (length, make) => Array.from({ length }, (_, at) => make(at + 1));
const bodies = ({ threads }) => threads.flatMap(({ comments }) => comments.map(({ body }) => body));
const at = (hour) => ({ createdAt: `2026-01-02T${hour}:00:00Z` });

/** Gives this answer to the first requests whose address holds `part`. */
function answering(part, answer, times = Number.POSITIVE_INFINITY) {
  let given = 0;
  return { intercept: ({ url }) => (url.includes(part) && given++ < times ? answer : undefined) };
}

test("reads feedback from its three places, oldest first, on a site below a path", async () => {
  const fetched = await fetchOne(
    {
      threads: [thread([comment("<b>Off</b> by one", at(11)), comment("Done", { author: "author", ...at(14) })])],
      reviews: [review("Needs tests", at(12)), review("", { author: "approver", state: "APPROVED" })],
      comments: [comment("Is this live?", { author: "visitor", ...at(10) })],
      issues: [
        { number: 4, title: "Wrong total" },
        { number: 9, title: "Rounding", url: "https://example.com/acme/books/issues/9" },
      ],
    },
    { prefix: "/code" },
  );
  expect(fetched).toMatchObject({
    title: "Change 1",
    state: "merged",
    authorId: "author",
    reviewerIds: ["reviewer", "approver"],
    tickets: [{ key: "acme/shop#4", title: "Wrong total" }, { key: "acme/books#9" }],
    threads: [
      { id: "general-1", kind: "general", file: null, resolution: null },
      { id: "PRRT_1_1", kind: "inline", file: "src/cart.ts", line: 12, resolution: "open" },
      { id: "review-1", kind: "review", comments: [{ url: expect.stringMatching(/#pullrequestreview-1$/) }] },
    ],
  });
  expect(bodies(fetched)).toEqual(["Is this live?", "<b>Off</b> by one", "Done", "Needs tests"]);
});

test("reads every page of threads, of a late thread's replies, of reviews and of the conversation", async () => {
  const replies = many(205, (n) => comment(`reply ${n}`));
  const given = {
    threads: [...many(101, (n) => thread(`thread ${n}`)), thread(replies)],
    reviews: many(101, (n) => review(`review ${n}`)),
    comments: many(101, (n) => comment(`comment ${n}`)),
  };
  const all = [...given.reviews.map(({ body }) => body), ...bodies(given), ...given.comments.map(({ body }) => body)];
  expect(bodies(await fetchOne(given))).toEqual(all);
});

test("leaves out drafts, whose author has not reviewed yet, and keeps what was dismissed or folded", async () => {
  const draft = comment("Draft", { state: "PENDING", author: "drafter" });
  const fetched = await fetchOne({
    threads: [thread([draft]), thread([comment("Folded", { isMinimized: true }), draft])],
    reviews: [draft, review("Dismissed", { state: "DISMISSED" })],
  });
  expect(bodies(fetched)).toEqual(["Dismissed", "Folded"]);
  expect(fetched.threads).toHaveLength(2);
  expect(fetched.reviewerIds).toEqual(["reviewer"]);
});

test("a bot and a deleted account have one name in REST and in GraphQL", async () => {
  const said = ["lint[bot]", null, "robot"].map((author) => comment("Text", { author }));
  const fetched = await fetchOne({ author: null, threads: [thread(said)], comments: said });
  const expected = [
    { author: "lint[bot]", isBot: true },
    { author: "ghost", isBot: false },
    { author: "robot", isBot: false },
  ];
  expect(fetched.threads.flatMap(({ comments }) => comments)).toMatchObject([...expected, ...expected]);
  expect(fetched.author).toBe("ghost");
});

test("gives each thread its resolution, its line and a plain id", async () => {
  const cases = [
    [{ isResolved: true }, { resolution: "resolved" }],
    [{ isResolved: true, resolutionReason: "ADDRESSED" }, { resolution: "resolved" }],
    [{ isResolved: true, resolutionReason: "WONT_FIX" }, { resolution: "declined" }],
    [{ isResolved: true, resolutionReason: "INVALID" }, { resolution: "declined" }],
    [
      { isOutdated: true, line: null, originalLine: 7 },
      { resolution: "open", line: 7 },
    ],
    [
      { subjectType: "FILE", line: 1 },
      { file: "src/cart.ts", line: null },
    ],
    [{ id: "MD+z/A==" }, { id: "MD-z_A" }],
  ];
  const { threads } = await fetchOne({ threads: cases.map(([given]) => thread("Text", given)) });
  expect(threads).toMatchObject(cases.map(([, expected]) => expected));
});

const files = (patch, filename = "src/cart.ts") => ({ files: [{ filename, patch: `@@ -11,2 +11,2 @@\n${patch}` }] });
const applied = {
  sha: "a1",
  message: "Apply suggestions from code review",
  date: "2026-01-03T10:00:00Z",
  ...files(" start();\n-old();\n+round();\n end();"),
};

test.each([
  ["a later commit applies it", {}, true],
  ["the commit has the subject for one suggestion", { message: "Update src/cart.ts" }, true],
  ["the commit was reworded", { message: "Round\n\nCo-authored-by: R <1+reviewer@users.noreply.github.com>" }, true],
  ["the commit came first", { date: "2026-01-01T10:00:00Z" }, null],
  ["the commit applies another one", files("-old();\n+floor();\n end();"), null],
  ["the lines were there before", files(" round();\n end();\n-old();"), null],
  ["the lines are part of a larger change", files("+more();\n+round();\n end();"), null],
  ["the commit changes another file", files("+round();\n end();", "src/tax.ts"), null],
  ["the token may not list commits", {}, null, answering("/1/commits", { status: 403 })],
  ["the token may not read code", {}, null, answering("/commits/a1", { status: 403 })],
])("whether a suggestion was taken when %s", async (_, change, taken, options = {}) => {
  const threads = [thread("Try\r\n```suggestion\r\nround();\r\nend();\r\n```", { isOutdated: true })];
  const fetched = await fetchOne({ threads, commits: [{ ...applied, ...change }] }, options);
  expect(fetched.threads[0].comments[0].suggestions).toEqual([{ patch: "round();\nend();", taken }]);
});

test("asks an older Enterprise Server again without the fields that it lacks, and remembers them", () =>
  withHost(
    many(3, (number) => pullRequest(number, { threads: [thread("Text", { isResolved: true })] })),
    async (host, { requests }) => {
      const fetched = [...(await Promise.all([host.fetch(1), host.fetch(2)])), await host.fetch(3)];
      for (const each of fetched) expect(each.threads).toMatchObject([{ resolution: "resolved", line: 12 }]);
      expect(requests.filter(({ method }) => method === "POST")).toHaveLength(5);
    },
    { lacks: ["resolutionReason", "subjectType", "closingIssuesReferences"] },
  ));

const failing = (message, type, times) => answering("graphql", { body: { errors: [{ message, type }] } }, times);

test.each([
  ["a rate limit", failing("API rate limit exceeded", "RATE_LIMITED", 1)],
  ["a timeout", failing("Something went wrong while executing your query.", undefined, 2)],
])("gets over %s that comes with a 200", async (_, options) => {
  expect((await fetchOne({}, options)).threads).toHaveLength(1);
});

test.each([
  [/rate limit is reached/, failing("API rate limit exceeded", "RATE_LIMITED")],
  [/Something went wrong/, failing("Something went wrong while executing your query.")],
  [/does not allow this to the token from GH_TOKEN.*SAML/, failing("Protected by SAML", "FORBIDDEN")],
  [/isResolved/, { lacks: ["isResolved"] }],
  [/something other than its API's reply/, answering("graphql", { body: "Sign in" })],
  [/status 404/, answering("/reviews", { status: 404 })],
  [/no repository acme\/other/, { name: "other" }],
  [/refused the token from GH_TOKEN/, { env: { GH_TOKEN: "wrong" } }],
])("a fetch fails with %s", (message, options) => expect(fetchOne({}, options)).rejects.toThrow(message));

test("names a pull request that is not there", () =>
  withHost([], (host) => expect(host.fetch(8)).rejects.toThrow("acme/shop has no pull request 8.")));

test("an error in a part of the reply is borne for an issue, and not for a comment", async () => {
  const fetched = await fetchOne({ issues: [new Error("Hidden"), { number: 4, title: "Seen" }] });
  expect(fetched.tickets).toMatchObject([{ key: "acme/shop#4" }]);
  await expect(fetchOne({ threads: [thread([comment(new Error("Unreadable"))])] })).rejects.toThrow("Unreadable");
});

test("lists what the token's owner reviewed, the latest first, and from a time on", () =>
  withHost([pullRequest(1), pullRequest(2), pullRequest(3, { threads: [] }), pullRequest(4)], async (host) => {
    expect(await numbersIn(host, { reviewer: await host.me() })).toEqual([4, 2, 1]);
    expect(await numbersIn(host, { since: new Date("2026-02-01T02:00:00Z") })).toEqual([4, 3, 2]);
  }));

test("lists past the 1,000 results of one search, each once, and asks for no page ahead", () =>
  withHost(many(1050, pullRequest), async (host, { requests }) => {
    const { value } = await host.list({ reviewer: null, since: null })[Symbol.asyncIterator]().next();
    expect(value).toEqual({ number: 1050, revision: "2026-03-16T18:00:00.000Z", authorId: "author" });
    expect(requests).toHaveLength(1);
    expect(await numbersIn(host)).toEqual(many(1050, (n) => 1051 - n));
  }));

test("says so when over 1,000 share one time", () =>
  withHost(
    many(1001, (number) => pullRequest(number, { updatedAt: "2026-02-01T00:00:00Z" })),
    (host) => expect(numbersIn(host)).rejects.toThrow("cannot get past them"),
  ));

test("repeats an incomplete search, and never passes one off as whole", async () => {
  const partial = { body: { total_count: 0, incomplete_results: true, items: [] } };
  expect(await withHost([pullRequest(1)], (host) => numbersIn(host), answering("search", partial, 2))).toEqual([1]);
  await expect(withHost([], (host) => numbersIn(host), answering("search", partial))).rejects.toThrow("incomplete");
});

test("a refused search is a renamed repository, or one out of sight", async () => {
  const list = (options) => withHost([pullRequest(1)], (host) => numbersIn(host), { name: "store", ...options });
  expect(await list(answering("/repos/acme/store", { body: { full_name: "acme/shop" } }))).toEqual([1]);
  await expect(list({})).rejects.toThrow("no repository acme/store that the token from GH_TOKEN can see");
});

test("a workflow's token is nobody's", () =>
  withHost(
    [],
    (host) => expect(host.me()).rejects.toThrow("belongs to an app or a workflow"),
    answering("/user", { status: 403, body: { message: "Resource not accessible by integration" } }),
  ));
