import type { Environment } from "../context.ts";
import { Problem } from "../problem.ts";
import { spellAddress } from "./address.ts";
import { basic, firstSet, type Provider } from "./site.ts";

/** Jira Cloud takes a token with its owner's address. Data Center takes one alone. */
export const jiraUser = (env: Environment): string | undefined =>
  firstSet(env, ["JIRA_EMAIL", "JIRA_USER_EMAIL", "JIRA_USERNAME", "JIRA_USER"])?.value;

export const jira: Provider = {
  name: "Jira",
  hostVariables: ["JIRA_BASE_URL", "JIRA_URL", "JIRA_HOST"],
  publicBase: null,
  apiPath: /\/rest\/api\/\w+$/,
  tokenVariables: ["JIRA_API_TOKEN", "JIRA_TOKEN", "JIRA_PERSONAL_TOKEN"],
  describe(base, { value, variable }, env) {
    const user = variable === "JIRA_PERSONAL_TOKEN" ? undefined : jiraUser(env);
    if (!user && base.hostname.endsWith(".atlassian.net")) {
      throw new Problem(
        "Jira Cloud takes a token only with its owner's address.",
        "Set JIRA_EMAIL and JIRA_API_TOKEN.",
      );
    }
    return {
      api: `${spellAddress(base)}/rest/api`,
      headers: { authorization: user ? basic(user, value) : `Bearer ${value}` },
      // After a failed login Jira goes on as for a visitor, to whom the issue does not exist.
      refusesToken: ({ headers }) => /FAILED|AUTHENTICATION_DENIED/.test(headers["x-seraph-loginreason"] ?? ""),
    };
  },
};
