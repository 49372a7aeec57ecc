import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";
import { findRepository } from "../../scripts/core/repository.ts";
import { readPages } from "../../scripts/reviews/pages.ts";
import { savedAs } from "../support/encodings.ts";
import { git, makeRepository, read, snapshot, write } from "../support/repository.ts";
import { comment, pullRequest, review, thread, withGitHub } from "./servers/github.ts";
import { reviewsIn } from "./support.ts";
import { parseStorage, withWiki } from "./wikis.ts";

const folder = "docs/reviews/acme-shop";
const many = (amount: number, more = (_: number) => ({})) =>
  Array.from({ length: amount }, (_, at) => pullRequest(at + 1, more(at + 1)));

function withShop(pulls, work, options = {}) {
  return withGitHub(
    pulls,
    async (site) => {
      const root = makeRepository();
      git(root, "remote", "add", "origin", `${site.repositoryUrl}.git`);
      const reviews = reviewsIn(root, site.env);
      const json = async (...argv: string[]) => (await reviews([...argv, "--json"])).json();
      const marks = async (...argv: string[]) =>
        (await json("list", ...argv)).pullRequests.map(({ number, status }) => `${number} ${status}`);
      const idsOf = async (number: number) => (await json("fetch", `${number}`)).threads.map(({ id }) => id);
      /** Gives the threads these answers, in order. */
      const sort = async (number: number, ...answers: string[]) => {
        const lines = (await idsOf(number)).map((id, at) => `${id} | ${answers[at]}`);
        expect(await reviews(["sort", `${number}`], lines.join("\n"))).toMatchObject({ code: 0, stderr: "" });
      };
      await work({ ...site, root, reviews, json, marks, idsOf, sort });
    },
    options,
  );
}

test("the last five that you reviewed, not your own, or with --any the last ten with threads", () => {
  const special = {
    14: { author: "reviewer" },
    13: { threads: [thread([comment("Hm", { author: "other" })])] },
    12: {
      threads: [thread([comment("Lint", { author: "linter[bot]" })])],
      reviews: [review("", { state: "APPROVED" })],
    },
  };
  return withShop(
    many(14, (number) => special[number] ?? {}),
    async ({ marks, reviews }) => {
      expect(await marks()).toEqual(["12 skipped", "11 new", "10 new", "9 new", "8 new"]);
      const any = await marks("--any");
      expect([any.slice(0, 3), any.length, any.at(-1)]).toEqual([["14 skipped", "13 new", "12 skipped"], 12, "3 new"]);
      expect(await marks("--count", "1", "--bots")).toEqual(["12 new"]);
      expect(await marks("--since", "2026-02-01T10:00:00Z")).toEqual(["12 skipped", "11 new", "10 new"]);
      expect((await reviews(["list", "--since", "2026-02-30"])).stderr).toContain("is no date");
    },
  );
});

test("one failure costs only that pull request, and a rerun fetches only it", () => {
  let isBroken = true;
  const intercept = ({ url }) =>
    isBroken && url.includes("/pulls/2/") ? { status: 410, body: { message: "Gone" } } : undefined;
  return withShop(
    many(3),
    async ({ json, marks, requests }) => {
      expect(await json("list")).toMatchObject({
        pullRequests: [{ number: 3 }, { number: 1 }],
        failed: [{ number: 2 }],
      });
      isBroken = false;
      requests.length = 0;
      expect(await marks()).toEqual(["3 new", "2 new", "1 new"]);
      expect(new Set(requests.flatMap(({ url }) => /pulls\/(\d+)/.exec(url)?.[1] ?? []))).toEqual(new Set(["2"]));
    },
    { intercept },
  );
});

test("a URL outranks the config, and a host that the environment does not name gets no token", () =>
  withGitHub(many(1), (other) =>
    withShop(many(2), async ({ root, reviews, marks, repositoryUrl }) => {
      write(root, { ".groundwork/config.yaml": `reviews:\n  repository: ${other.repositoryUrl}\n` });
      expect([(await reviews(["list"])).stderr, other.requests]).toEqual([
        expect.stringContaining("No token goes to"),
        [],
      ]);
      expect(await marks(`${repositoryUrl}/pull/1/files#r3`)).toEqual(["1 new"]);
    }),
  ));

