import { Problem } from "../problem.ts";
import { type Address, spellAddress } from "./address.ts";
import { basic, firstSet, type Provider } from "./site.ts";

const userVariables = ["CONFLUENCE_EMAIL", "CONFLUENCE_USER_EMAIL", "CONFLUENCE_USERNAME", "CONFLUENCE_USER"];

/** Cloud may also stand behind a company's own name, which does not tell. */
export const isCloudName = ({ hostname }: Address): boolean => /\.atlassian\.(net|com)$/.test(hostname);

/** Its `api` is the site itself, since Cloud and Data Center keep their APIs at different paths. */
export const confluence: Provider = {
  name: "Confluence",
  hostVariables: ["CONFLUENCE_URL", "CONFLUENCE_BASE_URL", "CONFLUENCE_HOST"],
  publicBase: null,
  apiPath: /\/(rest\/api|api\/v2)$/,
  tokenVariables: ["CONFLUENCE_API_TOKEN", "CONFLUENCE_TOKEN", "CONFLUENCE_PERSONAL_TOKEN"],
  describe(base, { value, variable }, env) {
    const user = variable === "CONFLUENCE_PERSONAL_TOKEN" ? undefined : firstSet(env, userVariables)?.value;
    if (!user && base.hostname.endsWith(".atlassian.net")) {
      throw new Problem(
        "Confluence Cloud takes a token only with its owner's address.",
        "Set CONFLUENCE_EMAIL and CONFLUENCE_API_TOKEN.",
      );
    }
    return {
      api: spellAddress(base),
      headers: { authorization: user ? basic(user, value) : `Bearer ${value}` },
      // After a failed login Confluence goes on as for a visitor, to whom the space does not exist.
      refusesToken: ({ headers }) => /FAILED|AUTHENTICATION_DENIED/.test(headers["x-seraph-loginreason"] ?? ""),
      limitEnds: ({ headers }, now) => Date.parse(headers["x-ratelimit-reset"] ?? "") / 1000 - now,
    };
  },
};
