import { expect, test } from "vitest";
import { exec } from "../../../scripts/core/process.ts";
import { plugin } from "../../../scripts/testing/commands.ts";
import { call, runHelper } from "../../support/helper.ts";
import { cleanEnv, git, makeFolder, makeRepository } from "../../support/repository.ts";
import { withService } from "../../support/service.ts";

const outside = makeFolder();
const root = makeRepository();
git(root, "remote", "add", "a-fork", "https://fork.test/me/web.git");
git(root, "remote", "add", "origin", "unset");

/** Every service has an address on the test's own server, so none falls back on its public one. */
const hostsAt = (url) => ({
  GH_HOST: `${url}/hub`,
  GITLAB_HOST: `${url}/lab`,
  AZURE_DEVOPS_HOST: `${url}/tfs`,
  JIRA_BASE_URL: `${url}/jira`,
  LINEAR_API_URL: `${url}/linear`,
});
const tokens = {
  GH_TOKEN: "hub",
  GITLAB_TOKEN: "lab",
  AZURE_DEVOPS_EXT_PAT: "pat",
  JIRA_API_TOKEN: "jira",
  LINEAR_API_KEY: "lin",
};
const notFound = { end: "not-found", code: null, stdout: Buffer.alloc(0), stderr: Buffer.alloc(0) };
const onlyGit = async (program, ...rest) => (program === "git" ? exec(program, ...rest) : notFound);

/** `URL` stands for the server's address. */
function ticket(reference, answers, { remote = "", env = {}, set = tokens } = {}) {
  return withService(answers, async (url, seen) => {
    const at = (text) => text.replace("URL", url);
    if (remote) git(root, "remote", "set-url", "origin", at(remote));
    const more = Object.fromEntries(Object.entries(env).map(([name, value]) => [name, at(value)]));
    const context = { env: { ...cleanEnv, ...hostsAt(url), ...set, ...more }, exec: onlyGit };
    const { json, code, stderr } = await call(
      plugin,
      remote ? root : outside,
      ["ticket", at(reference), "--json"],
      context,
    );
    return { ...json(), code, stderr, seen, paths: seen.map((each) => each.url), base: url };
  });
}

const onGithub = {
  title: "Totals",
  body: "Rounding is off.\r\n\r\n- [ ] Round half up",
  html_url: "https://hub.test/acme/web/issues/12",
  labels: [{ name: "bug" }],
};
const onGitlab = { title: "Totals", description: null, web_url: null, labels: ["type::refactor"], issue_type: "issue" };
const workItem = (fields, more = {}) => ({
  body: { count: 1, value: [{ id: 12, fields: { "System.Title": "Totals", ...fields }, ...more }] },
});
const onJira = (fields = {}, names = {}) => ({
  body: { key: "NEW-7", fields: { summary: "Totals", ...fields }, names },
});
const issueOnLinear = { identifier: "ENG-12", title: "Totals", url: "https://linear.app/acme/issue/ENG-12/totals" };
const onLinear = {
  body: { data: { issue: { ...issueOnLinear, description: null, labels: { nodes: [{ name: "Bug" }] } } } },
};

const asked = {
  github: [{ body: onGithub }, "/hub/api/v3/repos/acme/web/issues/12", { authorization: "Bearer hub" }],
  gitlab: [{ body: onGitlab }, "/lab/api/v4/projects/acme%2Fteam%2Fweb/issues/12", { "private-token": "lab" }],
  azure: [
    workItem({}),
    "/tfs/acme/My%20Shop/_apis/wit/workitems?ids=12&errorPolicy=omit&api-version=7.1",
    { authorization: "Basic OnBhdA==", "x-tfs-fedauthredirect": "Suppress" },
  ],
  jira: [onJira(), expect.stringMatching("^/jira/rest/api/2/issue/ENG-12\\?"), { authorization: "Bearer jira" }],
  linear: [onLinear, "/linear/graphql", { authorization: "lin" }],
};