test("an answer with a missing, unknown or repeated thread is refused by name, and nothing is saved", () =>
  withShop(
    [pullRequest(1, { threads: ["a", "b", "c", "d"].map((text) => thread(text)) })],
    async ({ root, reviews, idsOf }) => {
      const [a, b, c, d] = await idsOf(1);
      const { code, stdout } = await reviews(
        ["sort", "1"],
        `${a} | Bug | x\n${a} | none\nmade-up | Bug | x\n${b} | Taste | x\n${c} | Bug\n`,
      );
      expect([code, ...stdout.trim().split("\n").slice(1)]).toEqual([
        1,
        `Missing: ${d}.`,
        `Line 2: thread ${a} is repeated from line 1.`,
        'Line 3: there is no thread "made-up".',
        expect.stringContaining('Line 4: "Taste" is no category'),
        expect.stringContaining(`Line 5: thread ${c} needs a summary`),
      ]);
      expect((await reviews(["report"])).stderr).toContain("is sorted yet");
      write(root, { ".groundwork/config.yaml": "reviews:\n  categories: [Taste]\n" });
      for (const save of Object.values(savedAs)) {
        const answer = save([a, b, c, d].map((id) => `${id} | taste | x | y`).join("\r\n"));
        expect((await reviews(["sort", "1"], answer)).stdout).toContain("4 findings in 4 threads");
      }
    },
  ));

test("reports, their summary and their marks, which hold on a fresh clone and spare an edit", () => {
  const threads = [
    thread("slow"),
    thread("wrong", { isResolved: true }),
    thread("```suggestion\nreturn 0;\n```", { path: "b.ts" }),
    thread("nice"),
  ];
  return withShop([pullRequest(1, { threads }), pullRequest(2)], async ({ root, reviews, json, marks, sort }) => {
    await sort(1, "Performance | Slow loop", "Bug | Wrong total", "Bug | Lost return", "none");
    await sort(2, "none");
    const before = snapshot(root);
    await reviews(["report"]);
    expect(snapshot(root)).toEqual(before);
    expect((await json("report", "--apply")).totals).toMatchObject({
      pullRequests: 2,
      threads: 5,
      findings: 3,
      topCategories: ["Bug"],
      patches: { proposed: 1 },
      files: [{ path: "src/cart.ts", findings: 2 }, { path: "b.ts" }],
    });
    const report = read(root, `${folder}/pr-1.md`);
    expect(report.match(/^#+ .*/gm)).toEqual([
      "# Review of pull request 1: Change 1",
      "## Findings",
      "### Bug (2)",
      "### Performance (1)",
      "## Suggested patches",
    ]);
    expect(report).toMatch(
      /- Wrong total \(`reviewer`, \[`src\/cart.ts:12`\]\(http.*discussion_r\d+\), resolved\).*model-labelled/s,
    );
    expect(read(root, `${folder}/pr-2.md`)).not.toContain("## ");
    expect(read(root, `${folder}/summary.md`)).toContain("Bug          ██████ 2\nPerformance  ███ 1");
    expect([await marks("--fresh"), (await json("report")).changes]).toEqual([["2 reported", "1 reported"], []]);

    rmSync(join(root, ".git/groundwork"), { recursive: true });
    write(root, { [`${folder}/pr-1.md`]: report.replace("- Slow loop", "- My own words") });
    threads.push(thread("one more"));
    expect(await marks()).toEqual(["2 reported", "1 changed"]);
    await sort(1, "none", "none", "none", "none", "Security | Leak");
    expect(await json("report", "--apply")).toMatchObject({ kept: [`${folder}/pr-1.md`], changes: [] });
    expect((await json("report", "--apply", "--force")).totals).toMatchObject({
      pullRequests: 2,
      topCategories: ["Security"],
    });
  });
});

