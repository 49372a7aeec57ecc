import { expect, test } from "vitest";
import { openGitLab } from "../../scripts/reviews/hosts/gitlab.ts";
import { pullRequestSchema } from "../../scripts/reviews/model.ts";
import { runHelper } from "../support/helper.ts";
import { makeRepository } from "../support/repository.ts";
import { discussion, mergeRequest, note, user, withGitLab } from "./servers/gitlab.ts";
import { day, hostAt, numbersOf } from "./servers/rest.ts";

const withHost = (given, work) =>
  withGitLab(given, async (server) => work(await hostAt(openGitLab, `${server.url}.git`, server.env), server));
const fetched = (fields, given = {}) =>
  withHost({ requests: [mergeRequest(1, fields)], ...given }, async (host) =>
    pullRequestSchema.parse(await host.fetch(1)),
  );
const threadsOf = async (...notes) => (await fetched({ discussions: notes.map((each) => discussion(each)) })).threads;
const upTo = (length) => Array.from({ length }, (_, at) => at + 1);

test.each(["x-next-page", "link"])("pages by %s, and only as far as needed", (paging) => {
  const discussions = upTo(101).map((id) => discussion(note(id, "reader", "Hm")));
  const requests = upTo(130).map((iid) => mergeRequest(iid, { discussions }));
  return withHost({ requests, paging }, async (host, { seen }) => {
    expect(await numbersOf(host, {}, 2)).toEqual([130, 129]);
    expect(seen).toHaveLength(1);
    expect(await numbersOf(host)).toEqual(upTo(130).reverse());
    expect(await numbersOf(host, { since: new Date(day(129)) })).toEqual([130, 129]);
    expect((await host.fetch(1)).threads).toHaveLength(101);
  });
});

test("lists each once, and ends, where pages overlap and lead in a circle", () => {
  const intercept = () => ({ headers: { "x-next-page": "2" }, body: [mergeRequest(1)] });
  return withHost({ intercept }, async (host) => expect(await numbersOf(host)).toEqual([1]));
});

test("a reviewer is who commented or approved, not who was assigned", () => {
  const said = (body, system) => ({ discussions: [discussion(note(1, "reader", body, { system }))] });
  const requests = [
    mergeRequest(1, { state: "opened", ...said("Hm", false) }),
    mergeRequest(2, { state: "closed", ...said("approved this merge request", true) }),
    mergeRequest(3, { reviewers: [user("reader")], ...said("added 1 commit", true) }),
    mergeRequest(4, { author: user("reader"), ...said("Done", false) }),
  ];
  return withHost({ requests }, async (host) => {
    const me = await host.me();
    expect(await numbersOf(host, { reviewer: me })).toEqual([4, 3, 2, 1]);
    const all = await Promise.all(upTo(4).map(host.fetch));
    expect(all.map((each) => [each.state, each.reviewerIds, each.authorId === me, each.threads.length])).toEqual([
      ["open", [me], false, 1],
      ["closed", [me], false, 0],
      ["merged", [], false, 0],
      ["merged", [], true, 1],
    ]);
  });
});

test("reads a thread under an install prefix, without its system notes", async () => {
  const inline = { type: "DiffNote", resolvable: true, resolved: true, position: { new_path: "a b.ts", new_line: 4 } };
  const notes = [
    note(1, "reader", "<b>Null</b> here", inline),
    note(2, "writer", "changed this line in version 2", { system: true }),
    note(3, "writer", "Done", inline),
  ];
  const { url, threads } = await fetched({ discussions: [discussion(...notes)] }, { prefix: "/git" });
  expect(url).toMatch(/\d\/git\/acme\/web\/shop\/-\/merge_requests\/1$/);
  const comments = [
    { id: "1", author: "reader", body: "<b>Null</b> here", createdAt: day(1), url: `${url}#note_1` },
    { id: "3", author: "writer", body: "Done", createdAt: day(3), url: `${url}#note_3` },
  ];
  expect(threads).toMatchObject([
    { id: "d1", kind: "inline", file: "a b.ts", line: 4, resolution: "resolved", comments },
  ]);
});

test("places removed lines, whole files and general notes", async () => {
  const at = (more) => ({ resolvable: true, resolved: false, position: { old_path: "old", new_path: "new", ...more } });
  const threads = await threadsOf(
    note(1, "reader", "Hm", at({ old_line: 7, new_line: null })),
    note(2, "reader", "Hm", at({ old_line: 7, new_line: 9 })),
    note(3, "reader", "Hm", at({ position_type: "file" })),
    note(4, "reader", "Hm"),
  );
  expect(threads.map(({ kind, file, line, resolution }) => [kind, file, line, resolution])).toEqual([
    ["inline", "old", 7, "open"],
    ["inline", "new", 9, "open"],
    ["inline", "new", null, "open"],
    ["general", null, null, null],
  ]);
});

