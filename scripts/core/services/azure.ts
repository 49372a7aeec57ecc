import type { Environment } from "../context.ts";
import { spellAddress } from "./address.ts";
import { basic, firstSet, type Provider } from "./site.ts";

/** The id by which Entra knows Azure DevOps. */
const resource = "499b84ac-1321-427f-aa17-267ca6975798";

/** An older Azure DevOps Server refuses a version that it does not know. */
export const azureVersion = (env: Environment): string =>
  encodeURIComponent(firstSet(env, ["AZURE_DEVOPS_API_VERSION"])?.value ?? "7.1");

export const azure: Provider = {
  name: "Azure DevOps",
  hostVariables: ["AZURE_DEVOPS_HOST"],
  publicBase: "https://dev.azure.com",
  tokenVariables: ["AZURE_DEVOPS_EXT_PAT"],
  login: {
    program: "az",
    hint: "az login",
    args: () => ["account", "get-access-token", "--resource", resource, "--query", "accessToken", "--output", "tsv"],
  },
  describe: (base, { value, variable }) => ({
    api: spellAddress(base),
    headers: { authorization: variable ? basic("", value) : `Bearer ${value}`, "x-tfs-fedauthredirect": "Suppress" },
    // A bad token often gets a sign-in page, with a status that means success.
    refusesToken: ({ status, headers }) =>
      status === 203 ||
      (status === 200 && /html/i.test(headers["content-type"] ?? "")) ||
      /\/_signin\b|\/\/login\.microsoftonline\.com\//i.test(headers.location ?? ""),
    limitEnds: ({ headers }, now) => Number(headers["x-ratelimit-reset"]) - now,
  }),
};