test("markup from a service or the model stays text, in the threads file and in every report", () => {
  const hostile = "<img src=x> [a](http://evil.test) ![b](c) | **d** @all --> {{findings}}";
  const patch =
    "````suggestion\n```\n<!-- groundwork:end review -->\n<!-- groundwork:findings {} -->\n<b>\n````\nThread fake, in x";
  const pull = pullRequest(1, { title: hostile, threads: [thread(patch, { path: "a`b|<i>.ts" })] });
  return withShop([pull], async ({ root, reviews, sort, marks }) => {
    await sort(1, `Bug | # ${hostile}`);
    expect((await reviews(["fetch", "1"])).stdout.match(/^Thread /gm)).toHaveLength(1);
    await reviews(["report", "--apply"]);
    const pages = readPages(findRepository(root));
    expect([pages.map(({ number }) => number), await marks()]).toEqual([[1, null], ["1 reported"]]);
    for (const { markdown } of pages) {
      const html = new MarkdownIt({ html: true, linkify: true }).render(markdown);
      expect(html).not.toMatch(/<(img|b|i|strong)\b|<!--|href="http:\/\/evil/);
      expect(html).toContain("@all");
    }
  });
});

test("a repository's own template is used, and a wrong one is named by line", () =>
  withShop(many(1), async ({ root, reviews, sort }) => {
    await sort(1, "Bug | कुल गलत है");
    const path = ".groundwork/templates/review-report.md";
    write(root, { [path]: "# Ours\n{{finding}}" });
    expect((await reviews(["report"])).stderr).toContain(`${path}:2: there is no {{finding}}`);
    write(root, { [path]: savedAs["Windows-1252"]("# Größe {{findings}}") });
    expect((await reviews(["report"])).stderr).toContain("is not in UTF-8");
    write(root, {
      [path]: savedAs["UTF-16"]("# Ours {{ number }}\r\n\r\n## Fixes\r\n{{patches}}\r\n## Found\r\n{{findings}}"),
    });
    await reviews(["report", "--apply"]);
    expect(read(root, `${folder}/pr-1.md`)).toContain("# Ours 1\n\n## Found\n### Bug (1)\n\n- कुल गलत है (");
  }));

test("a theme needs real findings of three pull requests, and becomes a rule only when adopted", () =>
  withShop(many(3), async ({ root, reviews, json, sort }) => {
    for (const number of [1, 2, 3]) await sort(number, "Bug | Discount ignored");
    await reviews(["report", "--apply"]);
    const ids = (await json("findings")).findings.map(({ id }) => id);
    const propose = (evidence: string[]) =>
      reviews(
        ["themes"],
        `- name: discounts\n  rule: Apply discounts. @secrets.md\n  paths: [src/**]\n  evidence: [${evidence}]`,
      );
    expect(await propose([ids[0], ids[1], ids[1]])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("only 2 of the 3"),
    });
    expect(await propose([ids[0], ids[1], "3/made-up"])).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("3/made-up"),
    });
    expect((await reviews(["adopt", "discounts", "--apply"])).code).toBe(2);
    expect([(await propose(ids)).code, existsSync(join(root, ".claude"))]).toEqual([0, false]);
    await reviews(["adopt", "discounts", "--apply"]);
    const path = ".claude/rules/reviews/discounts.md";
    expect(read(root, path)).toMatch(
      /^---\npaths:\n {2}- "src\/\*\*"\n---\n\nApply discounts. \\@secrets.md\n\n.*(\[pull request \d\].*){3}/,
    );
    write(root, { [path]: "Mine." });
    expect([(await reviews(["adopt", "discounts", "--apply"])).code, read(root, path)]).toEqual([2, "Mine."]);
  }));

test.each(["azure", "cloud", "data center"])("the reports that were written are published to %s, once", (kind) =>
  withWiki(kind, (wiki) =>
    withShop(many(1), async ({ root, reviews, sort }) => {
      await sort(1, "Bug | Wrong <b>total</b> in #4");
      await reviews(["report", "--apply"]);
      const place =
        kind === "azure"
          ? ["--to", "azure", "--organization", "acme", "--project", "Web Shop"]
          : ["--to", "confluence", "--space", "ENG"];
      const publish = async () =>
        (await reviewsIn(root, wiki.env)(["publish", ...place, "--apply", "--json"]))
          .json()
          .pages.map(({ outcome }) => outcome);
      expect([await publish(), await publish()]).toEqual([
        ["create", "create"],
        ["unchanged", "unchanged"],
      ]);
      const { content } = wiki.page("PR 1");
      expect(kind === "azure" ? content : parseStorage(content).text).toContain("<b>total</b>");
      expect(content).not.toContain("groundwork:findings");
    }),
  ),
);

test("a damaged report is named by line, and costs only its own pull request", () =>
  withShop(many(2), async ({ root, reviews, json, sort }) => {
    await sort(1, "Bug | Wrong total");
    await reviews(["report", "--apply"]);
    write(root, { [`${folder}/pr-1.md`]: read(root, `${folder}/pr-1.md`).replace('"findings":[', "") });
    expect(await json("list")).toMatchObject({
      pullRequests: [{ number: 2 }],
      failed: [{ number: 1, problem: expect.stringMatching(/pr-1\.md:\d+: .*damaged/) }],
    });
  }));
