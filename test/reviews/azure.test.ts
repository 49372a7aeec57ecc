import { expect, test } from "vitest";
import { openAzure } from "../../scripts/reviews/hosts/azure.ts";
import { pullRequestSchema } from "../../scripts/reviews/model.ts";
import { runHelper } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";
import { comment, person, pullRequest, thread, withAzure } from "./servers/azure.ts";
import { day, hostAt, numbersOf } from "./servers/rest.ts";

const withHost = (given, work) =>
  withAzure(given, async (server) => {
    const env = { ...server.env, AZURE_DEVOPS_API_VERSION: given.version };
    return work(await hostAt(openAzure, server.url, env), server);
  });
const fetched = (fields, given = {}) =>
  withHost({ requests: [pullRequest(1, fields)], ...given }, async (host) =>
    pullRequestSchema.parse(await host.fetch(1)),
  );
const threadsOf = async (...threads) => (await fetched({ threads })).threads;
const upTo = (length) => Array.from({ length }, (_, at) => at + 1);
const failing = (part, answer) => ({ intercept: (url) => (url.pathname.endsWith(part) ? answer : null) });
const hm = comment("reader", "Hm");
const properties = (values) => ({
  properties: Object.fromEntries(Object.entries(values).map(([name, $value]) => [`CodeReview${name}`, { $value }])),
});
const elsewhere = pullRequest(500, { repository: { id: "id-api", name: "Api" } });

test("lists this repository's closed pull requests past the first 101, paging only as far as needed", () =>
  withHost({ requests: [...upTo(130).map((id) => pullRequest(id)), elsewhere] }, async (host, { seen }) => {
    expect(await numbersOf(host, {}, 2)).toEqual([130, 129]);
    expect(seen.filter(({ pathname }) => pathname.endsWith("pullrequests"))).toHaveLength(1);
    expect(await numbersOf(host)).toEqual(upTo(130).reverse());
  }));

test("sifts the list by name where the repository's id cannot be read", () =>
  withHost({ requests: [pullRequest(1), elsewhere], ...failing("Web%20Shop", { status: 403 }) }, async (host) =>
    expect(await numbersOf(host)).toEqual([1]),
  ));

test.each(["7.1", "6.0"])("with version %s, takes those opened, closed or discussed since a time", (version) => {
  const requests = [
    pullRequest(1, { closedDate: day(30) }),
    pullRequest(2, { closedDate: day(3) }),
    pullRequest(3, { status: "active", threads: [thread(1, [{ ...hm, publishedDate: day(15) }])] }),
    pullRequest(4, { status: "active", threads: [thread(1, [hm])] }),
    pullRequest(20, { status: "active" }),
  ];
  return withHost({ requests, version }, async (host) => {
    expect(await numbersOf(host, { since: new Date(day(10)) })).toEqual([1, 20, 3]);
    expect(await numbersOf(host, {}, 2)).toEqual([1, 20]);
  });
});

test("a reviewer is who voted or commented, not who is listed", () => {
  const vote = (values, more = {}) => ({
    threads: [
      thread(1, [comment("service", "voted", { commentType: "system" })], {
        ...properties({ ThreadType: "VoteUpdate", VoteResult: "-5", ...values }),
        ...more,
      }),
    ],
  });
  const requests = [
    pullRequest(1, { threads: [thread(1, [hm, comment("writer", "Done")])] }),
    pullRequest(2, { reviewers: [person("reader", { vote: -10 }), person("team", { vote: -10, isContainer: true })] }),
    pullRequest(3, vote({ VotedByTfId: "ID-READER" })),
    pullRequest(4, vote({ VotedByIdentity: "1" }, { identities: { 1: person("reader") } })),
    pullRequest(5, {
      reviewers: [person("reader", { vote: 0 })],
      ...vote({ VotedByTfId: "id-reader", VoteResult: 0 }),
    }),
  ];
  return withHost({ requests }, async (host) => {
    const me = await host.me();
    expect(await numbersOf(host, { reviewer: me })).toEqual([5, 4, 3, 2, 1]);
    const all = await Promise.all(upTo(5).map(host.fetch));
    expect(all.map(({ reviewerIds }) => reviewerIds)).toEqual([[me], [me], [me], [me], []]);
  });
});

