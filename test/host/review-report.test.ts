import { expect, test } from "vitest";
import { pullRequest, withGitHub } from "../reviews/servers/github.ts";
import { git, makeRepository, read } from "../support/repository.ts";
import { agent, bash, readFile } from "./harness/model.ts";
import { session } from "./harness/session.ts";

test("/review-report goes from the list, through its agent, to the report, and only publishing asks", () =>
  withGitHub([pullRequest(7)], async ({ env, repositoryUrl }) => {
    const root = makeRepository();
    git(root, "remote", "add", "origin", repositoryUrl);
    const { answer, denials } = await session(
      root,
      "/review-report",
      function* (skill) {
        const listed = (yield bash(skill.command("reviews list"))).text;
        const file = /threads are in (.*)/.exec(listed)?.[1]?.replace("NUMBER", "7") ?? "";
        const sorted = /\S+ \| Bug \| .*/.exec((yield agent("reviews:review-sorter", file)).text)?.[0];
        const sort = skill.command("reviews sort").replace(/PULL_URL.*/s, `${repositoryUrl}/pull/7`);
        yield bash(`${sort} <<'END_OF_ANSWER'\n${sorted}\nEND_OF_ANSWER`);
        const report = yield bash(skill.command("reviews report"));
        yield bash(skill.command("reviews publish"));
        return report.text;
      },
      {
        env,
        *agents(sorter) {
          const { text } = yield readFile(/\/.*7\.txt/.exec(sorter.text)?.[0] ?? "");
          return `${/Thread (\S+),/.exec(text)?.[1]} | Bug | The discount isn't applied`;
        },
      },
    );
    expect(denials).toMatchObject([{ tool_input: { command: expect.stringContaining("reviews publish") } }]);
    expect(answer).toContain("1 finding in 1 thread of 1 pull request. The top category is Bug");
    expect(read(root, "docs/reviews/acme-shop/pr-7.md")).toContain("- The discount isn't applied (`reviewer`");
  }));
