import { expect, test } from "vitest";
import { parseAddress, spellAddress } from "../../scripts/core/services/address.ts";
import { azure } from "../../scripts/core/services/azure.ts";
import { github } from "../../scripts/core/services/github.ts";
import { gitlab } from "../../scripts/core/services/gitlab.ts";
import { jira } from "../../scripts/core/services/jira.ts";
import { linear } from "../../scripts/core/services/linear.ts";
import { findHosted } from "../../scripts/core/services/remote.ts";
import { signIn, sitesOf } from "../../scripts/core/services/site.ts";
import { makeContext } from "../support/helper.ts";

// Nothing here makes a request.

const named = {
  GH_HOST: "hub.test",
  GITLAB_HOST: "https://lab.test/git/",
  AZURE_DEVOPS_HOST: "https://tfs.test:8080/tfs",
};
const onAzure = "Azure DevOps https://dev.azure.com acme,My Shop web";

test.each([
  ["https://acme@dev.azure.com/acme/My%20Shop/_git/web", onAzure],
  ["git@ssh.dev.azure.com:v3/acme/My%20Shop/web", onAzure],
  ["ssh://git@ssh.dev.azure.com:22/v3/acme/My%20Shop/web", onAzure],
  ["https://acme.visualstudio.com/DefaultCollection/My%20Shop/_git/web", onAzure],
  ["https://acme.visualstudio.com/My Shop/_git/web", onAzure],
  ["acme@vs-ssh.visualstudio.com:v3/acme/My%20Shop/web", onAzure],
  ["https://tfs.test:8080/tfs/Main/100%2525/_git/web", "Azure DevOps https://tfs.test:8080/tfs Main,100%25 web"],
  ["ssh://tfs.test:22/tfs/Main/Shop/_git/web", "Azure DevOps https://tfs.test:8080/tfs Main,Shop web"],
  ["https://me:secret@GitHub.com/acme/web.git/", "GitHub https://github.com acme,web web"],
  ["git@github.com-work:acme/web.git", "GitHub https://github.com acme,web web"],
  ["ssh://git@ssh.github.com:443/acme/web", "GitHub https://github.com acme,web web"],
  ["git@hub.test:acme/web.js.git", "GitHub https://hub.test acme,web.js web.js"],
  ["git@gitlab.com:acme/team/web.git", "GitLab https://gitlab.com acme,team,web web"],
  ["https://lab.test/git/acme/team/web.git", "GitLab https://lab.test/git acme,team,web web"],
  ["ssh://git@lab.test:2222/acme/web.git", "GitLab https://lab.test/git acme,web web"],
  ["git@lab.test:git/web.git", "GitLab https://lab.test/git git,web web"],
  ["https://lab.test/other/acme/web.git", null],
  ["https://hub.test:8443/acme/web.git", null],
  ["https://github.com.other.test/acme/web.git", null],
  ["https://github.com@other.test/acme/web.git", null],
  ["C:\\work\\web", null],
  ["../web.git", null],
])("the remote %s", (remote, expected) => {
  const address = parseAddress(remote);
  const found = address && findHosted(named, address);
  const { site, project, repository } = found ?? {};
  expect(found && `${site.provider.name} ${spellAddress(site.base)} ${project} ${repository}`).toBe(expected);
});

function signedIn(provider, env, { site = 0, stdout = "", stderr = "", calls = [] } = {}) {
  const exec = async (program, args, options) => {
    calls.push({ line: [program, ...args].join(" "), env: options.env });
    return { end: "exited", code: stdout || stderr ? 0 : 1, stdout: Buffer.from(stdout), stderr: Buffer.from(stderr) };
  };
  return signIn(makeContext("testing", ".", { env, exec }), sitesOf(env, provider)[site]);
}

test.each([
  [github, { GITHUB_TOKEN: "t", GH_ENTERPRISE_TOKEN: "e" }, "https://api.github.com", "Bearer t"],
  [github, { GH_TOKEN: ' "t"\r\n', GITHUB_TOKEN: "u", GH_HOST: "hub.test" }, "https://hub.test/api/v3", "Bearer t"],
  [
    github,
    { GH_TOKEN: "t", GH_ENTERPRISE_TOKEN: "e", GH_HOST: "acme.ghe.com" },
    "https://api.acme.ghe.com",
    "Bearer e",
  ],
  [github, { GH_TOKEN: "t", GH_HOST: "http://hub.test:81/a/api/v3/" }, "http://hub.test:81/a/api/v3", "Bearer t"],
  [gitlab, { GITLAB_TOKEN: "t", GITLAB_HOST: "" }, "https://gitlab.com/api/v4", "t"],
  [azure, { AZURE_DEVOPS_EXT_PAT: "t" }, "https://dev.azure.com", "Basic OnQ="],
  [jira, { JIRA_API_TOKEN: "t", JIRA_URL: "jira.test/jira" }, "https://jira.test/jira/rest/api", "Bearer t"],
  [linear, { LINEAR_API_KEY: "t" }, "https://api.linear.app", "t"],
  [linear, { LINEAR_ACCESS_TOKEN: "t" }, "https://api.linear.app", "Bearer t"],
])("$0.name with $1", async (provider, env, api, header) => {
  const { headers, ...service } = await signedIn(provider, env);
  expect([service.api, headers.authorization ?? headers["private-token"]]).toEqual([api, header]);
});

test.each([
  [github, { stdout: "abc\n" }, "gh auth token --hostname github.com"],
  [gitlab, { stderr: "gitlab.com\n  ✓ Token found: abc\n" }, "glab auth status --hostname gitlab.com --show-token"],
  [azure, { stdout: "abc\r\n" }, "az account get-access-token"],
])("a login gives $0.name's token", async (provider, printed, line) => {
  const calls = [];
  expect((await signedIn(provider, {}, { ...printed, calls })).headers.authorization).toBe("Bearer abc");
  expect(calls[0].line).toContain(line);
});

test("the token for a named host does not go to the public one, by way of a login either", async () => {
  const calls = [];
  const refusal = signedIn(github, { GH_HOST: "hub.test", GH_TOKEN: "t" }, { site: 1, calls });
  await expect(refusal).rejects.toMatchObject({ remedy: expect.stringContaining("GH_HOST names another address") });
  expect(calls.map(({ env }) => env)).toEqual([{ GH_HOST: "hub.test" }]);
});

test.each([
  [github, { GH_TOKEN: "one\ntwo" }, "The token from GH_TOKEN holds a character that no token has."],
  [gitlab, { GITLAB_HOST: "not a host" }, "GITLAB_HOST is neither a host nor a URL."],
  [jira, { JIRA_API_TOKEN: "t", JIRA_HOST: "acme.atlassian.net" }, "only with its owner's address"],
])("a bad setting for $0.name is named", async (provider, env, message) => {
  await expect(async () => signedIn(provider, env)).rejects.toThrow(message);
});