test("marks bots and names ghosts", async () => {
  const bots = ["project_12_bot_4ffca233d8298ea1", "group_3_bot_ab12", "project_12_bot2"].map((name) => user(name));
  const others = [user("lint", { bot: true }), user("project_bot_fan"), user("ghost1", { name: "Ghost User" }), null];
  const threads = await threadsOf(...[...bots, ...others].map((author, at) => note(at + 1, "", "Hm", { author })));
  expect(threads.map(({ comments: [{ author, isBot }] }) => isBot || author)).toEqual([
    ...[true, true, true, true],
    ...["project_bot_fan", "ghost", "ghost"],
  ]);
});

test("tells whether a suggestion was applied only where GitLab does", async () => {
  const body = "```suggestion:-0+0\nlet a;\n```";
  const told = (applied) => ({ suggestions: [{ to_content: "let a;\n", appliable: !applied, applied }] });
  const threads = await threadsOf(
    ...[told(true), told(false), {}].map((more, at) => note(at + 1, "reader", body, more)),
  );
  expect(threads.map(({ comments }) => comments[0].suggestions)).toEqual(
    [true, false, null].map((taken) => [{ patch: "let a;", taken }]),
  );
});

test("links issues of this project, of another and of an outside tracker", async () => {
  const issues = [
    { id: 70, iid: 7, title: "Here", web_url: "https://example.com/git/acme/web/shop/-/issues/7" },
    { id: 80, iid: 8, title: "There", web_url: "https://example.com/git/acme/api/-/issues/8" },
    { id: "SHOP-9", title: "Outside" },
  ];
  expect((await fetched({ issues }, { prefix: "/git" })).tickets).toEqual([
    { key: "#7", title: "Here", url: issues[0].web_url },
    { key: "acme/api#8", title: "There", url: issues[1].web_url },
    { key: "SHOP-9", title: "Outside", url: null },
  ]);
});

const failing = (part, status) => ({ intercept: (url) => (url.pathname.endsWith(part) ? { status } : null) });

test.each([401, 403, 404])("a %i for issues costs only the tickets", async (status) => {
  const found = await fetched({ issues: [{ iid: 7 }] }, failing("closes_issues", status));
  expect(found).toMatchObject({ title: "Change 1", tickets: [] });
});

test("gives no half of a merge request", async () => {
  await expect(fetched({}, failing("closes_issues", 503))).rejects.toThrow("status 503");
  await expect(fetched({}, failing("discussions", 403))).rejects.toThrow("does not allow this");
});

test("waits out a rate limit and follows a moved project", () => {
  const limits = [{ status: 429, headers: { "retry-after": "4" } }];
  const moved = (url) => ({ status: 301, headers: { location: url.href.replace("%2Fold", "%2Fshop") } });
  const intercept = (url) => limits.pop() ?? (url.pathname.includes("%2Fold") ? moved(url) : null);
  return withGitLab({ requests: [mergeRequest(1)], intercept }, async ({ url, env }) => {
    const host = await hostAt(openGitLab, url.replace(/shop$/, "old"), env);
    expect(await host.fetch(1)).toMatchObject({ url: `${url}/-/merge_requests/1` });
    expect(host.waits).toEqual([4]);
  });
});

test("names a missing merge request, a missing project and a bad token", () =>
  withHost({ requests: [] }, async (host, { url, env }) => {
    await expect(host.fetch(5)).rejects.toThrow("GitLab has no merge request 5 in acme/web/shop");
    await expect(numbersOf(await hostAt(openGitLab, `${url}s`, env))).rejects.toThrow("no project acme/web/shops");
    const stranger = await hostAt(openGitLab, url, { ...env, GITLAB_TOKEN: "wrong" });
    await expect(stranger.me()).rejects.toThrow("refused the token from GITLAB_TOKEN");
  }));

test("the built helper fetches a merge request by its address", () => {
  const discussions = [note(1, "reader", "Null here"), note(2, "project_1_bot_ab", "Coverage fell")].map((each) =>
    discussion(each),
  );
  return withGitLab({ requests: [mergeRequest(1, { discussions })], prefix: "/git" }, async ({ url, env }) => {
    const argv = ["reviews", "fetch", `${url}/-/merge_requests/1/diffs`, "--json"];
    const { code, stdout } = await runHelper("reviews", makeRepository(), argv, { env });
    expect(code, stdout).toBe(0);
    expect(stdout).toContain("Null here");
    expect(stdout).not.toContain("Coverage fell");
  });
});
