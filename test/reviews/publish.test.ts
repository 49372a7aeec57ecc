import MarkdownIt from "markdown-it";
import { describe, expect, test } from "vitest";
import { confluence } from "../../scripts/core/services/confluence.ts";
import { signIn, sitesOf } from "../../scripts/core/services/site.ts";
import { toAzureMarkdown } from "../../scripts/reviews/publish/azure-markdown.ts";
import { failed, publishPages, render } from "../../scripts/reviews/publish/command.ts";
import { toStorage } from "../../scripts/reviews/publish/storage.ts";
import { recordLine } from "../../scripts/reviews/report/record.ts";
import { makeContext, runHelper } from "../support/helper.ts";
import { cleanEnv, git, makeFolder, makeRepository } from "../support/repository.ts";
import { parseStorage, token, withWiki } from "./wikis.ts";

const report = (number, text = "Fine", repository = "acme/shop") => ({
  path: `reviews/${number ? `pr-${number}` : "summary"}.md`,
  repository,
  number,
  title: text,
  markdown: `# ${text}\n\nA "café" \\<b\\>\n\n\`\`\`diff\n+ a[b[0]]> 1 &amp;\n\`\`\`\n`,
});
const summary = { ...report(null), markdown: "| PR |\n|--:|\n| [\\#1](pr-1.md) |\n| [\\#2](pr-2.md) |\n" };
const outcomes = ({ pages }) => pages.map(({ outcome }) => outcome);

/** Each run is in a folder of its own, as on a fresh clone. */
function publish(wiki, pages, args = {}, cwd = makeFolder()) {
  const place = wiki.kind === "azure" ? { organization: "acme", project: "Web Shop" } : { space: "ENG" };
  const context = makeContext("reviews", cwd, { env: { ...cleanEnv, ...wiki.env } });
  return publishPages(pages, { number: [], apply: true, ...place, ...args }, context);
}

function edit(page, change = (content) => `${content}\nMine`) {
  Object.assign(page, { content: change(page.content), version: page.version + 1 });
}