test("leaves out system threads and what was deleted, and tells comments of the same id apart", async () => {
  const threads = await threadsOf(
    thread(1, [comment("service", "Merged", { commentType: "system" })]),
    thread(2, [comment("service", "Merged", { commentType: 3 })]),
    thread(3, [comment("writer", "Pushed"), hm], properties({ ThreadType: "RefUpdate" })),
    thread(4, [hm], { isDeleted: true }),
    thread(5, [comment("reader", undefined, { isDeleted: true }), { ...hm, commentType: 1 }]),
    thread(6, [{ ...hm, isDeleted: true }]),
  );
  expect(threads.map(({ comments }) => comments.map(({ id }) => id))).toEqual([["3-2"], ["5-2"]]);
});

test("reads each status as a word and as a number", async () => {
  const words = ["unknown", "active", "fixed", "wontFix", "closed", "byDesign", "pending"];
  const meant = [null, "open", "resolved", "declined", "resolved", "declined", "open"];
  const threads = await threadsOf(...[...words, ...words.keys()].map((status, id) => thread(id, [hm], { status })));
  expect(threads.map(({ resolution }) => resolution)).toEqual([...meant, ...meant]);
  const all = await Promise.all(["active", "abandoned", "completed", 1, 2, 3].map((status) => fetched({ status })));
  expect(all.map(({ state }) => state)).toEqual(["open", "closed", "merged", "open", "closed", "merged"]);
});

test("places added lines, removed lines, whole files and general threads", async () => {
  const at = (more) => ({ threadContext: { filePath: "/src/a b.ts", ...more } });
  const places = [at({ rightFileStart: { line: 4 } }), at({ leftFileStart: { line: 7 } }), at({}), {}];
  const threads = await threadsOf(...places.map((more, id) => thread(id, [hm], more)));
  expect(threads.map(({ kind, file, line }) => [kind, file, line])).toEqual([
    ["inline", "src/a b.ts", 4],
    ["inline", "src/a b.ts", 7],
    ["inline", "src/a b.ts", null],
    ["general", null, null],
  ]);
});

test("gives a comment its link and its suggestion, which a fixed thread does not prove taken", async () => {
  const body = "<b>Try</b>\n```suggestion\nlet a;\n```";
  const { url, threads } = await fetched({ threads: [thread(8, [comment("reader", body)], { status: "fixed" })] });
  expect(url).toMatch(/\d\/acme\/Big%20Project\/_git\/Web%20Shop\/pullrequest\/1$/);
  expect(threads[0].comments).toMatchObject([
    { body, url: `${url}?discussionId=8#1767312000`, suggestions: [{ patch: "let a;", taken: null }] },
  ]);
});

test("marks build services and names ghosts", async () => {
  const authors = [
    { displayName: "Big Project Build Service (acme)" },
    { uniqueName: "Build\\1b2c" },
    { descriptor: "aadsp.MTIz" },
    { descriptor: "aad.MTIz" },
    { isDeletedInOrigin: true },
    { inactive: true },
  ].map((more) => person("reader", more));
  const comments = [...authors, null].map((author) => ({ ...hm, author }));
  const [found] = await threadsOf(thread(1, comments));
  expect(found.comments.map(({ author, isBot }) => isBot || author)).toEqual([
    ...[true, true, true],
    ...["The reader", "ghost", "ghost", "ghost"],
  ]);
});

