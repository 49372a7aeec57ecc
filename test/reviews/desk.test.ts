import { expect, test } from "vitest";
import { openDesk } from "../../scripts/reviews/desk.ts";
import { makeContext } from "../support/helper.ts";
import { git, makeRepository, read, snapshot, write } from "../support/repository.ts";
import * as azure from "./servers/azure.ts";
import * as gitlab from "./servers/gitlab.ts";
import { reviewsIn } from "./support.ts";

const template = ".groundwork/templates/review-report.md";
const report = "docs/reviews/acme-web-shop/pr-1.md";

/** A sorted merge request in a subgroup, on a GitLab under a prefix, with an SSH remote. */
function withSorted(work) {
  const discussions = [gitlab.discussion(gitlab.note(1, "reader", "```suggestion:-0+0\nreturn 0;\n```"))];
  return gitlab.withGitLab({ prefix: "/git", requests: [gitlab.mergeRequest(1, { discussions })] }, async (site) => {
    const root = makeRepository();
    git(root, "remote", "add", "origin", "git@127.0.0.1:acme/web/shop.git");
    const reviews = reviewsIn(root, site.env);
    await reviews(["list"]);
    await reviews(["sort", `${site.url}/-/merge_requests/1/diffs?view=inline`], "d1 | Bug | Lost return");
    await work(root, reviews);
  });
}

test("a template that would spoil a report's markers is refused, and nothing is written", () =>
  withSorted(async (root, reviews) => {
    for (const [text, cause] of [
      ["{{findings}}\n```\n", "never closed"],
      ["{{findings}}\n<!-- groundwork:end review -->\n", `${template}:2:`],
    ]) {
      write(root, { [template]: text });
      const before = snapshot(root);
      expect((await reviews(["report", "--apply"])).stderr).toContain(cause);
      expect(snapshot(root)).toEqual(before);
    }
  }));

test("a template's closed fences keep their text, and leave a report that can be read again", () =>
  withSorted(async (root, reviews) => {
    write(root, {
      [template]: "{{figures}}\n\n{{findings}}\n\n~~~\n## Ours {{tickets}}\n~~~\n\n```\n{{patches}}\n```",
    });
    await reviews(["report", "--apply"]);
    expect(read(root, report)).toContain("~~~\n## Ours \n~~~");
    expect(read(root, report)).toContain("1 finding in 1 thread, with 0 findings resolved.");
    expect((await reviews(["list"])).stdout).toContain("already reported");
    write(root, { [template]: "{{findings}}\n\n~~~\n## Ours {{tickets}}\n~~~" });
    await reviews(["report", "--apply"]);
    expect(read(root, report)).toContain("~~~\n## Ours \n~~~");
  }));

test("an empty list names the time that it was limited to", () =>
  withSorted(async (_, reviews) =>
    expect((await reviews(["list", "--since", "2026-06-01"])).stdout).toContain("within --since 2026-06-01"),
  ));

test("an Azure DevOps repository has one set of reports, however its host and address are spelled", () => {
  const requests = [azure.pullRequest(1, { threads: [azure.thread(1, [azure.comment("reader", "Hm")])] })];
  return azure.withAzure({ requests, collection: "/tfs/acme" }, async ({ url, origin, env }) => {
    const root = makeRepository();
    const reviews = reviewsIn(root, env);
    await reviews(["list", url]);
    await reviews(["sort", `${url}/pullrequest/1?_a=files`], "1 | Bug | Wrong total");
    await reviews(["report", url, "--apply"]);
    for (const [path, address] of [
      ["/tfs", url],
      ["/tfs/acme", url],
      ["/tfs/acme/Big Project", url],
      ["", url.replace("_git/", "_git/_optimized/")],
    ]) {
      const listed = await reviewsIn(root, { ...env, AZURE_DEVOPS_HOST: origin + path })(["list", address, "--json"]);
      expect(listed.json()).toMatchObject({
        repository: "acme/Big Project/Web Shop",
        pullRequests: [{ status: "reported" }],
      });
    }
  });
});

test.each([
  ["pull/3", "GitHub"],
  ["-/merge_requests/3", "GitLab"],
])("where both variables name one host, the page %s is %s's", async (page, service) => {
  const env = { GH_HOST: "code.example.test", GITLAB_HOST: "code.example.test" };
  const desk = await openDesk(
    makeContext("reviews", makeRepository(), { env }),
    `https://code.example.test/acme/shop/${page}`,
  );
  expect([desk.hosted.site.provider.name, desk.name, desk.number]).toEqual([service, "acme/shop", 3]);
});