describe.each(["azure", "cloud", "data center"])("%s", (kind) => {
  const check = (name, work) => test(name, () => withWiki(kind, work));

  check("previews, makes parents top-down, and then writes only what changed", async (wiki) => {
    const run = (pages, apply = true) => publish(wiki, [...pages, summary], { parent: "Team/Re-views", apply });
    const preview = await run([report(1), report(2)], false);
    expect([outcomes(preview), wiki.writes]).toEqual([["create", "create", "create"], []]);
    expect(render(preview)).toMatch(/Parents to create: Team, Re-views\n.*--apply/s);
    await run([report(1), report(2)]);
    if (kind !== "azure") expect(wiki.pages.map(({ parentId }) => parentId)).toEqual([undefined, "1", "2", "2", "2"]);
    expect(wiki.page("summary").content).toContain(
      kind === "azure" ? "[\\#2](/Team/Re%2Dviews/acme-shop-PR-2)" : 'ri:content-title="acme/shop PR 2"',
    );
    for (const title of ["Renamed", "Renamed again"]) {
      expect(outcomes(await run([report(1), report(2, title)]))).toEqual(["unchanged", "update", "unchanged"]);
      expect(wiki.page("PR 2").content).toContain(title);
    }
    expect([wiki.pages.length, wiki.writes.length]).toEqual([5, 7]);
  });

  check("names and keeps pages that were edited or are not ours", async (wiki) => {
    await publish(wiki, [report(1), report(2), report(3)]);
    edit(wiki.page("PR 1"));
    edit(wiki.page("PR 2"), () => "Our own notes");
    edit(wiki.page("PR 3"), (content) => content.replace("Fine", kind === "azure" ? "*Fine*" : "<em>Fine</em>"));
    const result = await publish(wiki, [report(1, "New"), report(2, "New"), report(3, "New"), summary]);
    expect(outcomes(result)).toEqual(["edited", "not-ours", "edited", "create"]);
    expect(render(result)).toMatch(/edited.*\n.*shop PR 1/);
    expect(wiki.pages.filter(({ content }) => content.includes("New"))).toEqual([]);
    expect(wiki.page("summary").content.match(/PR.\d/g)).toEqual([expect.stringMatching("1")]);
  });

  check("keeps what somebody writes between the read and the write", async (wiki) => {
    await publish(wiki, [report(1)]);
    wiki.onWrite = (title, save) => {
      if (title.endsWith("PR 1")) edit(wiki.page("PR 1"));
      else wiki.pages.push({ id: "77", title, content: "Mine", version: 1 });
      return save();
    };
    expect(outcomes(await publish(wiki, [report(1, "New"), report(2)]))).toEqual(["edited", "not-ours"]);
    expect(wiki.writes).toHaveLength(4);
  });

  check("looks before it repeats a write, and loses only the page that fails", async (wiki) => {
    const faults = {
      1: [(save) => save() && "hang up"],
      2: [(save) => save() && { status: 502 }],
      3: [() => ({ status: 403 })],
      4: [() => ({ status: 503 }), () => "hang up"],
      5: [() => ({ status: 429, headers: { "retry-after": "0" } })],
      6: Array(9).fill(() => ({ status: 500 })),
    };
    wiki.onWrite = (title, save) => faults[title.at(-1)]?.shift()?.(save) ?? save();
    const numbers = Object.keys(faults).map(Number);
    const result = await publish(
      wiki,
      numbers.map((number) => report(number)),
    );
    expect(outcomes(result)).toEqual(["create", "create", "failed", "create", "create", "failed"]);
    expect(numbers.map((number) => wiki.writes.filter((title) => title.endsWith(number)).length)).toEqual([
      1, 1, 1, 3, 2, 3,
    ]);
    expect([failed(result), result.pages[2].error]).toEqual([true, expect.stringContaining("right to write")]);
  });

  check("makes titles valid and keeps them apart", async (wiki) => {
    const pages = ["a", "b"].map((last) => report(1, "Fine", `.C#\\🚀/${"x-".repeat(150)}${last}`));
    expect(outcomes(await publish(wiki, pages, { parent: "/C# notes./" }))).toEqual(["create", "create"]);
  });

  check("the built helper publishes a report from disk", async (wiki) => {
    const patches = { proposed: 0, taken: 0, unknown: 0 };
    const { markdown, ...about } = report(1);
    const record = { ...about, version: 1, url: "", fetchedAt: "", digest: "", threads: 0, patches, findings: [] };
    const cwd = makeFolder({
      "docs/reviews/shop/pr-1.md": `<!-- groundwork:begin review -->\n${markdown}${recordLine(record)}\n<!-- groundwork:end review -->\n`,
    });
    const place = kind === "azure" ? ["--organization", "acme", "--project", "Web Shop"] : ["--space", "ENG"];
    const result = await runHelper("reviews", cwd, ["reviews", "publish", "1", ...place, "--apply"], { env: wiki.env });
    expect(result).toMatchObject({ code: 0, stdout: expect.stringMatching(/Created:\n.*shop PR 1: http/) });
    expect(wiki.page("PR 1").content).toContain("Fine");
  });

  check("names a bad token", async (wiki) => {
    for (const name in wiki.env) if (wiki.env[name] === token) wiki.env[name] = "wrong";
    await expect(publish(wiki, [report(1)])).rejects.toThrow("refused the token");
  });

  if (kind === "azure") return;

  check("minds drafts, archived pages, other parents and unknown spaces", async (wiki) => {
    await publish(wiki, [report(1), report(2), report(3)]);
    wiki.page("PR 1").draft = `${wiki.page("PR 1").content}<p>Unsaved</p>`;
    wiki.page("PR 2").parentId = "55";
    wiki.page("PR 3").status = "archived";
    const result = await publish(wiki, [report(1, "New"), report(2, "New"), report(3, "New")]);
    expect(outcomes(result)).toEqual(["edited", "elsewhere", "failed"]);
    expect(result.pages[2].error).toContain("already exists");
    await expect(publish(wiki, [report(1)], { parent: "Team/Code reviews", apply: false })).rejects.toThrow(
      "not under",
    );
    await expect(publish(wiki, [report(1)], { space: "NO" })).rejects.toThrow("no space NO");
  });
});