test("reads work items 200 at a time, and keeps a hidden one without its title", async () => {
  const { tickets } = await fetched({ workItems: upTo(201) }, { titles: { 1: "First", 201: "Last" } });
  expect([tickets[0], tickets[1], tickets[200]]).toMatchObject([
    { key: "AB#1", title: "First", url: expect.stringMatching(/\/Big%20Project\/_workitems\/edit\/1$/) },
    { key: "AB#2", title: null },
    { key: "AB#201", title: "Last" },
  ]);
});

test.each([203, 401, 403])("a %i for work items costs only the title or the ticket", async (status) => {
  const ticketsWithout = async (part) =>
    (await fetched({ workItems: [7] }, { titles: { 7: "Cart" }, ...failing(part, { status }) })).tickets;
  expect(await ticketsWithout("wit/workitems")).toMatchObject([{ key: "AB#7", title: null }]);
  expect(await ticketsWithout("1/workitems")).toEqual([]);
});

test.each([
  ["a server's collection", "/tfs/Main%20Collection", "", "/Web%20Shop"],
  ["a collection in the host variable", "/tfs/Main", "/tfs/Main", "/Web%20Shop"],
  ["an address that leaves the project out", "/acme", "", ""],
  ["a server's address that leaves the project out", "/tfs/Main", "/tfs", ""],
])("finds its way with %s", (_, collection, base, project) =>
  withAzure({ requests: [pullRequest(1)], collection, project: "Web%20Shop" }, async ({ origin, env }) => {
    const remote = `${origin}${collection}${project}/_git/Web%20Shop`;
    const host = await hostAt(openAzure, remote, { ...env, AZURE_DEVOPS_HOST: origin + base });
    expect([await host.me(), await numbersOf(host), (await host.fetch(1)).title]).toEqual([
      "id-reader",
      [1],
      "Change 1",
    ]);
  }),
);

test("pauses after a success that asks for it, and does not repeat that request", () => {
  const slow = { headers: { "retry-after": "5" }, body: { value: [] } };
  return withHost({ requests: [pullRequest(1)], ...failing("threads", slow) }, async (host, { seen }) => {
    await host.fetch(1);
    expect([host.waits.length, seen.length]).toEqual([1, 3]);
  });
});

test("names a missing pull request, a missing repository, a bad token and an older server", () =>
  withHost({ requests: [pullRequest(1)], version: "6.0" }, async (host, { url, env }) => {
    await expect(host.fetch(5)).rejects.toThrow("Azure DevOps has no pull request 5 in Web Shop");
    const misspelt = await hostAt(openAzure, `${url}s`, { ...env, AZURE_DEVOPS_API_VERSION: "6.0" });
    await expect(numbersOf(misspelt)).rejects.toThrow("no repository Web Shops");
    const stranger = await hostAt(openAzure, url, { ...env, AZURE_DEVOPS_EXT_PAT: "wrong" });
    await expect(stranger.fetch(1)).rejects.toThrow("refused the token from AZURE_DEVOPS_EXT_PAT");
    await expect((await hostAt(openAzure, url, env)).me()).rejects.toThrow("older API");
  }));

test("takes being anonymous for a bad token", () => {
  const body = { authenticatedUser: { id: "aaaaaaaa-aaaa-aaaa-aaaa-aaaaaaaaaaaa" } };
  return withHost(failing("connectionData", { body }), (host) =>
    expect(host.me()).rejects.toThrow("refused the token"),
  );
});

test("the built helper fetches a pull request by its address", () => {
  const bot = { author: person("build", { displayName: "Big Project Build Service (acme)" }) };
  const threads = [thread(1, [comment("reader", "Null here")]), thread(2, [comment("build", "Coverage fell", bot)])];
  return withAzure({ requests: [pullRequest(1, { threads })] }, async ({ url, env }) => {
    const argv = ["reviews", "fetch", `${url}/pullrequest/1?_a=files`, "--json"];
    const { code, stdout } = await runHelper("reviews", makeRepository(), argv, { env });
    expect(code, stdout).toBe(0);
    expect(stdout).toContain("Null here");
    expect(stdout).not.toContain("Coverage fell");
  });
});