test.each([
  ["github", "#12", { remote: "URL/hub/acme/web.git" }],
  ["github", "acme/web#12"],
  ["github", "<URL/hub/acme/web/issues/12#issuecomment-3>"],
  ["gitlab", "12", { remote: "URL/lab/acme/team/web.git" }],
  ["gitlab", "acme/team/web#12"],
  ["gitlab", "URL/lab/acme/team/web/-/issues/12/designs"],
  ["gitlab", "URL/lab/acme/team/web/-/work_items/12"],
  ["gitlab", "URL/lab/acme/team/web/issues/12"],
  ["azure", "12", { remote: "URL/tfs/acme/My%20Shop/_git/web" }],
  ["azure", "AB#12", { remote: "URL/tfs/acme/My%20Shop/_git/web" }],
  ["azure", "ab#12", { remote: "URL/hub/acme/web.git", env: { AZURE_DEVOPS_HOST: "URL/tfs/acme/My Shop" } }],
  ["azure", "URL/tfs/acme/My%20Shop/_workitems/edit/12/"],
  ["azure", "URL/tfs/acme/My%20Shop/_boards/board/t/Team/Stories?workitem=12"],
  ["jira", "eng-12"],
  ["jira", "URL/jira/browse/ENG-12?focusedId=1"],
  ["jira", "URL/jira/software/projects/ENG/boards/1?selectedIssue=ENG-12"],
  ["linear", "ENG-12", { env: { JIRA_API_TOKEN: "" } }],
  ["linear", "https://linear.app/acme/issue/ENG-12/totals"],
])("%s is asked for %s", async (source, reference, given) => {
  const [answer, url, headers] = asked[source];
  expect(await ticket(reference, [answer], given)).toMatchObject({ source, title: "Totals", seen: [{ url, headers }] });
});

test("the built helper follows a transferred issue, and prints it quoted", () => {
  const moved = { status: 301, headers: { location: "/hub/api/v3/repositories/5/issues/12" } };
  return withService([moved, { body: onGithub }], async (url, seen) => {
    const outcome = await runHelper("testing", outside, ["ticket", "-"], {
      input: "acme/old#3\n",
      env: { ...hostsAt(url), ...tokens },
    });
    expect(outcome).toMatchObject({ code: 0, stderr: "" });
    expect(outcome.stdout).toMatch(/^Kind: bug, since a label says "bug"\./);
    expect(outcome.stdout).toContain("> acme/web#12 https://hub.test/acme/web/issues/12\n");
    expect(outcome.stdout).toContain("> 1. Round half up\n");
    expect(seen[1].headers.authorization).toBe("Bearer hub");
  });
});

test("a moved GitLab project is followed", async () => {
  const moved = { status: 301, headers: { location: "/lab/api/v4/projects/5/issues/12" } };
  expect(await ticket("a/b/c#12", [moved, { body: onGitlab }])).toMatchObject({ kind: "refactor", description: "" });
});

test("a work item gives its HTML fields as Markdown, and its Markdown fields as they are", async () => {
  const fields = {
    "System.WorkItemType": "Bug",
    "System.Tags": "cart; feature",
    "System.Description": "Uses `List<T>`",
    "Microsoft.VSTS.TCM.ReproSteps": "<ol><li>Add a <b>mug</b></li><li>Pay</li></ol>",
    "Microsoft.VSTS.Common.AcceptanceCriteria": "<div>Total is &lt; 5&nbsp;€</div><div>Tax is shown</div>",
  };
  const answer = workItem(fields, { multilineFieldsFormat: { "System.Description": "markdown" } });
  const found = await ticket("AB#12", [answer], { env: { AZURE_DEVOPS_API_VERSION: "7.2" } });
  expect(found).toMatchObject({
    key: "AB#12",
    url: `${found.base}/tfs/_workitems/edit/12`,
    description: "Uses `List<T>`\n\n## Steps to reproduce\n\n1. Add a **mug**\n2. Pay",
    criteria: ["Total is < 5 €", "Tax is shown"],
    kindBecause: 'its type says "bug"',
    paths: [expect.stringMatching(/api-version=7\.2$/)],
  });
});

const cloud = { env: { JIRA_EMAIL: "me@example.com" } };

test("Jira Cloud gives a document, a field for criteria, and a moved issue's new key", async () => {
  const document = (text) => ({ type: "doc", content: [{ type: "paragraph", content: [{ type: "text", text }] }] });
  const fields = { description: document("Sum up"), customfield_1: document("It adds"), issuetype: { name: "Story" } };
  const found = await ticket("OLD-1", [onJira(fields, { customfield_1: "Acceptance Criteria" })], cloud);
  expect(found).toMatchObject({
    key: "NEW-7",
    url: `${found.base}/jira/browse/NEW-7`,
    description: "Sum up",
    criteria: ["It adds"],
    kindBecause: 'its type says "story"',
    seen: [
      { url: expect.stringContaining("/api/3/"), headers: { authorization: `Basic ${btoa("me@example.com:jira")}` } },
    ],
  });
});