test("finds Data Center behind a user's name, and takes settings from the config below flags", () =>
  withWiki("data center", async (wiki) => {
    wiki.env = { CONFLUENCE_URL: wiki.env.CONFLUENCE_URL, CONFLUENCE_USER: "me", CONFLUENCE_TOKEN: token };
    wiki.pages.push({ id: "1", title: "CI/CD", content: "", version: 1 });
    const cwd = makeFolder({
      ".groundwork/config.yaml": "version: 1\nreviews:\n  publish:\n    confluence: { space: ENG, parent: CI/CD }\n",
    });
    const run = (args) => publish(wiki, [report(1), report(2), summary], { space: undefined, ...args }, cwd);
    await run({ number: ["2"] });
    expect(wiki.pages.slice(1)).toMatchObject([{ title: "acme/shop PR 2", parentId: "1" }]);
    expect((await run({ parent: "Other", apply: false })).newParents).toEqual(["Other"]);
    await expect(run({ number: ["7", "x"] })).rejects.toThrow("no report for 7, x");
    wiki.env = { CONFLUENCE_TOKEN: token };
    await expect(run({})).rejects.toThrow("no address");
  }));

test("takes the project from the remote, and writes to a code wiki's branch", () =>
  withWiki("azure", async (wiki) => {
    const cwd = makeRepository();
    git(cwd, "remote", "add", "origin", `${wiki.url}/acme/Web%20Shop/_git/shop`);
    const run = (args) => publish(wiki, [report(1)], { organization: undefined, project: undefined, ...args }, cwd);
    wiki.wikis.push({ id: "w2", name: "Docs", type: "codeWiki", versions: [{ version: "release/1" }] });
    expect(outcomes(await run({ wiki: "docs" }))).toEqual(["create"]);
    await expect(run({ wiki: "Other" })).rejects.toThrow("no wiki named Other");
    wiki.wikis = [];
    await expect(run({})).rejects.toThrow("has no wiki yet");
  }));

test("reads the end of Confluence's rate limit as a date", async () => {
  const env = { CONFLUENCE_URL: "http://127.0.0.1", CONFLUENCE_TOKEN: token };
  const { limitEnds } = await signIn(makeContext("reviews", ".", { env }), sitesOf(env, confluence)[0]);
  expect(limitEnds({ headers: { "x-ratelimit-reset": "1970-01-01T00:01:00Z" } }, 53)).toBe(7);
});

test("markup stays text in storage format", () => {
  const text = '<ac:structured-macro ac:name="html"><br> & ]]>';
  const markdown = `${text} &nbsp;\x1b\n\n\`\`\`"><x>\n${text}\n\`\`\`\n\n[a <https://a.test>](pr-1.md)`;
  const found = parseStorage(toStorage(markdown, () => 'A "&" B'));
  expect(found.text.split(text)).toHaveLength(3);
  expect(found.tags.join(" ")).toBe(
    "page p ac:structured-macro ac:parameter ac:plain-text-body p ac:link ri:page ac:link-body",
  );
});

test.each([
  ["## See #12, \\#13, !4 and AB#5", "## See \\#12, \\#13, \\!4 and AB\\#5"],
  ["@ann @\\<id> <img> $x$ :smile:", "\\@ann \\@&lt;id> &lt;img> \\$x\\$ \\:smile:"],
  ["::: mermaid", "\\:\\:\\: mermaid"],
  ["\\\\#1 \\`#2\\` `#3 $` ``a`@b``", "\\\\\\#1 \\`\\#2\\` `#3 $` ``a`@b``"],
  ["[#1 `a[0]`](https://a.test/$x#1)", "[\\#1 `a[0]`](https://a.test/$x#1)"],
  ["| a |\n|:-:|\n\n> ```\n> #1 @a\n> ```", "| a |\n|:-:|\n\n> ```\n> #1 @a\n> ```"],
])("the Azure wiki's own syntax stays text in %j", (markdown, expected) => {
  const parser = new MarkdownIt();
  expect(toAzureMarkdown(markdown, () => null)).toBe(expected);
  expect(parser.render(expected)).toBe(parser.render(markdown));
});

test("the Azure wiki gets no table of contents or diagram", () => {
  expect(toAzureMarkdown("[[_TOC_]]\n```mermaid\na\n```", () => null)).toBe("\\[\\[\\_TOC\\_\\]\\]\n```text\na\n```");
});