test("Jira Data Center has only version 2, with wiki markup", async () => {
  const answers = [{ status: 404, body: "<html>" }, onJira({ description: "h3. Acceptance criteria\n# It *adds*" })];
  expect(await ticket("OLD-1", answers, cloud)).toMatchObject({ criteria: ["It **adds**"] });
});

test("a key that Jira lacks is sought on Linear, as a variable of the query", async () => {
  const { seen, ...found } = await ticket("ENG-12", [{ status: 404 }, onLinear]);
  expect(found).toMatchObject({ source: "linear", key: "ENG-12", kind: "bug", description: "" });
  expect(JSON.parse(seen[1].body).variables).toEqual({ id: "ENG-12" });
});

const linearUrl = (workspace) => `https://linear.app/${workspace}/issue/ENG-12`;

test.each([
  ["acme/web#12", { status: 404 }, "Ticket 12 of acme/web was not found on GitHub"],
  ["acme/web#12", { status: 410 }, "was deleted"],
  ["acme/web#12", { body: { ...onGithub, pull_request: {} } }, "is a pull request"],
  ["acme/web#12", { status: 403, body: { message: "Resource not accessible" } }, "does not allow this"],
  ["acme/web#12", { body: "<html>" }, "something other than its API's reply"],
  ["AB#12", { body: { count: 1, value: [null] } }, "not found on Azure DevOps"],
  ["AB#12", { status: 404, body: "<html>" }, "not found on Azure DevOps"],
  ["AB#12", { status: 203, body: "<html>" }, "refused the token from AZURE_DEVOPS_EXT_PAT"],
  ["AB#12", { status: 400, body: { typeKey: "VssVersionOutOfRangeException" } }, "Set AZURE_DEVOPS_API_VERSION"],
  [linearUrl("acme"), { body: { data: null, errors: [{ message: "Entity not found" }] } }, "not found on Linear"],
  [linearUrl("other"), onLinear, "another workspace than other"],
  ["URL/hub/acme/web/pull/12", {}, "is not an issue"],
  ["12", {}, "No git remote says whose #12 this is"],
])("%s is refused with the cause (%#)", async (reference, answer, message) => {
  expect(await ticket(reference, [answer])).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});

test.each([
  ["acme/web#12", "GH_TOKEN"],
  ["acme/team/web#12", "GITLAB_TOKEN"],
  ["AB#12", "AZURE_DEVOPS_EXT_PAT"],
  ["URL/jira/browse/ENG-12", "JIRA_API_TOKEN"],
  ["ENG-12", "JIRA_API_TOKEN.*LINEAR_API_KEY"],
  [linearUrl("acme"), "LINEAR_API_KEY"],
])("without a token, %s names %s and offers stdin", async (reference, variable) => {
  const expected = { code: 2, paths: [], error: { remedy: expect.stringMatching(`${variable}.*stdin`) } };
  expect(await ticket(reference, [{}], { set: {} })).toMatchObject(expected);
});

test.each([
  ["OTHER/hub/acme/web/issues/12", "", "GH_HOST"],
  ["OTHER/lab/acme/web/-/issues/12", "", "GITLAB_HOST"],
  ["OTHER/tfs/acme/shop/_workitems/edit/12", "", "AZURE_DEVOPS_HOST"],
  ["OTHER/jira/browse/ENG-12", "", "JIRA_BASE_URL"],
  ["12", "OTHER/hub/acme/web.git", "GH_HOST or GITLAB_HOST"],
  ["AB#12", "OTHER/tfs/acme/shop/_git/web", "AZURE_DEVOPS_HOST"],
])("no token follows %s %s to a host that the environment does not name", (reference, remote, variable) =>
  withService([{ body: onGithub }], async (other, strayed) => {
    const found = await ticket(reference.replace("OTHER", other), [{}], { remote: remote.replace("OTHER", other) });
    expect(found).toMatchObject({ code: 2, paths: [], error: { remedy: expect.stringContaining(variable) } });
    expect(strayed).toEqual([]);
  }),
);
